package io.dptheilsen.spark.catalyst.pack;

import io.dptheilsen.spark.catalyst.tree.RowsAggregate;
import io.dptheilsen.spark.catalyst.tree.Seqs;
import io.dptheilsen.spark.catalyst.tree.Trees;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.slf4j.LoggerFactory;

/** Plans what {@link PackRule} has made. Where that fails, Spark's slower operators do the same. */
public final class PackStrategy extends SparkStrategy {
  private final SparkSession spark;

  public PackStrategy(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public scala.collection.immutable.List<SparkPlan> apply(LogicalPlan plan) {
    try {
      return Seqs.toScala(plans(plan));
    } catch (LinkageError | RuntimeException e) {
      LoggerFactory.getLogger(PackStrategy.class)
          .info("dp-theilsen leaves its packs to Spark's operators: {}", e.toString());
      return Seqs.toScala(List.of());
    }
  }

  private List<SparkPlan> plans(LogicalPlan plan) {
    if (plan instanceof Generate generate && generate.generator() instanceof PackRows) {
      SparkPlan child = planLater(generate.child());
      ColumnFeed.requireLinks();
      // A trial. Spark falls back if code does not compile, but not if writing it fails.
      var unused =
          new WholeStageCodegenExec(PackExec.of(generate, new InputAdapter(child)), 0).doCodeGen();
      return List.of(PackExec.of(generate, child));
    }
    return plan instanceof Aggregate aggregate
            && Trees.find(aggregate, RowsAggregate.class).stream()
                .anyMatch(RowsAggregate::readsPacks)
        ? OneStep.of(aggregate, spark)
        : List.of();
  }
}
