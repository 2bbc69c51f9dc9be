package io.dptheilsen.estimator;

import io.dptheilsen.BadInputException;
import java.util.Locale;

/** How far from the median the two ends of a private interval are aimed. */
public enum IntervalMethod {
  /** The paper's union bound over sampling error and privacy noise. */
  UNION,
  /** A bound on the two errors together, under the null law of T. The default. */
  TIGHT,
  /** The narrowest. Its privacy is proved; its coverage is shown by simulation only. */
  CALIBRATED;

  public static IntervalMethod named(String text) {
    for (IntervalMethod method : values()) {
      if (method.name().equalsIgnoreCase(text)) {
        return method;
      }
    }
    throw new BadInputException(
        "Unknown method '" + text + "'. The methods are: union, tight, calibrated.");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
