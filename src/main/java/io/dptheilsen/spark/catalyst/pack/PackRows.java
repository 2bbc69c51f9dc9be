package io.dptheilsen.spark.catalyst.pack;

import io.dptheilsen.spark.catalyst.tree.FunctionExpression;
import io.dptheilsen.spark.catalyst.tree.Seqs;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns the rows of a task into one row for each key: the key, then what each aggregate function
 * has gathered for it. Whenever its {@link RowBatch} is full it hands over what it has and starts
 * again, so a key may come out more than once.
 *
 * <p>Its children are the keys, then the functions' arguments. {@link PackExec} feeds the batch
 * from generated code, and {@link #eval} does so wherever Spark generates none.
 *
 * <p>A release packs rows too, in its own {@code RowPacker}. That one must also run on Spark's
 * public API alone, and knows only text keys and numbers. This one serves keys of any type and
 * Spark's own aggregates, and so works on Catalyst's rows.
 */
public final class PackRows extends FunctionExpression implements Generator {
  private static final long serialVersionUID = 1L;

  private static final scala.collection.Iterator<InternalRow> NOTHING =
      Seqs.<InternalRow>toScala(List.of()).iterator();

  final int keyCount;

  /** Bound to a row of the arguments. As children, they would stop Spark from generating code. */
  private final List<Expression> functions;

  private transient @Nullable RowBatch batch;
  private transient @Nullable UnsafeProjection keyOf;

  PackRows(List<Expression> inputs, int keyCount, List<Expression> functions) {
    super(inputs);
    this.keyCount = keyCount;
    this.functions = functions;
  }

  public RowBatch newBatch() {
    StructType arguments = new StructType();
    for (Expression argument : inputs.subList(keyCount, inputs.size())) {
      arguments = arguments.add("argument" + arguments.length(), argument.dataType());
    }
    return new RowBatch(keyCount, new SpecificInternalRow(arguments), functions);
  }

  @Override
  public scala.collection.Iterator<InternalRow> eval(InternalRow row) {
    if (batch == null || keyOf == null) {
      batch = newBatch();
      keyOf = UnsafeProjection.create(Seqs.<Expression>toScala(inputs.subList(0, keyCount)));
    }
    batch.moveTo(keyOf.apply(row));
    for (int i = keyCount; i < inputs.size(); i++) {
      batch.arguments.update(i - keyCount, inputs.get(i).eval(row));
    }
    return batch.add(batch.arguments) ? batch.handOver() : NOTHING;
  }

  /** The code that Spark would write for a generator never calls {@link #terminate}. */
  @Override
  public boolean supportCodegen() {
    return false;
  }

  @Override
  public ExprCode doGenCode(CodegenContext context, ExprCode code) {
    throw new UnsupportedOperationException("Only PackExec generates code for " + prettyName());
  }

  @Override
  public scala.collection.Iterator<InternalRow> terminate() {
    RowBatch last = batch;
    batch = null;
    return last == null ? NOTHING : last.handOver();
  }

  @Override
  public StructType elementSchema() {
    StructType schema = new StructType();
    for (int i = 0; i < keyCount; i++) {
      schema = schema.add("key" + i, inputs.get(i).dataType(), inputs.get(i).nullable());
    }
    for (Expression function : functions) {
      for (DataType type : Gatherer.columnsFor(function)) {
        schema = schema.add("packed" + schema.length(), type);
      }
    }
    return schema;
  }

  @Override
  public DataType dataType() {
    return DataTypes.createArrayType(elementSchema());
  }

  @Override
  public String prettyName() {
    return "dp_pack";
  }

  @Override
  protected Expression copy(List<Expression> inputs) {
    return new PackRows(inputs, keyCount, functions);
  }

  @Override
  protected Object identity() {
    return List.of(keyCount, functions);
  }

  // Generator demands this setter, in one form for each Scala version. Only Scala classes call it.
  @SuppressWarnings({"MissingOverride", "IdentifierName"})
  public void org$apache$spark$sql$catalyst$expressions$Generator$_setter_$nodePatterns_$eq(
      scala.collection.Seq<scala.Enumeration.Value> unused) {}

  @SuppressWarnings({"MissingOverride", "IdentifierName"})
  public void org$apache$spark$sql$catalyst$expressions$Generator$_setter_$nodePatterns_$eq(
      scala.collection.immutable.Seq<scala.Enumeration.Value> unused) {}
}
