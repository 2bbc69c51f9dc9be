package io.dptheilsen.spark.catalyst;

import io.dptheilsen.spark.RowBuffer;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.types.DataTypes;

/**
 * The JVM links a method only when it is first called. So a small query is analysed and its draw
 * made here on the driver, with no job, where a failure still leaves time to fall back.
 */
final class LinkProbe {
  private static final String QUERY =
      "SELECT dp_theilsen_ci(id, id, 1, 2, dp_theilsen_theta(9, 1, 2, 1, 1, 0.1), 0.1,"
          + " map('method', 'union', 'x', 'public')) FROM range(2) GROUP BY string(id)";

  private LinkProbe() {}

  static void run(SparkSession spark) {
    LogicalPlan plan = spark.sql(QUERY).queryExecution().analyzed();
    List<KeyedDraw> draws = Trees.find(plan, KeyedDraw.class);
    if (draws.isEmpty()) {
      throw new UnsupportedOperationException("the analyser did not run the added rule");
    }
    Expression one = Literal.create(1.0, DataTypes.DoubleType);
    CollectRows collect = new CollectRows(List.of(one, one), 0, 0);
    RowBuffer rows = collect.update(collect.createAggregationBuffer(), InternalRow.empty());
    Expression bytes = Literal.create(collect.eval(rows), DataTypes.BinaryType);
    Expression key = Literal.create("key", DataTypes.StringType);
    draws
        .get(0)
        .canonicalized()
        .withNewChildren(Seqs.toScala(List.of(bytes, key)))
        .eval(InternalRow.empty());
  }
}
