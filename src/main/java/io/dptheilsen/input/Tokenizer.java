package io.dptheilsen.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into rows and cells. A line ends at LF, CRLF or CR, in any mixture.
 *
 * <p>Spark's CSV parser cannot take its place: to split a file whose cells hold line breaks we need
 * each row's byte offset, and a quote that is never closed has to be a fault.
 */
final class Tokenizer implements Closeable {
  static final int LONGEST_ROW = 10_000_000;
  private static final int END = -1;

  private final InputStream in;
  private final int delimiter;
  private final int quote;
  private final int escape;

  private final byte[] buffer;
  private long bufferOffset;
  private int at;
  private int filled;

  private byte[] bytes = new byte[256];
  private int size;
  private int[] ends = new int[16];
  private long rowOffset;
  private long rowLine;
  private long lines;
  private boolean endedLine = true;

  /** The stream stands at {@code offset}. */
  Tokenizer(InputStream in, long offset, Dialect dialect, int bufferSize) {
    this.in = in;
    this.buffer = new byte[bufferSize];
    this.bufferOffset = offset;
    this.rowOffset = offset;
    this.delimiter = dialect.delimiter();
    this.quote = dialect.quote();
    this.escape = dialect.escape();
  }

  /** The offset of the next row. */
  long offset() {
    return bufferOffset + at;
  }

  /** The line ends passed so far, also those within quotes. */
  long lines() {
    return lines;
  }

  /** False once a row has run into the end of the file. */
  boolean endedLine() {
    return endedLine;
  }

  /** Moves past the next line end, which may lie within quotes, and counts lines from there. */
  void skipToNextLine() throws IOException {
    int c;
    do {
      rowOffset = offset();
      c = read();
    } while (c != '\n' && c != '\r' && c != END);
    if (c == '\r' && peek() == '\n') {
      at++;
    }
  }

  @Nullable RawRow next() throws IOException {
    rowOffset = offset();
    rowLine = lines;
    if (peek() == END) {
      return null;
    }
    size = 0;
    int width = 0;
    int c;
    do {
      c = readCell();
      if (width == ends.length) {
        ends = Arrays.copyOf(ends, 2 * width);
      }
      ends[width++] = size;
    } while (c == delimiter);
    checkLength();
    boolean spansLines = lines > rowLine;
    endedLine = c != END;
    lines++;
    if (c == '\r' && peek() == '\n') {
      at++;
    }
    return new RawRow(Arrays.copyOf(bytes, size), Arrays.copyOf(ends, width), rowLine, spansLines);
  }

  /** Returns the character that ended the cell. */
  private int readCell() throws IOException {
    int c = readPastSpaces();
    if (c != quote) {
      for (; !endsCell(c); c = read()) {
        append(c);
      }
      return c;
    }
    readQuoted();
    c = readPastSpaces();
    if (!endsCell(c)) {
      throw new Fault(
          rowLine,
          "text follows a closing quote. Double each quote inside a quoted cell. If backslashes"
              + " escape them, give --option 'escape=\\'; if quotes are plain text, --option quote=");
    }
    return c;
  }

  private void readQuoted() throws IOException {
    while (true) {
      int c = read();
      if (c == END) {
        throw new Fault(
            rowLine,
            "a quote is never closed, so the file may be cut short. Copy it again, or if quotes"
                + " are plain text, give --option quote=");
      }
      if (c == quote && peek() != quote) {
        return;
      }
      if (c == quote || (c == escape && (peek() == quote || peek() == escape))) {
        c = read();
      } else if (c == '\n' || (c == '\r' && peek() != '\n')) {
        lines++;
      }
      append(c);
    }
  }

  private int readPastSpaces() throws IOException {
    int c = read();
    while ((c == ' ' || c == '\t') && c != delimiter) {
      c = read();
    }
    return c;
  }

  private boolean endsCell(int c) {
    return c == delimiter || c == '\n' || c == '\r' || c == END;
  }

  private void append(int c) {
    if (c == 0) {
      throw new Fault(
          lines,
          "a zero byte shows that the file is binary or damaged. Export it again, or if it is"
              + " UTF-16, give --encoding utf-16le.");
    }
    if (size == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * size);
    }
    bytes[size++] = (byte) c;
  }

  private int read() throws IOException {
    return at < filled || fill() ? buffer[at++] & 0xff : END;
  }

  private int peek() throws IOException {
    return at < filled || fill() ? buffer[at] & 0xff : END;
  }

  private boolean fill() throws IOException {
    checkLength();
    bufferOffset += filled;
    at = 0;
    filled = in.readNBytes(buffer, 0, buffer.length);
    return filled > 0;
  }

  private void checkLength() {
    if (offset() - rowOffset > LONGEST_ROW) {
      throw new Fault(
          rowLine,
          "the row is longer than the limit of %,d bytes. Look for a quote that is never closed,"
              + " or leave out the long column.",
          LONGEST_ROW);
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
