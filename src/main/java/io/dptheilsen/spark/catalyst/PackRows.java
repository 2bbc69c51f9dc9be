package io.dptheilsen.spark.catalyst;

import io.dptheilsen.spark.RowBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Generator;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns the rows of a task into one row for each key: the key, its rows as bytes, and its counts.
 * Whenever its share of the heap is used up it hands over what it has and starts again, so a key
 * may come out more than once.
 *
 * <p>Its children are the keys, then x and y, then the values whose non-NULLs are to be counted.
 */
final class PackRows extends FunctionExpression implements Generator {
  private static final long serialVersionUID = 1L;

  /**
   * Spark does not account for this memory, so all tasks together keep to an eighth of the heap.
   */
  private static final long BUDGET =
      Math.min(
          128L << 20,
          Runtime.getRuntime().maxMemory() / 8 / Runtime.getRuntime().availableProcessors());

  /** A buffer may be half empty. */
  private static final int ROW_COST = 32;

  private static final int KEY_COST = 256;

  private static final scala.collection.Iterator<InternalRow> NOTHING =
      Seqs.<InternalRow>toScala(List.of()).iterator();

  private final int keyCount;
  private final long budget;
  private transient @Nullable Table table;

  PackRows(List<Expression> inputs, int keyCount) {
    this(inputs, keyCount, 0);
  }

  /** A budget of 0 stands for that of the JVM that runs the task. */
  PackRows(List<Expression> inputs, int keyCount, long budget) {
    super(inputs);
    this.keyCount = keyCount;
    this.budget = budget;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Pack(UnsafeRow key, RowBuffer rows, long[] counts) {
    InternalRow toRow() {
      Object[] values = new Object[1 + counts.length];
      values[0] = rows.toBytes();
      for (int i = 0; i < counts.length; i++) {
        values[1 + i] = counts[i];
      }
      return new JoinedRow(key, new GenericInternalRow(values));
    }
  }

  private final class Table {
    private final UnsafeProjection keyOf =
        UnsafeProjection.create(Seqs.<Expression>toScala(inputs.subList(0, keyCount)));
    private final Expression x = inputs.get(keyCount);
    private final Expression y = inputs.get(keyCount + 1);
    private final Expression[] counted =
        inputs.subList(keyCount + 2, inputs.size()).toArray(Expression[]::new);
    private final Map<UnsafeRow, Pack> packs = new LinkedHashMap<>();
    private long room = budget == 0 ? BUDGET : budget;
    private @Nullable Pack last;

    void add(InternalRow row) {
      UnsafeRow key = keyOf.apply(row);
      // Files are often in order of their groups, and then no key needs hashing twice.
      Pack pack = last != null && last.key().equals(key) ? last : packs.get(key);
      if (pack == null) {
        pack = new Pack(key.copy(), new RowBuffer(), new long[counted.length]);
        packs.put(pack.key(), pack);
        room -= KEY_COST + key.getSizeInBytes();
      }
      pack.rows().add(Values.toDouble(x.eval(row)), Values.toDouble(y.eval(row)));
      for (int i = 0; i < counted.length; i++) {
        pack.counts()[i] += counted[i].eval(row) == null ? 0 : 1;
      }
      room -= ROW_COST;
      last = pack;
    }
  }

  @Override
  public scala.collection.Iterator<InternalRow> eval(InternalRow row) {
    if (table == null) {
      table = new Table();
    }
    table.add(row);
    return table.room > 0 ? NOTHING : terminate();
  }

  @Override
  public scala.collection.Iterator<InternalRow> terminate() {
    Iterator<Pack> packs =
        table == null ? List.<Pack>of().iterator() : table.packs.values().iterator();
    table = null;
    return new scala.collection.AbstractIterator<InternalRow>() {
      @Override
      public boolean hasNext() {
        return packs.hasNext();
      }

      @Override
      public InternalRow next() {
        InternalRow row = packs.next().toRow();
        packs.remove();
        return row;
      }
    };
  }

  @Override
  public StructType elementSchema() {
    StructType schema = new StructType();
    for (int i = 0; i < keyCount; i++) {
      schema = schema.add("key" + i, inputs.get(i).dataType(), inputs.get(i).nullable());
    }
    schema = schema.add("rows", DataTypes.BinaryType, false);
    for (int i = keyCount + 2; i < inputs.size(); i++) {
      schema = schema.add("count" + i, DataTypes.LongType, false);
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
  Expression copy(List<Expression> inputs) {
    return new PackRows(inputs, keyCount, budget);
  }

  @Override
  Object identity() {
    return keyCount;
  }

  // Generator demands this setter, in one form for each Scala version. Only Scala classes call it.
  @SuppressWarnings({"MissingOverride", "IdentifierName"})
  public void org$apache$spark$sql$catalyst$expressions$Generator$_setter_$nodePatterns_$eq(
      scala.collection.Seq<scala.Enumeration.Value> unused) {}

  @SuppressWarnings({"MissingOverride", "IdentifierName"})
  public void org$apache$spark$sql$catalyst$expressions$Generator$_setter_$nodePatterns_$eq(
      scala.collection.immutable.Seq<scala.Enumeration.Value> unused) {}
}
