package io.dptheilsen.spark.catalyst.pack;

import static org.assertj.core.api.Assertions.assertThat;

import io.dptheilsen.DpTheilSen;
import io.dptheilsen.LocalSpark;
import io.dptheilsen.spark.catalyst.tree.Trees;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext$;
import org.apache.spark.TaskContextImpl;
import org.apache.spark.memory.TaskMemoryManager;
import org.apache.spark.memory.UnifiedMemoryManager;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.Option;

class PackRowsTest {
  private static final int ROWS = 5 * RowBatch.STRIDE;
  private static final int KEYS = 3;
  private static final String SETTINGS = "spark.sql.";

  /**
   * Rows in runs are handed over in short batches, so each key comes out twice. The operators below
   * are stopped and resumed for that, and those above may share the generated code.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          TABLE r                                                        | codegen.wholeStage=true
          TABLE r                                                        | codegen.wholeStage=false
          TABLE r                                                        | execution.useObjectHashAggregateExec=false
          SELECT 2 * id + col id FROM (TABLE r LIMIT 10240), explode(array(0, 1)) | codegen.wholeStage=true
          SELECT /*+ BROADCAST(b) */ id FROM r JOIN r b USING (id)       | codegen.wholeStage=true
          SELECT /*+ MERGE(b) */ id FROM r JOIN r b USING (id)           | shuffle.partitions=1
          SELECT max(id) AS id FROM r GROUP BY id + 1                    | shuffle.partitions=1
          """)
  void handingOverEarlyLosesAndRepeatsNoRow(String input, String setting) {
    SparkSession spark = LocalSpark.newSession();
    DpTheilSen.register(spark);
    spark.sql("SET " + SETTINGS + setting);
    spark.conf().set(SETTINGS + "codegen.fallback", "false");
    spark.range(0, ROWS, 1, 1).createOrReplaceTempView("r");
    Dataset<Row> query =
        spark.sql(
            """
            SELECT theilsen_ci(id, sqrt(id), 0.5), theilsen(nullif(id %% 3, 0), id), count(*), sum(id)
            FROM (SELECT id, string(id DIV %d) AS half FROM (%s)) GROUP BY half
            """
                .formatted(ROWS / 2, input));
    List<Row> packed = query.collectAsList();
    assertThat(query.queryExecution().executedPlan().toString())
        .containsPattern(setting.endsWith("Stage=false") ? "- Pack " : "\\*\\(\\d+\\) Pack ");
    spark.conf().set(SETTINGS + "optimizer.excludedRules", "io.dptheilsen.spark.catalyst.PackRule");
    assertThat(query.select("*").collectAsList())
        .containsExactlyInAnyOrderElementsOf(packed)
        .extracting(row -> row.getLong(2))
        .containsExactly(ROWS / 2L, ROWS / 2L);
  }

  @Test
  void aBatchTakesWhatSparkGrantsAndGivesItBack() {
    RowBatch batch = batchOfPoints();
    long pool = 1 << 20;
    UnifiedMemoryManager manager = new UnifiedMemoryManager(new SparkConf(), pool, pool / 2, 1);
    TaskMemoryManager memory = new TaskMemoryManager(manager, 0);
    TaskContextImpl task = TaskContext$.MODULE$.empty();
    TaskContext$.MODULE$.setTaskContext(task);
    try {
      setMemory(task, memory);
      // A row takes 36 bytes at its peak.
      assertThat(rowsUntilFull(batch)).isBetween(pool / 36, pool / 36 + RowBatch.STRIDE);
      assertThat(memory.getMemoryConsumptionForThisTask()).isEqualTo(pool);
      assertThat(batch.handOver().size()).isEqualTo(KEYS);
      assertThat(memory.getMemoryConsumptionForThisTask()).isZero();

      IntStream.range(0, 3 * RowBatch.STRIDE).forEach(row -> assertThat(add(batch, row)).isFalse());
      Reservation other = Reservation.ofThisTask();
      assertThat(other.growTo(pool - 1)).isTrue();
      other.release();
      assertThat(rowsUntilFull(batch)).isEqualTo(RowBatch.STRIDE);
      assertThat(other.growTo(1)).isTrue();
    } finally {
      TaskContext$.MODULE$.unset();
      task.markTaskCompleted(Option.empty());
    }
    assertThat(memory.getMemoryConsumptionForThisTask()).isZero();
  }

  /** The context's constructor differs between Spark versions. */
  private static void setMemory(TaskContextImpl task, TaskMemoryManager memory) {
    try {
      FieldUtils.writeField(task, "taskMemoryManager", memory, true);
    } catch (IllegalAccessException e) {
      throw new LinkageError("taskMemoryManager", e);
    }
  }

  private static RowBatch batchOfPoints() {
    SparkSession spark = LocalSpark.newSession();
    DpTheilSen.register(spark);
    LogicalPlan plan =
        spark
            .sql("SELECT theilsen(1, 1) FROM range(9) GROUP BY id")
            .queryExecution()
            .optimizedPlan();
    return Trees.operators(plan).stream()
        .flatMap(operator -> Trees.find(operator, PackRows.class).stream())
        .findFirst()
        .orElseThrow()
        .newBatch();
  }

  private static long rowsUntilFull(RowBatch batch) {
    int rows = 1;
    while (!add(batch, rows)) {
      rows++;
    }
    return rows;
  }

  private static boolean add(RowBatch batch, int row) {
    UnsafeRow key = UnsafeRow.createFromByteArray(2 * Long.BYTES, 1);
    key.setLong(0, row % KEYS);
    batch.moveTo(key);
    return batch.add(batch.arguments);
  }
}
