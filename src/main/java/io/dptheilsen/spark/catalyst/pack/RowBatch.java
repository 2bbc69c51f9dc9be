package io.dptheilsen.spark.catalyst.pack;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.jspecify.annotations.Nullable;
import scala.collection.AbstractIterator;

/**
 * The rows that {@link PackRows} has received and not yet handed over. For each row, a caller moves
 * to its key and adds its arguments. What is public here is so for generated code.
 */
public final class RowBatch {
  /** So many rows pass between two looks at the memory in use. */
  static final int STRIDE = 1 << 12;

  private static final int LONG_RUN = 16;

  /** Larger batches gain little, and no array of one this size can outgrow an int. */
  private static final long MOST_BYTES = 128L << 20;

  /** For a caller that has no row of its own to put them in. */
  public final InternalRow arguments;

  /** The caller's own row, as last given to {@link #moveTo}. Null at the start of a batch. */
  public @Nullable UnsafeRow latestKey;

  private final int keyFields;
  private final Gatherer[] gatherers;
  private @Nullable Reservation memory;
  private KeyNumbers keys;
  private long received;
  private int latestNumber;

  /** How often the key has differed from the one before. */
  private int runs;

  RowBatch(int keyFields, InternalRow arguments, List<Expression> functions) {
    this.keyFields = keyFields;
    this.arguments = arguments;
    keys = new KeyNumbers(keyFields);
    gatherers = functions.stream().map(Gatherer::of).toArray(Gatherer[]::new);
  }

  /** May be left out for a row whose key is {@link #latestKey}. */
  public void moveTo(UnsafeRow key) {
    int number = keys.numberOf(key);
    runs += number == latestNumber ? 0 : 1;
    latestNumber = number;
    latestKey = key;
  }

  /** Returns whether it is time to hand the rows over. */
  public boolean add(InternalRow row) {
    for (Gatherer gatherer : gatherers) {
      gatherer.add(latestNumber, row);
    }
    return ++received % STRIDE == 0 && isFull();
  }

  private boolean isFull() {
    // Rows that come in runs of one key gain nothing by waiting, and stay in the processor's cache.
    if (received == 2 * STRIDE && runs <= received / LONG_RUN) {
      return true;
    }
    if (memory == null) {
      memory = Reservation.ofThisTask();
    }
    long bytes = keys.sizeInBytes();
    for (Gatherer gatherer : gatherers) {
      bytes += gatherer.sizeInBytes();
    }
    return !memory.growTo(bytes) || bytes >= MOST_BYTES;
  }

  /** One row for each key: the key, then each function's columns. The batch then starts anew. */
  public scala.collection.Iterator<InternalRow> handOver() {
    KeyNumbers finished = keys;
    keys = new KeyNumbers(keyFields);
    latestKey = null;
    received = 0;
    runs = 0;
    List<IntFunction<InternalRow>> parts =
        Stream.of(gatherers).map(gatherer -> gatherer.finish(finished.count())).toList();
    return new AbstractIterator<InternalRow>() {
      private int key;

      @Override
      public boolean hasNext() {
        return key < finished.count();
      }

      @Override
      public InternalRow next() {
        InternalRow row = finished.key(key);
        for (IntFunction<InternalRow> part : parts) {
          row = new JoinedRow(row, part.apply(key));
        }
        if (++key == finished.count() && memory != null) {
          memory.release();
        }
        return row;
      }
    };
  }
}
