package io.dptheilsen.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.holdenkarau.spark.testing.JavaDataFrameSuiteBase;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Whole results, schema included, by the assertions of spark-testing-base. */
class DataFrameResultsTest {
  private final SparkSession spark = WayIn.EXTENSION.session();

  private final JavaDataFrameSuiteBase frames =
      new JavaDataFrameSuiteBase() {
        @Override
        public SparkContext sc() {
          return spark.sparkContext();
        }

        @Override
        public SparkSession spark() {
          return spark;
        }
      };

  private final Dataset<Row> lines =
      spark.sql("SELECT id % 2 AS g, id AS x, (id % 2 - 0.5) * id AS y FROM range(80)");

  private Dataset<Row> expected(String slope) {
    return spark.sql(
        "SELECT id % 2 AS g, try_cast(" + slope + " AS DOUBLE) AS slope FROM range(2) ORDER BY g");
  }

  private Dataset<Row> slopes(String call) {
    return lines.groupBy("g").agg(expr(call).as("slope")).orderBy("g");
  }

  @Test
  void exactSlopesEqualTheTrueOnes() {
    frames.assertDataFrameApproximateEquals(expected("id - 0.5"), slopes("theilsen(x, y)"), 0);
  }

  @Test
  void privateSlopesAtLargeEpsAreWithinTheta() {
    Dataset<Row> drawn = slopes("dp_theilsen(x, y, 1000, 2, 0.01)");
    frames.assertDataFrameApproximateEquals(expected("id - 0.5"), drawn, 0.01);
    assertThatThrownBy(
            () -> frames.assertDataFrameApproximateEquals(expected("id - 0.4"), drawn, 0.01))
        .isInstanceOf(AssertionError.class);
  }
}
