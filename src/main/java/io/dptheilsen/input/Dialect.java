package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;

/**
 * The characters that divide a line into cells.
 *
 * @param escape makes a quote within quotes literal, as doubling it always does
 */
record Dialect(int delimiter, int quote, int escape) implements Serializable {
  /** Neither a byte nor the end of the file. */
  static final int NONE = -2;

  static final Set<String> OPTIONS = Set.of("quote", "escape");
  static final Dialect WHOLE_LINES = new Dialect(NONE, NONE, NONE);

  static Dialect of(char delimiter, Map<String, String> options) {
    for (String key : options.keySet()) {
      if (!OPTIONS.contains(key)) {
        throw new BadInputException(
            "For CSV, --option takes quote and escape, not "
                + Text.quote(key)
                + ". See --delimiter, --encoding, --header-line and --missing for the rest.");
      }
    }
    int quote = character("quote", options.getOrDefault("quote", "\""));
    int escape = character("escape", options.getOrDefault("escape", ""));
    return new Dialect(delimiter, quote, escape == quote ? NONE : escape);
  }

  private static int character(String key, String value) {
    if (!value.matches("\\p{Punct}?")) {
      throw new BadInputException(
          Text.format(
              "--option %s must be one punctuation mark or empty, but is %s.",
              key, Text.quote(value)));
    }
    return value.isEmpty() ? NONE : value.charAt(0);
  }
}
