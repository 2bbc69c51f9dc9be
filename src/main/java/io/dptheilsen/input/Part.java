package io.dptheilsen.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * One task's share of a file: the rows that start from {@code start} and before {@code end}.
 *
 * @param aligned whether a row is known to start at {@code start}. If not, the task guesses that
 *     one starts after the next line end, which is wrong if that lies within quotes.
 */
record Part(Layout layout, long start, long end, boolean aligned) implements Serializable {
  private static final long FILE_END = Long.MAX_VALUE;

  /** Parts of equal size, so that the last is long enough to hold the footer. */
  static List<Part> split(Layout layout, long partBytes) {
    TextFile file = layout.body().file();
    long start = layout.body().offset();
    long bytes = file.isSplittable() ? file.source().length() - start : 0;
    long count = Math.max(1, (bytes + partBytes - 1) / partBytes);
    List<Part> parts = new ArrayList<>();
    for (long i = 0; i < count; i++) {
      long from = start + i * (bytes / count);
      parts.add(new Part(layout, from, i == count - 1 ? FILE_END : from + bytes / count, i == 0));
    }
    return parts;
  }

  Part alignedAt(long rowStart) {
    return new Part(layout, rowStart, end, true);
  }

  boolean isLast() {
    return end == FILE_END;
  }

  TextFile file() {
    return layout.body().file();
  }
}
