package io.dptheilsen.input;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Delimited text under a header. Every row is held to the shape that the first lines showed.
 *
 * @param named the cells in the header
 * @param width the cells in each row, which differs from that only by empty ones at the end
 * @param places where each wanted column is; past the row's cells come the folders' columns
 */
record CsvLayout(Body body, int named, int width, List<Integer> places, List<String> notes)
    implements Layout {
  @Override
  public Picker picker(CellDecoder decoder, Set<String> met) {
    int[] at = places.stream().mapToInt(Integer::intValue).toArray();
    List<String> fromFolders = List.copyOf(body.file().source().folderColumns().values());
    return row -> {
      if (row.width() != width || !row.isBlankFrom(named)) {
        throw ragged(row);
      }
      @Nullable Object[] cells = new Object[at.length];
      for (int i = 0; i < at.length; i++) {
        cells[i] = at[i] < width ? row.cell(at[i], decoder) : fromFolders.get(at[i] - width);
      }
      return cells;
    };
  }

  private Fault ragged(RawRow row) {
    int expected = row.width() == width ? named : width;
    return new Fault(
        row.line(),
        "the row has %s where %d are expected. %s If it is a note below the table, give"
            + " --footer-rows.",
        Text.count(row.width(), "cell"),
        expected,
        row.width() < expected
            ? "The file may be cut short."
            : "Put quotes around each value that holds "
                + Text.quote(Character.toString(body.dialect().delimiter()))
                + ", or give another --delimiter.");
  }

  @Override
  public boolean endsInWantedCell() {
    return places.contains(width - 1);
  }
}
