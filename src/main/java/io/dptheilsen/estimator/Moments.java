package io.dptheilsen.estimator;

import io.dptheilsen.slopes.Rows;
import java.math.BigInteger;

/**
 * n times the covariance of x and y, and n times the variance of x, after both are clipped and
 * scaled to [0, 1]. They are whole numbers of {@link #UNITS}, rounded once from exact sums.
 */
record Moments(long ncov, long nvar) {
  /** Levels for a scaled value: as many as keep a sum of products over the most rows in a long. */
  private static final long LEVELS = 1L << 19;

  static final long UNITS = LEVELS * LEVELS;

  static Moments of(Rows rows, Bounds xBounds, Bounds yBounds) {
    long sumX = 0;
    long sumY = 0;
    long sumXx = 0;
    long sumXy = 0;
    for (int i = 0; i < rows.size(); i++) {
      long x = Math.round(xBounds.scale(rows.x(i)) * (double) LEVELS);
      long y = Math.round(yBounds.scale(rows.y(i)) * (double) LEVELS);
      sumX += x;
      sumY += y;
      sumXx += x * x;
      sumXy += x * y;
    }
    return new Moments(
        sumXy - meanProduct(sumX, sumY, rows.size()), sumXx - meanProduct(sumX, sumX, rows.size()));
  }

  private static long meanProduct(long a, long b, int rows) {
    return BigInteger.valueOf(a)
        .multiply(BigInteger.valueOf(b))
        .divide(BigInteger.valueOf(Math.max(1, rows)))
        .longValueExact();
  }

  /** What a slope of 1 between the scaled values is, in the units of the data. */
  static double slopeUnit(Bounds xBounds, Bounds yBounds) {
    return Checks.positive(
        "(y_max - y_min) / (x_max - x_min)", yBounds.halfWidth() / xBounds.halfWidth());
  }
}
