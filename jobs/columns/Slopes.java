import static io.dptheilsen.DpTheilSen.dpTheilSen;
import static org.apache.spark.sql.functions.col;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The Column functions from Java, on five synthetic tracts whose true slope is 0.4. */
public final class Slopes {
  private Slopes() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> families =
        spark
            .range(2000)
            .selectExpr("id % 5 AS tract", "rand() AS x")
            .selectExpr("*", "0.2 + 0.4 * x + 0.2 * rand() AS y");

    // x comes first, unlike in regr_slope(y, x). Then come eps, R and theta.
    Column slope = dpTheilSen(col("x"), col("y"), 4, 2, 0.01);
    families.groupBy("tract").agg(slope.as("slope")).orderBy("tract").show();
  }
}
