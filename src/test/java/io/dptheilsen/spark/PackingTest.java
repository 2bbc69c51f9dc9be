package io.dptheilsen.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.dptheilsen.DpTheilSen;
import io.dptheilsen.spark.catalyst.draw.Behind;
import io.dptheilsen.spark.catalyst.draw.KeyedDraws;
import io.dptheilsen.spark.catalyst.tree.Trees;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Packing changes no value. A draw depends on every bit of its group's rows, so this is strict. */
@ParameterizedClass
@EnumSource(WayIn.class)
class PackingTest {
  private static final String EXCLUDED = "spark.sql.optimizer.excludedRules";

  private final SparkSession spark;

  PackingTest(WayIn way) {
    spark = way.session().newSession();
    DpTheilSen.register(spark);
    spark.conf().set("spark.sql.codegen.fallback", "false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          g                     | count(*), count(y), count(nullif(x, 1))        | true
          g % 200, lower(name)  | dp_theilsen_ci(x, y, 9, 1, 0.01, 0.5).lower    | true
          string(z), g > 9      | dp_mean_line(x, y, 1, 0, 9, -1, 1), count(name) | true
          named_struct('z', z)  | 1                                              | true
          g                     | dp_wide_quantile(y, 0.5, 1, 1, 0.01), theilsen(y, x) | true
          g                     | avg(x), max(y), sum(x * 1e20BD), bool_or(y > 0), sum(NULL) | true
          g                     | count(y) FILTER (WHERE x > 1)                  | false
          g                     | max(name)                                      | false
          """)
  void aQueryGivesTheSameRowsPackedOrNot(String keys, String beside, boolean packs) {
    Dataset<Row> query =
        spark.sql(
            """
            SELECT %s, dp_theilsen(x, y, 1, 1, 1e-10), %s
            FROM (SELECT nullif(id %% 300, 7) AS g, if(id %% 7 < 3, 'a', 'A') AS name, (id %% 11 - 5) * 0D AS z,
                    int(id %% 13) AS x, if(id %% 17 = 0, NULL, sin(id)) AS y FROM range(0, 3000, 1, 3))
            GROUP BY %1$s
            """
                .formatted(keys, beside));
    Behind behind = new Behind(query);
    List<Row> rows = behind.drawAgain();
    assertThat(behind.drawing().sparkPlan().toString().contains("Pack dp_pack")).isEqualTo(packs);

    spark.conf().set(EXCLUDED, "io.dptheilsen.spark.catalyst.PackRule");
    assertThat(behind.drawing().optimizedPlan().toString()).doesNotContain("dp_pack");
    assertThat(behind.drawAgain()).isNotEmpty().containsExactlyInAnyOrderElementsOf(rows);
  }

  /** Runs of one key come first, and then more keys than the file's small dictionary holds. */
  @ParameterizedTest
  @CsvSource({
    "parquet, 'tract, state', x, true",
    "orc, tract, x, true",
    "parquet, tract, x + 1, false",
    "parquet, 'tract, x', x, false"
  })
  void aScansColumnsGiveTheSameRowsPackedOrNot(
      String format, String keys, String x, boolean readsColumns, @TempDir Path folder) {
    spark
        .sql(
            """
            SELECT if(id % 900 < 2, NULL, string(if(id < 40000, id DIV 90, id % 700))) AS tract,
              if(id % 5 = 0, 'a', 'b') AS state, int(id % 13) AS x, if(id % 17 = 0, NULL, sin(id)) AS y
            FROM range(0, 60000, 1, 1)
            """)
        .write()
        .option("parquet.dictionary.page.size", 2000)
        .option("parquet.page.row.count.limit", 3000)
        .partitionBy("state")
        .format(format)
        .mode("overwrite")
        .save(folder.toString());
    spark.read().format(format).load(folder.toString()).createOrReplaceTempView("t");
    // Spark shows no code for an adaptive plan until it has run.
    spark.conf().set("spark.sql.adaptive.enabled", "false");
    spark.conf().set("spark.sql.shuffle.partitions", "2");
    Behind behind =
        new Behind(
            spark.sql(
                "SELECT %s, dp_theilsen(%s, y, 1, 1, 1e-10), count(y), sum(x) FROM t GROUP BY %1$s"
                    .formatted(keys, x)));
    List<Row> rows = behind.drawAgain();
    assertThat(behind.drawing().debug().codegenToSeq().toString().contains("ColumnFeed"))
        .isEqualTo(readsColumns);

    spark.conf().set(EXCLUDED, "io.dptheilsen.spark.catalyst.PackRule");
    assertThat(Set.copyOf(behind.drawAgain())).hasSameSizeAs(rows).isEqualTo(Set.copyOf(rows));
  }

  @ParameterizedTest
  @CsvSource({"id, false", "double(id), true"})
  void packsGoStraightToTheShuffleUnlessTheirKeysNeedNormalising(String key, boolean twoSteps) {
    String query = "SELECT theilsen(id, id) FROM range(9) GROUP BY " + key;
    assertThat(spark.sql(query).queryExecution().sparkPlan().toString().contains("partial_"))
        .isEqualTo(twoSteps);
  }

  @Test
  void aSlopeAndItsIntervalGatherAndSortTheirRowsOnce() {
    Dataset<Row> query =
        spark.sql(
            "SELECT dp_theilsen(x, y, 1, 2, 0.1), dp_theilsen_ci(x, y, 1, 2, 0.1, 0.5)"
                + " FROM VALUES (0, 0, 0) AS t(g, x, y) GROUP BY g");
    assertThat(Trees.operators(new Behind(query).drawing().optimizedPlan()))
        .flatMap(operator -> Trees.find(operator, KeyedDraws.class))
        .hasSize(1);
  }
}
