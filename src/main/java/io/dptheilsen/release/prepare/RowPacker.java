package io.dptheilsen.release.prepare;

import static io.dptheilsen.release.prepare.BlockLayout.COUNTS;

import io.dptheilsen.input.Cursor;
import io.dptheilsen.release.shuffle.Batches;
import io.dptheilsen.release.shuffle.Buckets;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Turns the rows of a task into blocks for the shuffle, a bounded batch at a time. Queries have a
 * packer of their own, since theirs works on Spark's typed rows and inside its planner, and this
 * one must also serve files that never pass through Spark SQL.
 */
final class RowPacker extends Batches<Tuple2<Integer, byte[]>> {
  private static final long LARGEST_BATCH = 48 << 20;

  /**
   * With so many rows for each key, as in a file that is in order of its groups, waiting for more
   * saves few bytes. A small batch then serves, which the collector seldom has to copy.
   */
  private static final int ENOUGH_ROWS = 32;

  private static final long SMALL_BATCH = 8 << 20;

  private final Iterator<Cursor> cursors;
  private final BlockLayout layout;
  private final RowLayout rows;
  private final int[] textColumns;
  private final int[] numberColumns;
  private final Buckets buckets;
  private final long batchBytes;
  private final NumberChecks checks;
  private final Runnable atEnd;
  private final double[] row;
  private @Nullable Cursor cursor;

  // The batch: its keys, their counts and sums, and the stored rows in the order in which they
  // came.
  private KeyIndex keys = new KeyIndex();
  private int[] counts = new int[0];
  private long[] sums = new long[0];
  private int[] keyOfRow = new int[1024];
  private double[] values;
  private int size;

  /** The checks see every row, and {@code atEnd} runs after the last. */
  RowPacker(
      Iterator<Cursor> cursors,
      BlockLayout layout,
      Buckets buckets,
      long batchBytes,
      NumberChecks checks,
      Runnable atEnd) {
    this.cursors = cursors;
    this.layout = layout;
    rows = layout.rows();
    textColumns = layout.texts().stream().mapToInt(Integer::intValue).toArray();
    numberColumns = layout.numbers().stream().mapToInt(Integer::intValue).toArray();
    this.buckets = buckets;
    this.batchBytes = batchBytes;
    this.checks = checks;
    this.atEnd = atEnd;
    row = new double[numberColumns.length];
    values = new double[keyOfRow.length * rows.width()];
  }

  /**
   * Spark does not account for a batch, which at its peak takes three times its size. All tasks
   * together stay within a fifth of the heap.
   *
   * @param taskSlots 0 if the executor takes all its machine's processors
   */
  static long batchBytes(int taskSlots) {
    int tasks = taskSlots > 0 ? taskSlots : Runtime.getRuntime().availableProcessors();
    return Math.min(LARGEST_BATCH, Runtime.getRuntime().maxMemory() / 16 / tasks);
  }

  @Override
  protected @Nullable List<Tuple2<Integer, byte[]>> nextBatch() {
    if (cursor == null && !cursors.hasNext()) {
      atEnd.run();
      return null;
    }
    Cursor source = cursor == null ? cursors.next() : cursor;
    cursor = source;
    keys = new KeyIndex();
    counts = new int[0];
    sums = new long[0];
    size = 0;
    // Rows that are not stored count too, so that no count can overflow.
    long rowBytes = rows.width() == 0 ? 1 : Integer.BYTES + (long) Double.BYTES * rows.width();
    long keyBytes = (long) Integer.BYTES * COUNTS + (long) Long.BYTES * rows.sums();
    for (long read = 0; read == 0 || wantsMore(read, rowBytes, keyBytes); read++) {
      if (!source.next()) {
        cursor = null;
        break;
      }
      add(source);
    }
    return blocks();
  }

  private boolean wantsMore(long read, long rowBytes, long keyBytes) {
    long bytes = read * rowBytes + keys.sizeInBytes() + keyBytes * keys.count();
    return bytes < batchBytes && (bytes < SMALL_BATCH || read < (long) ENOUGH_ROWS * keys.count());
  }

  private void add(Cursor source) {
    int key = keys.numberOf(source, textColumns);
    if (COUNTS * key == counts.length) {
      counts = Arrays.copyOf(counts, COUNTS * (key + key / 2 + 1));
      sums = Arrays.copyOf(sums, rows.sums() * (key + key / 2 + 1));
    }
    counts[COUNTS * key + BlockLayout.RECEIVED]++;
    for (int i = 0; i < row.length; i++) {
      row[i] = source.number(numberColumns[i]);
    }
    checks.see(row);
    double status = row.length > layout.values() ? row[layout.values()] : PersonLimit.KEPT;
    if (status == PersonLimit.NO_ID) {
      counts[COUNTS * key + BlockLayout.NO_ID]++;
    } else if (rows.isUsable(row)) {
      counts[
          COUNTS * key
              + (status == PersonLimit.KEPT ? BlockLayout.USABLE : BlockLayout.OVER_LIMIT)]++;
      if (status == PersonLimit.KEPT) {
        keep(key);
      }
    }
  }

  private void keep(int key) {
    rows.addToSums(row, sums, key * rows.sums());
    if (size == keyOfRow.length) {
      keyOfRow = Arrays.copyOf(keyOfRow, size + size / 2);
      values = Arrays.copyOf(values, keyOfRow.length * rows.width());
    }
    if (rows.store(row, values, size * rows.width())) {
      counts[COUNTS * key + BlockLayout.STORED]++;
      keyOfRow[size++] = key;
    }
  }

  /** Lays out every pack first, so that each row can then be copied straight to its place. */
  private List<Tuple2<Integer, byte[]>> blocks() {
    int rowBytes = Double.BYTES * rows.width();
    int headBytes = Integer.BYTES * (1 + COUNTS) + Long.BYTES * rows.sums();
    int[] bucketOfKey = new int[keys.count()];
    int[] blockBytes = new int[2 * buckets.pairs()];
    for (int key = 0; key < bucketOfKey.length; key++) {
      bucketOfKey[key] = layout.bucketOf(keys.texts(key), buckets);
      blockBytes[bucketOfKey[key]] += headBytes + keys.length(key) + rowBytes * stored(key);
    }
    List<Tuple2<Integer, byte[]>> blocks = new ArrayList<>();
    ByteBuffer[] blockOfBucket = new ByteBuffer[blockBytes.length];
    for (int bucket = 0; bucket < blockBytes.length; bucket++) {
      if (blockBytes[bucket] > 0) {
        byte[] block = new byte[blockBytes[bucket]];
        blockOfBucket[bucket] = ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
        blocks.add(new Tuple2<>(bucket, block));
      }
    }
    int[] nextPlace = new int[keys.count()];
    for (int key = 0; key < nextPlace.length; key++) {
      ByteBuffer block = blockOfBucket[bucketOfKey[key]].putInt(keys.length(key));
      keys.copyTo(block, key);
      for (int i = 0; i < COUNTS; i++) {
        block.putInt(counts[COUNTS * key + i]);
      }
      for (int i = 0; i < rows.sums(); i++) {
        block.putLong(sums[rows.sums() * key + i]);
      }
      nextPlace[key] = block.position();
      block.position(nextPlace[key] + rowBytes * stored(key));
    }
    copyRows(blockOfBucket, bucketOfKey, nextPlace);
    return blocks;
  }

  private void copyRows(ByteBuffer[] blockOfBucket, int[] bucketOfKey, int[] nextPlace) {
    int width = rows.width();
    for (int place = 0; place < size; place++) {
      int key = keyOfRow[place];
      ByteBuffer block = blockOfBucket[bucketOfKey[key]];
      for (int i = 0; i < width; i++) {
        block.putDouble(nextPlace[key] + Double.BYTES * i, values[place * width + i]);
      }
      nextPlace[key] += Double.BYTES * width;
    }
  }

  private int stored(int key) {
    return counts[COUNTS * key + BlockLayout.STORED];
  }
}
