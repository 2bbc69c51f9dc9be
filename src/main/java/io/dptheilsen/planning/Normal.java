package io.dptheilsen.planning;

import org.apache.commons.math3.distribution.NormalDistribution;

/** The standard normal law. */
final class Normal {
  private static final NormalDistribution STANDARD = new NormalDistribution(null, 0, 1);

  /** Below this, Commons Math's inverse loses its digits, and then returns infinity. */
  private static final double FAR_TAIL = 1e-12;

  private Normal() {}

  /** The point with {@code tail} of the law above it; in the far tail, an upper bound on it. */
  static double upperQuantile(double tail) {
    return tail < FAR_TAIL
        ? Math.sqrt(-2 * Math.log(tail))
        : -STANDARD.inverseCumulativeProbability(tail);
  }
}
