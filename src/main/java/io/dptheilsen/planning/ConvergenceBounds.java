package io.dptheilsen.planning;

import static io.dptheilsen.slopes.NullLaw.normalScoreAbove;
import static java.lang.Math.PI;
import static java.lang.Math.log;
import static java.lang.Math.sqrt;

import io.dptheilsen.estimator.Checks;

/**
 * The five error bounds that Sarathy and Vadhan compare. Each holds with probability 1 - p, for
 * large n, when half of the rows lie at each end of a stretch of x of length {@code deltaX} and the
 * errors are normal with standard deviation {@code sigmaE}.
 */
public final class ConvergenceBounds {
  /** Theil-Sen's error over that of least squares, when the errors are normal. */
  private static final double PRICE_OF_RANKS = sqrt(PI / 3);

  private ConvergenceBounds() {}

  /** Least squares, not private. */
  public static double ols(double n, double sigmaE, double deltaX, double p) {
    check(n, sigmaE, deltaX, p);
    return samplingError(n, sigmaE, deltaX, p / 2);
  }

  /** Theil-Sen, not private. */
  public static double theilSen(double n, double sigmaE, double deltaX, double p) {
    check(n, sigmaE, deltaX, p);
    return PRICE_OF_RANKS * samplingError(n, sigmaE, deltaX, p / 4);
  }

  /**
   * DPSuffStats. Infinite where the paper gives no bound, because the noisy variance of x is too
   * likely to vanish: {@code p <= 3 exp(-eps n deltaX^2 / 12)}.
   *
   * @param inputRange the length of the range to which both x and y are clipped
   * @param slope the true slope
   */
  public static double dpSuffStats(
      double n,
      double eps,
      double inputRange,
      double slope,
      double sigmaE,
      double deltaX,
      double p) {
    check(n, sigmaE, deltaX, p);
    Checks.positive("eps", eps);
    Checks.positive("the input range", inputRange);
    Checks.finite("slope", slope);
    double signal = eps * n * deltaX * deltaX / 12;
    if (p <= 3 * Math.exp(-signal)) {
      return Double.POSITIVE_INFINITY;
    }
    double tau = Math.max(0, 1 - 1 / n) * inputRange * inputRange * log(3 / p) / signal;
    return samplingError(n, sigmaE, deltaX, p / 6) * (1 + tau) + tau * (1 + tau + Math.abs(slope));
  }

  /** DPOLSExp, as the paper prints it. */
  public static double dpOlsExp(
      double n, double eps, double halfRange, double sigmaE, double deltaX, double p) {
    check(n, sigmaE, deltaX, p);
    Checks.positive("eps", eps);
    Checks.positive("R", halfRange);
    double privacyError = sqrt(64 * halfRange * (3 * log(3) + log(2 / p)) / eps) / (n * deltaX);
    return samplingError(n, sigmaE, deltaX, p / 4) + privacyError;
  }

  /**
   * DPWideTS, which is {@code dp_theilsen} with public x, so that a row is in n / 2 pairs. With
   * private x it is in twice as many: pass half of eps.
   *
   * <p>The proof needs eps n well above {@code 8 ln(4R / (p theta))}, which is usually about 80.
   * Below that the formula still gives a number, and the real error can be several times as large.
   */
  public static double dpTheilSen(
      double n,
      double eps,
      double halfRange,
      double widening,
      double sigmaE,
      double deltaX,
      double p) {
    check(n, sigmaE, deltaX, p);
    Checks.positive("eps", eps);
    Checks.positive("R", halfRange);
    Checks.positive("theta", widening);
    Checks.require(widening < halfRange, "theta", "less than R = " + halfRange, widening);
    double logOdds = logOdds(halfRange, widening, p);
    double inRanks = normalScoreAbove(p / 8) / sqrt(n) + 4 * sqrt(3) * logOdds / (eps * n);
    return 2 * PRICE_OF_RANKS * (sigmaE / deltaX) * inRanks + widening;
  }

  /** ln(4R / (p theta)), in a form that cannot overflow. */
  static double logOdds(double halfRange, double widening, double p) {
    return log(4) + log(halfRange) - log(p) - log(widening);
  }

  private static double samplingError(double n, double sigmaE, double deltaX, double tail) {
    return 2 * (sigmaE / deltaX) * normalScoreAbove(tail) / sqrt(n);
  }

  private static void check(double n, double sigmaE, double deltaX, double p) {
    Checks.positive("n", n);
    Checks.positive("sigma_e", sigmaE);
    Checks.positive("delta_x", deltaX);
    Checks.fraction("p", p);
  }
}
