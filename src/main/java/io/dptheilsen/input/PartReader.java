package io.dptheilsen.input;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The rows of one part, without empty rows and the file's footer. */
final class PartReader implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Tokenizer rows;
  private final long end;
  private final int footerRows;
  private final Queue<RawRow> held = new ArrayDeque<>();

  PartReader(Storage storage, Part part, InputSpec spec) throws IOException {
    // One byte early, or a row that starts just where the part does would be skipped.
    long offset = part.aligned() ? part.start() : part.start() - 1;
    Dialect dialect = part.layout().body().dialect();
    rows = new Tokenizer(part.file().open(storage, offset), offset, dialect, BUFFER_BYTES);
    end = part.end();
    footerRows = part.isLast() && spec.footerRows() != null ? spec.footerRows() : 0;
    if (!part.aligned()) {
      rows.skipToNextLine();
    }
  }

  @Nullable RawRow next() throws IOException {
    while (held.size() <= footerRows) {
      RawRow row = rows.offset() < end ? rows.next() : null;
      if (row == null) {
        return null;
      }
      if (!row.isBlankFrom(0)) {
        held.add(row);
      }
    }
    return held.poll();
  }

  /** The rows held back as the footer, once {@link #next} has given null. */
  int footerRows() {
    return held.size();
  }

  Tokenizer tokenizer() {
    return rows;
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
