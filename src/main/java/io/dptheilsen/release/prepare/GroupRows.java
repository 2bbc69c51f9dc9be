package io.dptheilsen.release.prepare;

import static io.dptheilsen.release.prepare.BlockLayout.COUNTS;

import io.dptheilsen.BadInputException;
import io.dptheilsen.checks.Text;
import io.dptheilsen.fit.Sample;
import io.dptheilsen.random.Draws;
import io.dptheilsen.release.shuffle.Bytes;
import io.dptheilsen.slopes.Rows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the fits keep of the input for one key. <b>Not private.</b> */
public final class GroupRows {
  private final List<String> key;
  private final RowLayout layout;
  private final long[] counts = new long[COUNTS];
  private final long[] sums;
  private @Nullable List<String> listedTexts;
  private double[] values = new double[0];
  private int size;

  /** Above the finest level, the key ends with the level's number. */
  public GroupRows(List<String> key, RowLayout layout) {
    this.key = key;
    this.layout = layout;
    sums = new long[layout.sums()];
  }

  public List<String> key() {
    return key;
  }

  /** Whether the list of keys names it. */
  public boolean isListed() {
    return listedTexts != null;
  }

  /** Its key, and then the further texts that the list of keys gives it. */
  public List<String> texts() {
    return listedTexts == null ? key : Stream.concat(key.stream(), listedTexts.stream()).toList();
  }

  /** Its rows in the input, usable or not. */
  public long received() {
    return counts[BlockLayout.RECEIVED];
  }

  public long withoutId() {
    return counts[BlockLayout.NO_ID];
  }

  public long overLimit() {
    return counts[BlockLayout.OVER_LIMIT];
  }

  /** The rows that at least one outcome uses. */
  public long usable() {
    return counts[BlockLayout.USABLE];
  }

  public long usable(int outcome) {
    return layout.size(outcome, values, size, sums);
  }

  /** What the draws of an outcome read. */
  public Sample sample(int outcome) {
    return layout.sample(outcome, values, size, sums);
  }

  public void list(List<String> texts) {
    if (listedTexts != null && !listedTexts.equals(texts)) {
      throw new BadInputException(
          "The list of keys has the group %s twice, with different covariates. Keep one row for it."
              .formatted(Text.quote(String.join(", ", key))));
    }
    listedTexts = texts;
  }

  /** For a release in memory: one row, with its numbers as {@link RowLayout} has them. */
  public void add(double... row) {
    counts[BlockLayout.RECEIVED]++;
    if (layout.isUsable(row)) {
      counts[BlockLayout.USABLE]++;
      layout.addToSums(row, sums, 0);
      makeRoom(1);
      size += layout.store(row, values, size * layout.width()) ? 1 : 0;
    }
  }

  /** Reads a pack from its counts on. A group that cannot be released keeps only the counts. */
  void add(ByteBuffer pack, boolean hasSums, boolean keepRows) {
    long storedBefore = counts[BlockLayout.STORED];
    for (int i = 0; i < COUNTS; i++) {
      counts[i] += pack.getInt();
    }
    for (int i = 0; hasSums && i < sums.length; i++) {
      sums[i] += pack.getLong();
    }
    int rows = (int) (counts[BlockLayout.STORED] - storedBefore);
    int width = layout.width();
    if (keepRows) {
      makeRoom(rows);
      pack.asDoubleBuffer().get(values, size * width, rows * width);
      size += rows;
    }
    pack.position(pack.position() + Double.BYTES * rows * width);
  }

  private void makeRoom(int rows) {
    Rows.requireWithinLimit((long) size + rows);
    if ((size + rows) * layout.width() > values.length) {
      values = Arrays.copyOf(values, Math.max(size + rows, size + size / 2) * layout.width());
    }
  }

  /** Its pack under another key, with each stored row kept at this rate, and no other count. */
  byte[] repack(
      List<String> otherKey, boolean withSums, double rate, Supplier<RandomGenerator> random) {
    int width = layout.width();
    int[] kept = rate < 1 ? sampleOfRows(rate, random.get()) : null;
    int rows = kept == null ? size : kept.length;
    byte[] text = Bytes.ofTexts(otherKey);
    int sumCount = withSums ? sums.length : 0;
    ByteBuffer pack =
        ByteBuffer.allocate(
                Integer.BYTES * (1 + COUNTS) + text.length + Long.BYTES * (sumCount + rows * width))
            .order(ByteOrder.LITTLE_ENDIAN);
    pack.putInt(text.length).put(text);
    for (int i = 0; i < COUNTS; i++) {
      pack.putInt(i == BlockLayout.STORED ? rows : 0);
    }
    for (int i = 0; i < sumCount; i++) {
      pack.putLong(sums[i]);
    }
    DoubleBuffer out = pack.asDoubleBuffer();
    if (kept == null) {
      out.put(values, 0, size * width);
    } else {
      IntStream.of(kept).forEach(row -> out.put(values, row * width, width));
    }
    return pack.array();
  }

  /** The rows are put in order first, so that a task which runs twice samples the same ones. */
  private int[] sampleOfRows(double rate, RandomGenerator random) {
    int width = layout.width();
    return IntStream.range(0, size)
        .boxed()
        .sorted(
            (a, b) ->
                Arrays.compare(
                    values, a * width, (a + 1) * width, values, b * width, (b + 1) * width))
        .mapToInt(Integer::intValue)
        .filter(row -> Draws.bernoulli(random, rate))
        .toArray();
  }
}
