package io.dptheilsen.planning;

import static java.lang.Math.exp;
import static java.lang.Math.log;

import io.dptheilsen.estimator.Checks;

/** Sarathy and Vadhan's rule for the widening. */
public final class Theta {
  /** With few rows or little eps the rule passes R, where no draw is defined. */
  private static final double LARGEST_SHARE_OF_RANGE = 0.5;

  /** With nearly exact data the rule underflows; this keeps it far above a double's rounding. */
  private static final double SMALLEST_SHARE_OF_RANGE = 0x1p-30;

  private Theta() {}

  /**
   * The larger of {@code u ln(R / (p u))} and {@code (R / p) exp(-eps n)}, where {@code u = sigmaE
   * / (eps n deltaX)}, kept within [R / 2^30, R / 2]. The logarithm counts as at least 1, so that
   * noisier data never gets a smaller theta.
   *
   * <p>Theta shapes the released value, so every argument must be a public guess, never a figure
   * taken from the private rows.
   *
   * @param n the rows in a typical group
   * @param sigmaE the standard deviation of y around the line
   * @param deltaX the length of the stretch that x covers
   * @param p the chance with which the error may pass its bound, such as 0.05
   */
  public static double suggest(
      double n, double eps, double halfRange, double sigmaE, double deltaX, double p) {
    Checks.positive("n", n);
    Checks.positive("eps", eps);
    Checks.positive("R", halfRange);
    Checks.positive("sigma_e", sigmaE);
    Checks.positive("delta_x", deltaX);
    Checks.fraction("p", p);
    // In logarithms and as shares of R, so that no product of extreme arguments overflows.
    double logU = log(sigmaE) - log(eps) - log(n) - log(deltaX) - log(halfRange);
    double forSpreadSlopes = exp(logU) * Math.max(1, -logU - log(p));
    double forEqualSlopes = exp(-eps * n - log(p));
    double share = Math.max(SMALLEST_SHARE_OF_RANGE, Math.max(forSpreadSlopes, forEqualSlopes));
    return Math.max(Double.MIN_VALUE, halfRange * Math.min(LARGEST_SHARE_OF_RANGE, share));
  }
}
