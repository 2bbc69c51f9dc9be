package io.dptheilsen.spark.catalyst.pack;

import io.dptheilsen.spark.catalyst.tree.Seqs;
import io.dptheilsen.spark.catalyst.tree.Trees;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.plans.logical.Generate;
import org.apache.spark.sql.execution.CodegenSupport;
import org.apache.spark.sql.execution.GenerateExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@link PackRows} inside the code that Spark generates for a stage, so that a row goes from
 * the scan's loop straight into the batch. Where Spark generates none, a plain GenerateExec does
 * the work.
 */
public final class PackExec extends SparkPlan implements CodegenSupport {
  private static final long serialVersionUID = 1L;

  /** Not a superclass, because javac takes its erased Scala signatures for a clash. */
  private final GenerateExec plain;

  private transient @Nullable CodegenSupport parent;

  /** The name of the generated field that holds the {@link RowBatch}. */
  private String batch = "";

  /** Spark copies an operator through its public constructor, by reflection. */
  public PackExec(Generator generator, scala.collection.Seq<Attribute> output, SparkPlan child) {
    plain =
        new GenerateExec(
            generator, Seqs.<Attribute>toScala(List.of()), false, output.toList(), child);
  }

  /** As a SparkPlan, or the JVM would load this class along with the caller, outside its guard. */
  static SparkPlan of(Generate plan, SparkPlan child) {
    return new PackExec(plan.generator(), plan.generatorOutput(), child);
  }

  @Override
  public RDD<InternalRow> doExecute() {
    return plain.execute();
  }

  /**
   * The code below stops, to be resumed later, just when the stage has a row to give. So a full
   * batch stops it with a null row, which is taken back at once. Without one, the input has ended.
   */
  @Override
  public String doProduce(CodegenContext context) {
    String packRows =
        context.addReferenceObj("packRows", plain.generator(), PackRows.class.getName());
    batch = field(context, RowBatch.class.getName(), "batch", packRows + ".newBatch()");
    String packs = field(context, "scala.collection.Iterator", "packs", batch + ".handOver()");
    String ended = field(context, "boolean", "ended", "false");
    String name = context.freshName("fill");
    String fill =
        context.addNewFunction(
            name,
            "private void %s() throws java.io.IOException {\n%s\n}"
                .formatted(name, fillingCode(context)),
            false);
    String pack = context.freshName("pack");
    return """
        while (%1$s.hasNext() || !%2$s) {
          if (%1$s.hasNext()) {
            InternalRow %5$s = (InternalRow) %1$s.next();
            %6$s.add(1);
            %7$s
            if (shouldStop()) return;
          } else {
            %3$s();
            %2$s = !shouldStop();
            while (shouldStop()) next();
            %1$s = %4$s.handOver();
          }
        }
        """
        .formatted(
            packs,
            ended,
            fill,
            batch,
            pack,
            metricTerm(context, "numOutputRows"),
            consume(context, null, pack));
  }

  private String fillingCode(CodegenContext context) {
    Optional<ColumnFeed> feed = ColumnFeed.of((PackRows) plain.generator(), plain.child());
    if (feed.isEmpty()) {
      return ((CodegenSupport) plain.child()).produce(context, this);
    }
    // The stage's input is then the scan's batches.
    return """
        while (%1$s.hasNext()) {
          if (%2$s.addAll((%3$s) %1$s.next(), %4$s)) {
            append(null);
            return;
          }
        }
        """
        .formatted(
            field(context, "scala.collection.Iterator", "columns", "inputs[0]"),
            context.addReferenceObj("feed", feed.get(), ColumnFeed.class.getName()),
            ColumnarBatch.class.getName(),
            batch);
  }

  private static String field(CodegenContext context, String type, String name, String value) {
    return context.addMutableState(type, name, field -> field + " = " + value + ";", true, true);
  }

  // Scala 2.12 calls the first of these two, and 2.13 the second.
  @SuppressWarnings("MissingOverride")
  public String doConsume(
      CodegenContext context, scala.collection.Seq<ExprCode> input, ExprCode row) {
    PackRows packRows = (PackRows) plain.generator();
    List<ExprId> columns =
        Seqs.<Attribute>toJava(plain.child().output()).stream().map(Attribute::exprId).toList();
    UnaryOperator<Expression> bind =
        e ->
            e instanceof Attribute column
                ? new BoundReference(columns.indexOf(column.exprId()), e.dataType(), e.nullable())
                : e;
    List<Expression> inputs =
        Seqs.<Expression>toJava(packRows.children()).stream()
            .map(root -> root.transformUp(Trees.rule(bind)))
            .toList();
    context.currentVars_$eq(input.toList());
    return new RowCode(context, batch).add(inputs, packRows.keyCount);
  }

  @SuppressWarnings("MissingOverride")
  public String doConsume(
      CodegenContext context, scala.collection.immutable.Seq<ExprCode> input, ExprCode row) {
    return doConsume(context, (scala.collection.Seq<ExprCode>) input, row);
  }

  @Override
  public boolean needStopCheck() {
    return true;
  }

  /** Packs are handed on one at a time. */
  @Override
  public boolean needCopyResult() {
    return false;
  }

  @Override
  public scala.collection.immutable.List<RDD<InternalRow>> inputRDDs() {
    return plain.inputRDDs().toList();
  }

  @Override
  public scala.collection.immutable.Map<String, SQLMetric> metrics() {
    return plain.metrics();
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return plain.output().toList();
  }

  @Override
  public AttributeSet producedAttributes() {
    return outputSet();
  }

  // The rest is what Scala would write for a case class with these traits.

  @Override
  public @Nullable CodegenSupport parent() {
    return parent;
  }

  @Override
  @SuppressWarnings("IdentifierName")
  public void parent_$eq(CodegenSupport parent) {
    this.parent = parent;
  }

  @Override
  public scala.collection.immutable.List<SparkPlan> children() {
    return Seqs.toScala(List.of(plain.child()));
  }

  private List<Object> parts() {
    return List.of(plain.generator(), output(), plain.child());
  }

  @Override
  public int productArity() {
    return parts().size();
  }

  @Override
  public Object productElement(int index) {
    return parts().get(index);
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof PackExec;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackExec pack && plain.equals(pack.plain);
  }

  @Override
  public int hashCode() {
    return plain.hashCode();
  }

  @SuppressWarnings("MissingOverride")
  public SparkPlan withNewChildrenInternal(scala.collection.IndexedSeq<SparkPlan> children) {
    return new PackExec(plain.generator(), output(), children.head());
  }

  @SuppressWarnings("MissingOverride")
  public SparkPlan withNewChildrenInternal(
      scala.collection.immutable.IndexedSeq<SparkPlan> children) {
    return new PackExec(plain.generator(), output(), children.head());
  }
}
