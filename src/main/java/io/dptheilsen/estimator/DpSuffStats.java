package io.dptheilsen.estimator;

import io.dptheilsen.random.DiscreteLaplace;
import io.dptheilsen.slopes.Rows;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/**
 * A baseline: the least-squares slope as noisy ncov over noisy nvar. Empty when the noisy nvar is
 * not positive.
 *
 * <p><b>Privacy.</b> eps-DP for a usable row changed into another, and not for one added or
 * removed, because the noise depends on n. A change moves each statistic by at most 1 - 1/n, and
 * each gets discrete Laplace noise at eps / 2.
 */
public record DpSuffStats(double eps, Bounds xBounds, Bounds yBounds) implements Serializable {
  public DpSuffStats {
    Checks.positive("eps", eps);
    Moments.slopeUnit(xBounds, yBounds);
  }

  public OptionalDouble draw(Rows rows, RandomGenerator random) {
    Moments moments = Moments.of(rows, xBounds, yBounds);
    BigDecimal ncov = noisy(moments.ncov(), rows.size(), random);
    BigDecimal nvar = noisy(moments.nvar(), rows.size(), random);
    if (nvar.signum() <= 0) {
      return OptionalDouble.empty();
    }
    double scaled = ncov.divide(nvar, MathContext.DECIMAL64).doubleValue();
    return OptionalDouble.of(scaled * Moments.slopeUnit(xBounds, yBounds));
  }

  /** One unit more for the rounding. Below two rows the noise stays that of two, and not none. */
  static long sensitivity(int rows) {
    return Moments.UNITS - Moments.UNITS / Math.max(2, rows) + 1;
  }

  private BigDecimal noisy(long statistic, int rows, RandomGenerator random) {
    BigInteger noise = DiscreteLaplace.draw(random, eps, 2 * sensitivity(rows));
    return new BigDecimal(noise.add(BigInteger.valueOf(statistic)));
  }
}
