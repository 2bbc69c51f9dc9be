package io.dptheilsen.slopes;

/**
 * A stable sort of row numbers that counts the pairs it found out of order.
 *
 * <p>Each entry is one long: the leading bits of the row's rounded value, then the row's number.
 * Those are merged without branches, since a branch on the data would be mispredicted half the
 * time. Only rows whose leading bits agree are put to the exact comparison.
 */
final class InversionSorter {
  /** The true order of the rows. Rounded values may fail to show it, but never contradict it. */
  interface ExactOrder {
    boolean isGreater(int row, int other);
  }

  private static final int BLOCK = 8;

  /** Above every entry. Entries use 63 bits, so that no difference overflows. */
  private static final long PADDING = (1L << 62) - 1;

  private final long rowMask;
  private long[] entries;
  private long[] spare;

  InversionSorter(int size) {
    rowMask = 2L * Integer.highestOneBit(Math.max(1, size - 1)) - 1;
    entries = new long[size];
    spare = new long[size];
  }

  /** Every row must be set before each sort. The value may be infinite, but not NaN. */
  void set(int row, double roundedValue) {
    entries[row] = ((ordinal(roundedValue) >> 1) & ~rowMask) | row;
  }

  /** Numbers the doubles in their order, with one zero. */
  static long ordinal(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits ^ ((bits >> 63) >>> 1);
  }

  int rowAt(int position) {
    return (int) (entries[position] & rowMask);
  }

  /** Sorts, and returns the number of pairs in which the earlier row is strictly the greater. */
  long sort(ExactOrder order) {
    long size = entries.length;
    int depth = 0;
    while (size > ((long) BLOCK << depth)) {
      depth++;
    }
    // Cutting at i * size / 2^depth keeps neighbouring runs within one entry of each other.
    long inversions = 0;
    for (long i = 0; i < (1L << depth); i++) {
      inversions += sortBlock((int) ((i * size) >> depth), (int) (((i + 1) * size) >> depth));
    }
    swap();
    for (; depth > 0; depth--) {
      for (long i = 0; i < (1L << depth); i += 2) {
        inversions +=
            merge(
                (int) ((i * size) >> depth),
                (int) (((i + 1) * size) >> depth),
                (int) (((i + 2) * size) >> depth));
      }
      swap();
    }
    return inversions + settleCloseRuns(order);
  }

  private void swap() {
    long[] sorted = spare;
    spare = entries;
    entries = sorted;
  }

  /** Puts each entry of a block straight at its rank. */
  private int sortBlock(int from, int to) {
    long e0 = padded(from, to);
    long e1 = padded(from + 1, to);
    long e2 = padded(from + 2, to);
    long e3 = padded(from + 3, to);
    long e4 = padded(from + 4, to);
    long e5 = padded(from + 5, to);
    long e6 = padded(from + 6, to);
    long e7 = padded(from + 7, to);
    int inversions = 0;
    for (int i = from; i < to; i++) {
      long e = entries[i];
      long smaller =
          ((e0 - e) >>> 63)
              | ((e1 - e) >>> 63 << 1)
              | ((e2 - e) >>> 63 << 2)
              | ((e3 - e) >>> 63 << 3)
              | ((e4 - e) >>> 63 << 4)
              | ((e5 - e) >>> 63 << 5)
              | ((e6 - e) >>> 63 << 6)
              | ((e7 - e) >>> 63 << 7);
      spare[from + Long.bitCount(smaller)] = e;
      inversions += Long.bitCount(smaller >>> (i - from));
    }
    return inversions;
  }

  private long padded(int position, int to) {
    return position < to ? entries[position] : PADDING;
  }

  /** Merges from both ends at once: the two chains of loads overlap, and neither can run out. */
  private long merge(int from, int middle, int to) {
    long[] source = entries;
    long[] target = spare;
    int steps = (to - from) >> 1;
    int leftHead = from;
    int rightHead = middle;
    int leftTail = middle - 1;
    int rightTail = to - 1;
    // A left entry moves up one place for each right entry that overtakes it.
    long leftPlaces = 0;
    for (int step = 0; step < steps; step++) {
      long right = source[rightHead];
      long gap = source[leftHead] - right;
      long leftIsLeast = gap >> 63;
      target[from + step] = right + (gap & leftIsLeast);
      leftHead -= (int) leftIsLeast;
      rightHead += 1 + (int) leftIsLeast;

      long lastRight = source[rightTail];
      long lastGap = lastRight - source[leftTail];
      long leftIsGreatest = lastGap >> 63;
      target[to - 1 - step] = lastRight - (lastGap & leftIsGreatest);
      leftTail += (int) leftIsGreatest;
      rightTail -= 1 + (int) leftIsGreatest;

      leftPlaces += (step & leftIsLeast) + ((to - 1 - from - step) & leftIsGreatest);
    }
    if (((to - from) & 1) == 1) {
      int leftRemains = (leftHead - leftTail - 1) >> 31;
      target[from + steps] = source[rightHead + ((leftHead - rightHead) & leftRemains)];
      leftPlaces += steps & leftRemains;
    }
    long leftCount = (long) middle - from;
    return leftPlaces - leftCount * (leftCount - 1) / 2;
  }

  private long settleCloseRuns(ExactOrder order) {
    long inversions = 0;
    for (int i = 1; i < entries.length; i++) {
      if (isClose(i)) {
        int from = i - 1;
        while (i < entries.length && isClose(i)) {
          i++;
        }
        inversions += sortExactly(from, i, order);
      }
    }
    return inversions;
  }

  private boolean isClose(int position) {
    return ((entries[position] ^ entries[position - 1]) & ~rowMask) == 0;
  }

  private long sortExactly(int from, int to, ExactOrder order) {
    if (to - from < 2) {
      return 0;
    }
    int middle = (from + to) >>> 1;
    long inversions = sortExactly(from, middle, order) + sortExactly(middle, to, order);
    if (!order.isGreater(rowAt(middle - 1), rowAt(middle))) {
      return inversions;
    }
    System.arraycopy(entries, from, spare, from, middle - from);
    int left = from;
    int right = middle;
    for (int place = from; left < middle; place++) {
      if (right < to && order.isGreater((int) (spare[left] & rowMask), rowAt(right))) {
        inversions += middle - left;
        entries[place] = entries[right++];
      } else {
        entries[place] = spare[left++];
      }
    }
    return inversions;
  }
}
