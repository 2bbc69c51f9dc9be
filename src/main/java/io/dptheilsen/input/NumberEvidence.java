package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Checks every cell of a number column, and gathers what they show of its decimal mark. */
final class NumberEvidence implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Without an exponent, a number of fewer characters is finite. */
  private static final int LONGEST_FINITE = 300;

  /**
   * How many cells it takes to settle how others are read. One could be a slip of the pen, and
   * would let one person change everyone's values.
   */
  private static final int WITNESSES = 2;

  private final String column;
  private final Missing missing;
  private final @Nullable DecimalMark given;
  private final boolean byPerson;
  private long missingCells;

  /** Cells that only one mark reads, counted at least up to {@link #WITNESSES}. */
  private long witnesses;

  // The first cells like 1.5, like 1,5, like 1.234 and like 1,234.
  private @Nullable Sighting needsPoint;
  private @Nullable Sighting needsComma;
  private @Nullable Sighting doubtfulPoint;
  private @Nullable Sighting doubtfulComma;

  NumberEvidence(
      String quotedColumn, Missing missing, @Nullable DecimalMark given, boolean byPerson) {
    this.column = quotedColumn;
    this.missing = missing;
    this.given = given;
    this.byPerson = byPerson;
  }

  void see(@Nullable Object cell, long line) {
    if (cell instanceof JsonNumber) {
      missingCells += missing.read(cell, DecimalMark.POINT) == null ? 1 : 0;
      return;
    }
    String text = cell == null ? "" : Text.tidy(cell.toString());
    if (missing.marks(text)) {
      missingCells++;
      return;
    }
    DecimalMark mark = given == null ? weigh(text, line) : check(text, line, given);
    // Parsing is the slow part, so it is left for the cells whose value may make them missing.
    boolean mayOverflow =
        text.length() > LONGEST_FINITE || text.indexOf('e') >= 0 || text.indexOf('E') >= 0;
    if ((mayOverflow || !missing.codes().isEmpty()) && missing.read(text, mark) == null) {
      missingCells++;
    }
  }

  private DecimalMark check(String text, long line, DecimalMark mark) {
    if (!mark.reads(text)) {
      throw notANumber(text, line, " under --decimal " + mark.word());
    }
    return mark;
  }

  /** Returns a mark under which the text is a number. */
  private DecimalMark weigh(String text, long line) {
    if (!DecimalMark.POINT.reads(text)) {
      if (!DecimalMark.COMMA.reads(text)) {
        throw notANumber(text, line, "");
      }
      needsComma = Sighting.first(needsComma, text, line);
      witnesses++;
      return DecimalMark.COMMA;
    }
    boolean hasComma = text.indexOf(',') >= 0;
    boolean settled = needsPoint != null && witnesses >= WITNESSES;
    if (hasComma || (!settled && text.indexOf('.') >= 0)) {
      if (!DecimalMark.COMMA.reads(text)) {
        needsPoint = Sighting.first(needsPoint, text, line);
        witnesses++;
      } else if (hasComma) {
        doubtfulComma = Sighting.first(doubtfulComma, text, line);
      } else {
        doubtfulPoint = Sighting.first(doubtfulPoint, text, line);
      }
    }
    return DecimalMark.POINT;
  }

  private Fault notANumber(String text, long line, String condition) {
    String quoted = Text.quote(text);
    return new Fault(
        line,
        "column %s holds %s, which is not a number%s. Correct it, or if it marks a missing value,"
            + " give --missing %s",
        column,
        quoted,
        condition,
        text.matches("[\\w./-]{1,30}")
            ? text
            : "'" + quoted.substring(1, quoted.length() - 1) + "'");
  }

  /** Takes in the evidence of a later part of the column. */
  void add(NumberEvidence later, LongFunction<String> places) {
    missingCells += later.missingCells;
    witnesses += later.witnesses;
    needsPoint = Sighting.first(needsPoint, later.needsPoint, places);
    needsComma = Sighting.first(needsComma, later.needsComma, places);
    doubtfulPoint = Sighting.first(doubtfulPoint, later.doubtfulPoint, places);
    doubtfulComma = Sighting.first(doubtfulComma, later.doubtfulComma, places);
  }

  /**
   * The decimal mark of each column, with notes on what was assumed.
   *
   * @param semicolons whether a file has the delimiter that goes with decimal commas
   */
  static List<DecimalMark> decide(
      List<NumberEvidence> columns, boolean semicolons, List<String> notes) {
    boolean commasLikely =
        columns.stream().anyMatch(column -> column.needsComma != null)
            || (semicolons && columns.stream().allMatch(column -> column.needsPoint == null));
    return columns.stream().map(column -> column.decide(commasLikely, notes)).toList();
  }

  private DecimalMark decide(boolean commasLikely, List<String> notes) {
    if (missingCells > 0) {
      notes.add(Text.format("%s is missing in %s.", column, Text.count(missingCells, "row")));
    }
    if (given != null) {
      return given;
    }
    if (needsPoint != null && needsComma != null) {
      throw new BadInputException(
          Text.format(
              "Column %s mixes a decimal point, in %s, with a decimal comma, in %s. Write the whole"
                  + " column one way.",
              column, needsPoint.described(), needsComma.described()));
    }
    // Any number of witnesses may be one person's rows.
    boolean witnessed = !byPerson && witnesses >= WITNESSES;
    if (!witnessed && doubtfulComma != null) {
      throw ambiguous(doubtfulComma, "comma");
    }
    if (needsComma != null) {
      if (!witnessed && doubtfulPoint != null) {
        throw ambiguous(doubtfulPoint, "point");
      }
      notes.add(inferred(DecimalMark.COMMA, needsComma));
      return DecimalMark.COMMA;
    }
    if (needsPoint != null) {
      if (doubtfulComma != null) {
        notes.add(inferred(DecimalMark.POINT, needsPoint));
      }
    } else if (doubtfulPoint != null) {
      if (commasLikely) {
        throw ambiguous(doubtfulPoint, "point");
      }
      notes.add(
          Text.format(
              "Read the point in %s as a decimal point. If it groups thousands, give --decimal"
                  + " comma.",
              doubtfulPoint.described()));
    }
    return DecimalMark.POINT;
  }

  private String inferred(DecimalMark mark, Sighting evidence) {
    return Text.format(
        "Read %s with a decimal %s, because of %s.", column, mark.word(), evidence.described());
  }

  private BadInputException ambiguous(Sighting cell, String mark) {
    return new BadInputException(
        Text.format(
            "Column %s is ambiguous: the %s in %s may group thousands or start the decimals, and"
                + " %s. Give --decimal point or --decimal comma.",
            column,
            mark,
            cell.described(),
            byPerson
                ? "with --id no other value may settle it"
                : "too few other values settle it"));
  }
}
