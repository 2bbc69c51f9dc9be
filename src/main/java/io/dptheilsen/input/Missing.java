package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What stands for a missing number. It never applies to keys.
 *
 * @param markers the user's own, beyond the usual ones
 * @param codes those of them that are numbers, so that -999 also covers -999.0
 */
record Missing(Set<String> markers, Set<Double> codes) implements Serializable {
  // A dash is not here: accountants write it for zero.
  private static final Set<String> USUAL =
      Set.of(
          "",
          ".",
          "na",
          "n/a",
          "#n/a",
          "<na>",
          "nan",
          "-nan",
          "null",
          "none",
          "\\n",
          "inf",
          "+inf",
          "-inf",
          "infinity",
          "+infinity",
          "-infinity");

  static Missing of(InputSpec spec) {
    Set<String> markers = spec.missing().stream().map(Text::tidy).collect(Collectors.toSet());
    List<DecimalMark> marks =
        spec.decimal() == null ? List.of(DecimalMark.values()) : List.of(spec.decimal());
    Set<Double> codes = new HashSet<>();
    for (String marker : markers) {
      List<Double> readings =
          marks.stream().map(m -> m.parse(marker)).filter(v -> v != null).distinct().toList();
      // A marker such as 9,999 has two readings, and so matches only as text.
      if (readings.size() == 1) {
        codes.add(readings.get(0) + 0.0);
      }
    }
    return new Missing(markers, codes);
  }

  boolean marks(String text) {
    boolean startsWithDigit = !text.isEmpty() && text.charAt(0) >= '0' && text.charAt(0) <= '9';
    return markers.contains(text)
        || (!startsWithDigit && USUAL.contains(text.toLowerCase(Locale.ROOT)));
  }

  /** The value if it can be used, else null. */
  @Nullable Double usable(double value) {
    // Adding zero turns -0.0 into 0.0.
    return Double.isFinite(value) && (codes.isEmpty() || !codes.contains(value + 0.0))
        ? value
        : null;
  }

  /** The number in a cell that a {@link NumberEvidence} has passed, or null if it is missing. */
  @Nullable Double read(@Nullable Object cell, DecimalMark mark) {
    if (cell instanceof JsonNumber number) {
      return number.text().endsWith("INF") ? null : usable(Double.parseDouble(number.text()));
    }
    String text = cell == null ? "" : Text.tidy(cell.toString());
    if (marks(text)) {
      return null;
    }
    Double value = mark.parse(text);
    if (value == null) {
      throw new BadInputException(
          "The input changed while it was read: " + Text.quote(text) + " is new. Run again.");
    }
    return usable(value);
  }
}
