package io.dptheilsen.release;

import io.dptheilsen.BadInputException;
import io.dptheilsen.random.DiscreteLaplace;
import java.math.BigInteger;
import java.util.random.RandomGenerator;

/**
 * The number of a group's usable rows, with whole-number noise.
 *
 * <p><b>Privacy.</b> A person moves at most {@code maxGroups} counts, each by at most {@code
 * maxRows}, so noise with P(z) proportional to q^|z|, q = exp(-eps / (maxRows maxGroups)), makes
 * all the counts together eps-DP.
 */
record NoisyCount(double eps, int maxRows, int maxGroups) {
  private static final BigInteger LARGEST = BigInteger.valueOf(Long.MAX_VALUE);

  /** Far above the rounding of a few logarithms, and far below one step of the threshold. */
  private static final double ROUNDING_MARGIN = 1e-12;

  long draw(long count, RandomGenerator random) {
    return DiscreteLaplace.draw(random, eps, (long) maxRows * maxGroups)
        .add(BigInteger.valueOf(count))
        .max(BigInteger.ZERO)
        .min(LARGEST)
        .longValueExact();
  }

  /**
   * The least noisy count at which a group may be shown, so that with probability 1 - delta none is
   * shown that consists of one person alone. Such a group counts at most {@code maxRows}, there are
   * at most {@code maxGroups} of them, and the noise reaches m with probability q^m / (1 + q).
   */
  long threshold(double delta) {
    double rate = eps / maxRows / maxGroups;
    double perGroup = -Math.expm1(Math.log1p(-delta) / maxGroups);
    double logTail = -Math.log(perGroup) * (1 + ROUNDING_MARGIN) - Math.log1p(Math.exp(-rate));
    double noise = Math.max(0, Math.ceil(logTail / rate));
    if (!(noise < 0x1p52)) {
      throw new BadInputException(
          "No group could be selected at this eps and delta. Raise --eps or --delta.");
    }
    return maxRows + (long) noise;
  }
}
