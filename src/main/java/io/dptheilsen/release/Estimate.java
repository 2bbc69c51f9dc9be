package io.dptheilsen.release;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One released group. A suppressed group has a key, and at most its noisy count. */
record Estimate(List<String> key, Map<Field, Number> values) {
  enum Field {
    SLOPE,
    LOWER,
    UPPER,
    INTERCEPT,
    PREDICTION,
    NOISY_COUNT;

    String column() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  boolean isSuppressed() {
    return !values.containsKey(Field.SLOPE);
  }
}
