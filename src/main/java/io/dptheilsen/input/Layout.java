package io.dptheilsen.input;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How one text file holds its rows, as its first lines show. */
interface Layout extends Serializable {
  /**
   * Where a file's rows start.
   *
   * @param lines how many lines lie above the offset
   */
  record Body(TextFile file, Dialect dialect, long offset, long lines) implements Serializable {}

  /** Picks the wanted cells from rows, or throws a {@link Fault}. */
  interface Picker {
    /** Each is a String, a {@link JsonNumber}, or null if the row does not have the column. */
    @Nullable Object[] pick(RawRow row);
  }

  Body body();

  /** A picker for one task. It adds the names of the columns that it meets to {@code met}. */
  Picker picker(CellDecoder decoder, Set<String> met);

  /** Whether a wanted cell could lose its end, unseen, if the file were cut within its last row. */
  boolean endsInWantedCell();

  List<String> notes();
}
