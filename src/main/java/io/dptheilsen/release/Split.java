package io.dptheilsen.release;

import io.dptheilsen.estimator.Checks;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * The eps of a release, in decimal parts that add up to it exactly. After the count's share, each
 * draw gets the same: one for the slope, two for the interval, one for the prediction.
 *
 * @param rowsPerPerson the most rows that one protected unit has, over all groups
 */
record Split(Map<Part, BigDecimal> parts, long rowsPerPerson) {
  enum Part {
    SLOPE,
    INTERVAL,
    PREDICTION,
    COUNT
  }

  private static final double COUNT_SHARE = 0.2;
  private static final MathContext READABLE = new MathContext(6, RoundingMode.DOWN);

  static Split of(Settings settings, long rowsPerPerson) {
    Map<Part, BigDecimal> parts = new EnumMap<>(Part.class);
    BigDecimal rest = BigDecimal.valueOf(settings.eps);
    if (settings.needsCount()) {
      double share = Objects.requireNonNullElse(settings.countShare, COUNT_SHARE);
      BigDecimal count = rest.multiply(BigDecimal.valueOf(share));
      parts.put(Part.COUNT, count);
      rest = rest.subtract(count);
    }
    int draws = 1 + (settings.alpha == null ? 0 : 2) + (settings.at == null ? 0 : 1);
    BigDecimal each = rest.divide(BigDecimal.valueOf(draws), READABLE);
    if (settings.alpha != null) {
      parts.put(Part.INTERVAL, each.add(each));
    }
    if (settings.at != null) {
      parts.put(Part.PREDICTION, each);
    }
    parts.put(Part.SLOPE, rest.subtract(each.multiply(BigDecimal.valueOf(draws - 1))));
    return new Split(parts, rowsPerPerson);
  }

  double whole(Part part) {
    return roundedDown(Objects.requireNonNull(parts.get(part)), 1);
  }

  /** What a call may spend on one row, so that all of a person's rows stay within the part. */
  double perRow(Part part) {
    return roundedDown(Objects.requireNonNull(parts.get(part)), rowsPerPerson);
  }

  private static double roundedDown(BigDecimal eps, long divisor) {
    BigDecimal by = BigDecimal.valueOf(divisor);
    double share = eps.doubleValue() / (double) divisor;
    while (new BigDecimal(share).multiply(by).compareTo(eps) > 0) {
      share = Math.nextDown(share);
    }
    return Checks.positive("each part of eps", share);
  }
}
