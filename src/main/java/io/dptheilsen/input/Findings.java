package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Adds up the scans of a text input's parts, in order, into a refusal or into notes. */
final class Findings {
  /** A folder of thousands of like files would otherwise give thousands of like notes. */
  private static final int MOST_FILE_NOTES = 5;

  private final InputSpec spec;
  private final Wanted wanted;
  private final List<NumberEvidence> numbers;
  private final Set<String> namesMet = new LinkedHashSet<>();
  private final BitSet columnsMet = new BitSet();
  private final List<String> fileNotes = new ArrayList<>();
  private @Nullable Sighting firstSpanningRow;
  private boolean semicolons;
  private long files;
  private long rows;
  private long footerRows;
  private long spanningRows;
  private long emptyKeys;

  // Of the file that is being added.
  private long linesAbove;
  private CellDecoder decoder = new CellDecoder(null);

  Findings(InputSpec spec, Wanted wanted) {
    this.spec = spec;
    this.wanted = wanted;
    this.numbers = PartScan.evidence(spec, wanted);
  }

  void add(Part part, PartScan scan) {
    Layout.Body body = part.layout().body();
    LongFunction<String> places =
        line -> body.file().name() + ", line " + (body.lines() + linesAbove + line + 1);
    if (scan.fault != null) {
      throw new BadInputException(places.apply(scan.fault.line()) + ": " + scan.fault.text());
    }
    for (int i = 0; i < numbers.size(); i++) {
      numbers.get(i).add(scan.numbers.get(i), places);
    }
    decoder.add(scan.decoder, places);
    firstSpanningRow = Sighting.first(firstSpanningRow, scan.firstSpanningRow, places);
    namesMet.addAll(scan.namesMet);
    columnsMet.or(scan.columnsMet);
    rows += scan.rows;
    footerRows += scan.footerRows;
    spanningRows += scan.spanningRows;
    emptyKeys += scan.emptyKeys;
    linesAbove += scan.lines;
    if (scan.mayBeCut) {
      fileNotes.add(body.file().name() + " has no final line end. Check that it is not cut short.");
    }
    if (part.isLast()) {
      files++;
      semicolons |= body.dialect().delimiter() == ';';
      fileNotes.addAll(part.layout().notes());
      fileNotes.addAll(decoder.check());
      linesAbove = 0;
      decoder = new CellDecoder(null);
    }
  }

  /** The decimal mark of each number column, once every part is added. */
  List<DecimalMark> conclude(List<String> notes) {
    if (rows == 0) {
      throw new BadInputException(spec.location() + " has no rows of data. Export it again.");
    }
    int unmet = columnsMet.nextClearBit(0);
    if (unmet < wanted.size()) {
      throw new BadInputException(wanted.unknown(unmet, namesMet, spec.location()));
    }
    notes.add(
        Text.format(
            "Read %s from %s%s.",
            Text.count(rows, "row"),
            files > 1 ? Text.count(files, "file") + " in " : "",
            spec.location()));
    fileNotes.stream().limit(MOST_FILE_NOTES).forEach(notes::add);
    if (fileNotes.size() > MOST_FILE_NOTES) {
      notes.add(Text.count(fileNotes.size() - MOST_FILE_NOTES, "more such note") + " not shown.");
    }
    if (footerRows > 0) {
      notes.add("Left out " + Text.count(footerRows, "footer row") + ".");
    }
    if (firstSpanningRow != null) {
      notes.add(
          Text.format(
              "A quoted cell holds a line break in %s, first at %s.",
              Text.count(spanningRows, "row"), firstSpanningRow.place()));
    }
    if (emptyKeys > 0) {
      notes.add("A key is empty in " + Text.count(emptyKeys, "row") + ", and counts as a value.");
    }
    return NumberEvidence.decide(numbers, semicolons, notes);
  }
}
