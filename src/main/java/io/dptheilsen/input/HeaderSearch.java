package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a delimited file's header and delimiter together: the first line that, cut at one of the
 * usual delimiters, names every wanted column.
 */
final class HeaderSearch {
  private static final int LINES_SEARCHED = 100;
  private static final int BUFFER_BYTES = 1024;

  /** A line, cut one way. Its number counts from 0, and {@code next} is the line after it. */
  private record Candidate(
      Dialect dialect, List<String> names, int found, int line, long next, long end) {}

  private final TextFile file;
  private final byte[] head;
  private final InputSpec spec;
  private final Wanted wanted;
  private final Map<String, String> folderColumns;
  private final List<Integer> lineStarts = new ArrayList<>();

  private HeaderSearch(TextFile file, byte[] head, InputSpec spec, Wanted wanted) {
    this.file = file;
    this.head = head;
    this.spec = spec;
    this.wanted = wanted;
    this.folderColumns = file.source().folderColumns();
    int lines = spec.headerLine() == null ? LINES_SEARCHED : spec.headerLine();
    int first = TextFile.markLength(head);
    for (int i = first; i < head.length && lineStarts.size() < lines; i++) {
      if (i == first || head[i - 1] == '\n' || (head[i - 1] == '\r' && head[i] != '\n')) {
        lineStarts.add(i);
      }
    }
  }

  static CsvLayout layout(Storage storage, TextFile file, InputSpec spec, Wanted wanted)
      throws IOException {
    HeaderSearch search =
        new HeaderSearch(file, file.head(storage, TextFile.HEAD_BYTES), spec, wanted);
    return search.layout(search.header());
  }

  /** The header, or else the line most like one, so that the refusal can list its columns. */
  private Candidate header() throws IOException {
    List<Dialect> dialects =
        (spec.delimiter() == null ? Stream.of(',', ';', '\t', '|') : Stream.of(spec.delimiter()))
            .map(delimiter -> Dialect.of(delimiter, spec.options()))
            .toList();
    Comparator<Candidate> likeness =
        Comparator.comparingInt(Candidate::found)
            .thenComparingLong(c -> c.names.stream().filter(HeaderSearch::isWord).count());
    Candidate best = null;
    int from = spec.headerLine() == null ? 0 : spec.headerLine() - 1;
    for (int line = from; line < lineStarts.size(); line++) {
      for (Dialect dialect : dialects) {
        Candidate candidate = cut(line, dialect);
        if (candidate != null && (best == null || likeness.compare(candidate, best) > 0)) {
          best = candidate;
        }
      }
      if (best != null && best.found == wanted.size()) {
        break;
      }
    }
    if (best == null) {
      throw new BadInputException(
          Text.format(
              "%s has no header %s. It needs a line that names the columns, with every quote"
                  + " closed, within the limit of %,d bytes from the start.",
              file.name(),
              spec.headerLine() == null ? "line" : "on line " + spec.headerLine(),
              TextFile.HEAD_BYTES));
    }
    return best;
  }

  private static boolean isWord(String cell) {
    return !cell.isEmpty() && !isNumber(cell);
  }

  private static boolean isNumber(String cell) {
    return DecimalMark.POINT.reads(cell) || DecimalMark.COMMA.reads(cell);
  }

  /** Null if the line is blank or cannot be cut this way. */
  private @Nullable Candidate cut(int line, Dialect dialect) throws IOException {
    try (Tokenizer rows = rowsFrom(lineStarts.get(line), dialect)) {
      RawRow row = rows.next();
      if (row == null || row.isBlankFrom(0) || rows.offset() == TextFile.HEAD_BYTES) {
        return null;
      }
      List<String> names = row.guessedCells(file.decoder());
      List<String> all = Stream.concat(names.stream(), folderColumns.keySet().stream()).toList();
      long found =
          IntStream.range(0, wanted.size()).filter(i -> wanted.matches(i, all).length > 0).count();
      return new Candidate(dialect, names, (int) found, line, line + rows.lines(), rows.offset());
    } catch (Fault notThisWay) {
      return null;
    }
  }

  private Tokenizer rowsFrom(long offset, Dialect dialect) {
    ByteArrayInputStream rest = new ByteArrayInputStream(head, (int) offset, head.length);
    return new Tokenizer(rest, offset, dialect, BUFFER_BYTES);
  }

  private CsvLayout layout(Candidate header) throws IOException {
    int width = width(header);
    int[] inFile = wanted.places(header.names, file.name());
    int[] inFolders = wanted.places(List.copyOf(folderColumns.keySet()), file.name());
    List<Integer> places = new ArrayList<>();
    for (int i = 0; i < wanted.size(); i++) {
      if (inFile[i] == Wanted.ABSENT && inFolders[i] == Wanted.ABSENT) {
        throw unknown(i, header);
      }
      places.add(inFile[i] == Wanted.ABSENT ? width + inFolders[i] : inFile[i]);
    }
    Layout.Body body = new Layout.Body(file, header.dialect, header.end, header.next);
    return new CsvLayout(body, header.names.size(), width, places, titleNotes(header, inFile));
  }

  private BadInputException unknown(int column, Candidate header) {
    List<String> names =
        Stream.concat(header.names.stream(), folderColumns.keySet().stream()).toList();
    String message = wanted.unknown(column, names, file.name());
    if (header.found == 0) {
      message +=
          Text.format(
              " If line %d is not the header, or is read wrongly, give --header-line, --delimiter"
                  + " or --encoding.",
              header.line + 1);
    }
    return new BadInputException(message);
  }

  /** Some programs end only the header, or only the rows, with a delimiter. */
  private int width(Candidate header) throws IOException {
    int named = header.names.size();
    try (Tokenizer rows = rowsFrom(header.end, header.dialect)) {
      RawRow first = rows.next();
      while (first != null && first.isBlankFrom(0)) {
        first = rows.next();
      }
      if (first == null || rows.offset() == TextFile.HEAD_BYTES) {
        return named;
      }
      boolean onlyEmptyCellsDiffer =
          first.isBlankFrom(named)
              && header.names.stream().skip(first.width()).allMatch(String::isEmpty);
      return onlyEmptyCellsDiffer ? first.width() : named;
    } catch (Fault leftToTheScan) {
      return named;
    }
  }

  /** Refuses to skip a line that looks like data, as when a sort has moved the header down. */
  private List<String> titleNotes(Candidate header, int[] places) throws IOException {
    int titles = 0;
    for (int line = 0; line < header.line; line++) {
      Candidate above = cut(line, header.dialect);
      if (above == null) {
        continue;
      }
      titles++;
      if (spec.headerLine() == null && looksLikeData(above.names, header, places)) {
        throw new BadInputException(
            Text.format(
                "%s: line %d looks like data but lies above the header. Move the header to the"
                    + " top, or give --header-line %d to leave out all above it.",
                file.name(), line + 1, header.line + 1));
      }
    }
    return titles == 0
        ? List.of()
        : List.of(
            Text.format(
                "Took line %d of %s as the header, and left out the text above it.",
                header.line + 1, file.name()));
  }

  private boolean looksLikeData(List<String> cells, Candidate header, int[] places) {
    // In a list of keys, where no column is a number, a key of digits is the only sign.
    int from = wanted.texts() == wanted.size() ? 0 : wanted.texts();
    return cells.size() == header.names.size()
        && IntStream.of(places)
            .skip(from)
            .allMatch(place -> place != Wanted.ABSENT && isNumber(cells.get(place)));
  }
}
