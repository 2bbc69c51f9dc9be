package io.dptheilsen.input;

import java.io.IOException;
import java.io.Serializable;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.ChecksumException;
import org.jspecify.annotations.Nullable;

/** What a task found by checking every row of one part: counts, examples and the first fault. */
final class PartScan implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt|totale|totaal):?");

  final CellDecoder decoder;
  final List<NumberEvidence> numbers;
  final Set<String> namesMet = new LinkedHashSet<>();
  final BitSet columnsMet = new BitSet();
  @Nullable Sighting fault;
  @Nullable Sighting firstSpanningRow;
  long start;
  long stop;
  long lines;
  long rows;
  long footerRows;
  long spanningRows;
  long emptyKeys;
  boolean mayBeCut;

  private PartScan(Part part, InputSpec spec, Wanted wanted) {
    decoder = part.file().decoder();
    numbers = evidence(spec, wanted);
    start = part.start();
  }

  static List<NumberEvidence> evidence(InputSpec spec, Wanted wanted) {
    return IntStream.range(wanted.texts(), wanted.size())
        .mapToObj(
            i ->
                new NumberEvidence(
                    wanted.quoted(i), Missing.of(spec), spec.decimal(), wanted.byPerson()))
        .toList();
  }

  static PartScan of(Storage storage, Part part, InputSpec spec, Wanted wanted) throws IOException {
    PartScan scan = new PartScan(part, spec, wanted);
    try (PartReader reader = new PartReader(storage, part, spec)) {
      try {
        scan.start = reader.tokenizer().offset();
        scan.read(reader, part, spec, wanted);
      } finally {
        scan.stop = reader.tokenizer().offset();
        scan.lines = reader.tokenizer().lines();
      }
    } catch (Fault fault) {
      scan.fault = fault.sighting();
    } catch (IOException failure) {
      if (part.file().isSplittable() && !(failure instanceof ChecksumException)) {
        // The storage failed, not the file, and Spark's next attempt may succeed.
        throw failure;
      }
      scan.fault =
          new Sighting("from about here, the file " + TextFile.unreadable(failure), scan.lines, "");
    }
    return scan;
  }

  private void read(PartReader reader, Part part, InputSpec spec, Wanted wanted)
      throws IOException {
    Layout.Picker picker = part.layout().picker(decoder, namesMet);
    RawRow last = null;
    RawRow beforeLast = null;
    for (RawRow row = reader.next(); row != null; row = reader.next()) {
      see(picker.pick(row), row.line(), wanted);
      if (row.spansLines()) {
        spanningRows++;
        firstSpanningRow = Sighting.first(firstSpanningRow, "", row.line());
      }
      beforeLast = last;
      last = row;
    }
    footerRows = reader.footerRows();
    mayBeCut =
        footerRows == 0 && !reader.tokenizer().endedLine() && part.layout().endsInWantedCell();
    if (part.isLast() && spec.footerRows() == null && last != null) {
      refuseTotals(last, beforeLast);
    }
  }

  private void see(@Nullable Object[] cells, long line, Wanted wanted) {
    rows++;
    boolean emptyKey = false;
    for (int i = 0; i < cells.length; i++) {
      Object cell = cells[i];
      if (cell != null) {
        columnsMet.set(i);
      }
      if (wanted.isText(i)) {
        emptyKey |= cell == null || Text.tidy(cell.toString()).isEmpty();
      } else {
        numbers.get(i - wanted.texts()).see(cell, line);
      }
    }
    emptyKeys += emptyKey ? 1 : 0;
  }

  /** A row of totals is a sum over everyone, so it must not pass for one person's row. */
  private void refuseTotals(RawRow last, @Nullable RawRow beforeLast) {
    String label = label(last);
    if (TOTAL.matcher(label).matches()
        && (beforeLast == null || !label.equals(label(beforeLast)))) {
      throw new Fault(
          last.line(),
          "the last row, %s, looks like totals. Give --footer-rows 1 to leave it out, or"
              + " --footer-rows 0 to keep it.",
          Text.quote(label));
    }
  }

  private String label(RawRow row) {
    return row.guessedCells(decoder).stream()
        .filter(cell -> cell.chars().anyMatch(Character::isLetter))
        .findFirst()
        .orElse("");
  }
}
