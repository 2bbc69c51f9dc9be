package io.dptheilsen.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dptheilsen.DpTheilSen;
import io.dptheilsen.LocalSpark;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A second copy of the product, in which one class fails to link as on a vendor's Spark. */
class FallbackTest {
  private static final class BrokenCopy extends URLClassLoader {
    private final String broken;

    BrokenCopy(String broken) {
      super(
          new URL[] {DpTheilSen.class.getProtectionDomain().getCodeSource().getLocation()},
          DpTheilSen.class.getClassLoader());
      this.broken = "io.dptheilsen.spark.catalyst." + broken;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (name.equals(broken)) {
        throw new IncompatibleClassChangeError(name);
      }
      if (!name.startsWith("io.dptheilsen.")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  /** One fails at once, and the others not until a result is planned, drawn or stored. */
  @ParameterizedTest
  @ValueSource(strings = {"CatalystFunctions", "draw.GroupKey", "draw.KeptRows", "draw.Sealer"})
  void registerFallsBackWithOneWarning(String broken) throws Exception {
    SparkSession spark = WayIn.unrelatedSession(LocalSpark.builder());
    spark.sql("SELECT id AS x, 3 * id AS y FROM range(50)").createOrReplaceTempView("t");
    try (BrokenCopy copy = new BrokenCopy(broken);
        CapturedLog log = new CapturedLog()) {
      Class<?> front = copy.loadClass(DpTheilSen.class.getName());
      SparkSession.setActiveSession(spark);
      front.getMethod("register", SparkSession.class).invoke(null, spark);
      front.getMethod("register", SparkSession.class).invoke(null, spark.newSession());
      assertThat(log.lines()).filteredOn(line -> line.contains("SPENDS EPS AGAIN")).hasSize(1);

      Row row =
          spark
              .sql(
                  """
                  SELECT dp_theilsen(x, y, 100, 5, 0.01), theilsen_ci(x, y, 0.05).upper,
                    dp_theilsen_ci_with_options(x, y, 100, 5, 0.01, 0.1, map('method', 'union')).lower,
                    dp_wide_quantile_with_options(x, 0.5, 100, 50, 0.01, map('neighbours', 'add_remove')),
                    dp_theilsen_bound(400, 1, 2, 0.01, 0.1, 1, 0.05),
                    dp_mean_line(x, y, 1e9, 0, 50, 0, 150)
                  FROM t
                  """)
              .head();
      assertThat(row.getDouble(0)).isCloseTo(3, within(0.01));
      assertThat(row.getDouble(1)).isEqualTo(3);
      assertThat(row.getDouble(2)).isBetween(2.98, 3.0);
      assertThat(row.getDouble(3)).isCloseTo(24.5, within(0.51));
      assertThat(row.getDouble(4)).isCloseTo(0.0699, within(1e-4));
      assertThat(row.getStruct(5).getDouble(0)).isCloseTo(3, within(1e-4));
      assertThat(row.getStruct(5).getLong(2)).isEqualTo(50);
      assertThatThrownBy(
              () ->
                  spark.sql("SELECT dp_theilsen(x, y, 1, 5, 0.1, map('pairs', '1')) FROM t").head())
          // Spark's own complaint about the sixth argument.
          .rootCause()
          .hasMessageContaining("Incorrect number of children");
      assertTimesAreDays(spark, front);

      Object call =
          front
              .getMethod(
                  "dpTheilSen",
                  Column.class,
                  Column.class,
                  double.class,
                  double.class,
                  double.class)
              .invoke(null, col("x"), col("y"), 1, 1, 1e-10);
      Dataset<Row> ofNoRows = spark.table("t").where("x < 0").agg((Column) call);
      assertThat(ofNoRows.head().getDouble(0)).isNotEqualTo(ofNoRows.head().getDouble(0));
    } finally {
      SparkSession.clearActiveSession();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "pack.PackExec, true",
    "pack.RowCode, true",
    "pack.ColumnFeed, true",
    "pack.Reservation, false"
  })
  void whatOnlySavesTimeIsLeftOutInSilence(String broken, boolean packs) throws Exception {
    SparkSession spark = WayIn.unrelatedSession(LocalSpark.builder());
    try (BrokenCopy copy = new BrokenCopy(broken);
        CapturedLog log = new CapturedLog()) {
      copy.loadClass(DpTheilSen.class.getName())
          .getMethod("register", SparkSession.class)
          .invoke(null, spark);
      assertThat(log.lines()).noneMatch(line -> line.contains("SPENDS EPS AGAIN"));
      String plan =
          spark
              .sql("SELECT theilsen(id, id) FROM range(9) GROUP BY id % 2")
              .queryExecution()
              .sparkPlan()
              .toString();
      assertThat(plan).doesNotContain("Pack dp_pack");
      assertThat(plan.contains("Generate dp_pack")).isEqualTo(packs);
    }
  }

  private static void assertTimesAreDays(SparkSession spark, Class<?> front) throws Exception {
    Method exact = front.getMethod("theilSen", Column.class, Column.class);
    List<Column> slopes = new ArrayList<>();
    for (String x :
        List.of(
            "date_from_unix_date(int(x))",
            "timestamp_seconds(43200 * x)",
            "make_timestamp_ntz(2020, 1, 1, 0, 0, 0) + make_dt_interval(0, 6 * int(x))")) {
      slopes.add((Column) exact.invoke(null, expr(x), col("y")));
    }
    for (String modernClasses : List.of("false", "true")) {
      spark.conf().set("spark.sql.datetime.java8API.enabled", modernClasses);
      assertThat(spark.table("t").select(slopes.toArray(Column[]::new)).head())
          .isEqualTo(RowFactory.create(3.0, 6.0, 12.0));
    }
  }
}
