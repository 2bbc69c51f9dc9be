package io.dptheilsen.spark.catalyst.pack;

import io.dptheilsen.spark.catalyst.tree.Seqs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.sql.vectorized.ColumnarBatchRow;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a {@link RowBatch} straight from the columns of a scan whose keys are texts. Spark's rows
 * would decode a key from its dictionary for each of them, where a repeat shows in its number
 * there. What is public here is so for generated code.
 */
public final class ColumnFeed implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int ROWS_ON_TRUST = 64;

  /** The places of the keys and then the arguments, among the scan's columns. */
  private final int[] places;

  private final int keyCount;
  private transient @Nullable UnsafeProjection keyOf;

  private ColumnFeed(int[] places, int keyCount) {
    this.places = places;
    this.keyCount = keyCount;
  }

  /** Empty unless every input is a column of such a scan, as it stands. */
  static Optional<ColumnFeed> of(PackRows rows, SparkPlan child) {
    if (!(child instanceof ProjectExec project && project.child() instanceof ColumnarToRowExec)) {
      return Optional.empty();
    }
    List<ExprId> scanned = idsOf(project.child());
    List<NamedExpression> projected = Seqs.toJava(project.projectList());
    List<Expression> inputs = Seqs.toJava(rows.children());
    int[] places = new int[inputs.size()];
    for (int i = 0; i < places.length; i++) {
      Attribute input = (Attribute) inputs.get(i);
      boolean suits =
          i < rows.keyCount
              ? input.dataType() instanceof StringType
              : CodeGenerator.isPrimitiveType(input.dataType());
      if (!(suits
          && projected.get(idsOf(project).indexOf(input.exprId())) instanceof Alias alias
          && alias.child() instanceof Attribute column)) {
        return Optional.empty();
      }
      places[i] = scanned.indexOf(column.exprId());
    }
    return Optional.of(new ColumnFeed(places, rows.keyCount));
  }

  private static List<ExprId> idsOf(SparkPlan plan) {
    return Seqs.<Attribute>toJava(plan.output()).stream().map(Attribute::exprId).toList();
  }

  /** Adds all the rows, and returns whether it is time to hand them over. */
  public boolean addAll(ColumnarBatch columns, RowBatch batch) {
    if (keyOf == null) {
      List<Expression> texts = new ArrayList<>();
      while (texts.size() < keyCount) {
        texts.add(new BoundReference(texts.size(), DataTypes.StringType, true));
      }
      keyOf = UnsafeProjection.create(Seqs.<Expression>toScala(texts));
    }
    ColumnVector[] keys = vectors(columns, 0, keyCount);
    ColumnarBatchRow key = new ColumnarBatchRow(keys);
    ColumnarBatchRow arguments = new ColumnarBatchRow(vectors(columns, keyCount, places.length));
    boolean full = false;
    int changes = 0;
    for (int row = 0; row < columns.numRows(); row++) {
      // Where most rows have a new key, looking for repeats costs more than it saves.
      if (row == 0 || 2 * changes > row + ROWS_ON_TRUST || !repeats(keys, row)) {
        changes++;
        key.rowId = row;
        batch.moveTo(keyOf.apply(key));
      }
      arguments.rowId = row;
      full |= batch.add(arguments);
    }
    return full;
  }

  private ColumnVector[] vectors(ColumnarBatch columns, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> columns.column(places[i]))
        .toArray(ColumnVector[]::new);
  }

  /** It may miss a repeat, such as that of a NULL. */
  private static boolean repeats(ColumnVector[] keys, int row) {
    for (ColumnVector key : keys) {
      if (key.isNullAt(row) || key.isNullAt(row - 1)) {
        return false;
      }
      boolean same =
          (key instanceof WritableColumnVector coded && coded.hasDictionary())
              ? coded.getDictionaryIds().getDictId(row)
                  == coded.getDictionaryIds().getDictId(row - 1)
              : key.getUTF8String(row).equals(key.getUTF8String(row - 1));
      if (!same) {
        return false;
      }
    }
    return true;
  }

  /** Throws a LinkageError if this Spark's columns differ from what is expected here. */
  static void requireLinks() {
    try (OnHeapColumnVector texts = new OnHeapColumnVector(2, DataTypes.StringType)) {
      texts.reserveDictionaryIds(2);
      texts.getDictionaryIds().getDictId(0);
      new ColumnFeed(new int[] {0}, 1)
          .addAll(
              new ColumnarBatch(new ColumnVector[] {texts}, 2),
              new RowBatch(1, new ColumnarBatchRow(new ColumnVector[0]), List.of()));
    }
  }
}
