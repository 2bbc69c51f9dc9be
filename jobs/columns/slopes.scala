// The Column functions from Scala, on five synthetic tracts whose true slope is 0.4.
//   spark-shell --jars JAR < jobs/columns/slopes.scala
import io.dptheilsen.DpTheilSen.dpTheilSen

val parents = spark.range(2000).selectExpr("id % 5 AS tract", "rand() AS x")
val families = parents.selectExpr("*", "0.2 + 0.4 * x + 0.2 * rand() AS y")

// x comes first, unlike in regr_slope(y, x). Then come eps, R and theta.
val slope = dpTheilSen($"x", $"y", 4, 2, 0.01)
families.groupBy("tract").agg(slope.as("slope")).orderBy("tract").show()
