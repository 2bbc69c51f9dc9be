package io.dptheilsen.input;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One row's cells as bytes, without their quotes. Only the cells that are asked for are decoded.
 */
final class RawRow {
  private final byte[] bytes;
  private final int[] ends;
  private final long line;
  private final boolean spansLines;

  RawRow(byte[] bytes, int[] ends, long line, boolean spansLines) {
    this.bytes = bytes;
    this.ends = ends;
    this.line = line;
    this.spansLines = spansLines;
  }

  int width() {
    return ends.length;
  }

  /** Where the row starts, counted from 0 at its reader's start. */
  long line() {
    return line;
  }

  boolean spansLines() {
    return spansLines;
  }

  String cell(int index, CellDecoder decoder) {
    return decoder.decode(bytes, start(index), ends[index], line);
  }

  List<String> guessedCells(CellDecoder decoder) {
    return IntStream.range(0, width())
        .mapToObj(i -> Text.tidy(decoder.guess(bytes, start(i), ends[i])))
        .toList();
  }

  /** Whether this cell and all after it hold nothing but spaces. */
  boolean isBlankFrom(int index) {
    for (int i = start(Math.min(index, width())); i < bytes.length; i++) {
      if (bytes[i] < 0 || bytes[i] > ' ') {
        return false;
      }
    }
    return true;
  }

  private int start(int index) {
    return index == 0 ? 0 : ends[index - 1];
  }
}
