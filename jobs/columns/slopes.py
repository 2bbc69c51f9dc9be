"""The Column functions from Python, on five synthetic tracts whose true slope is 0.4.

python jobs/columns/slopes.py
"""

from pyspark.sql import SparkSession

from dp_theilsen import dp_theilsen

spark = SparkSession.builder.getOrCreate()
families = (
    spark.range(2000)
    .selectExpr("id % 5 AS tract", "rand() AS x")
    .selectExpr("*", "0.2 + 0.4 * x + 0.2 * rand() AS y")
)

# x comes first, unlike in regr_slope(y, x).
slope = dp_theilsen("x", "y", eps=4, half_range=2, widening=0.01)
families.groupBy("tract").agg(slope.alias("slope")).orderBy("tract").show()
