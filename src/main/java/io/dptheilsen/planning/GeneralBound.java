package io.dptheilsen.planning;

import static io.dptheilsen.slopes.NullLaw.normalScoreAbove;

import io.dptheilsen.estimator.Checks;
import io.dptheilsen.estimator.SlopeRange;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.distribution.RealDistribution;

/**
 * Sarathy and Vadhan's error bound for the all-pairs slope, for any x and any continuous, symmetric
 * law of the errors. It is z + theta, where z is the distance from the true slope at which
 *
 * <pre>-E[T] = 4k ln(4R / (p theta)) / eps + Phi^-1(1 - p/4) sd(T)</pre>
 *
 * <p>The theorem also has a Berry-Esseen term, c / (n^2 sd^3), whose constant c it does not give.
 * That term is dropped, so the result is a normal approximation and not a guarantee for small n.
 */
public final class GeneralBound {
  private static final double RELATIVE_ACCURACY = 1e-4;

  /** In units of the errors' spread over that of x. Further out, no bound is of any use. */
  private static final double FURTHEST = 1e9;

  private final KendallMoments moments;
  private final int pairsPerRow;

  private GeneralBound(KendallMoments moments, int pairsPerRow) {
    this.moments = moments;
    this.pairsPerRow = pairsPerRow;
  }

  /** For the default design, which protects x too. The x given here is a public guess. */
  public static GeneralBound forPrivateX(double[] x, RealDistribution errors) {
    return new GeneralBound(new KendallMoments(x, errors), x.length - 1);
  }

  /** For {@code x = public}, where rows that share an x form no pair. */
  public static GeneralBound forPublicX(double[] x, RealDistribution errors) {
    KendallMoments moments = new KendallMoments(x, errors);
    return new GeneralBound(moments, x.length - moments.smallestTie());
  }

  /** The error that is passed with probability at most p; infinite where eps n is too small. */
  public double error(double eps, double halfRange, double widening, double p) {
    SlopeRange range = new SlopeRange(halfRange, widening);
    Checks.positive("eps", eps);
    Checks.fraction("p", p);
    double logOdds = ConvergenceBounds.logOdds(range.halfRange(), range.widening(), p);
    double privacyMargin = 4.0 * pairsPerRow * logOdds / eps;
    if (privacyMargin >= moments.pairs() || !Double.isFinite(moments.unit())) {
      return Double.POSITIVE_INFINITY;
    }
    double score = normalScoreAbove(p / 4);
    UnivariateFunction slack =
        distance -> {
          KendallMoments.At t = moments.at(distance * moments.unit());
          return -t.mean() - privacyMargin - score * Math.sqrt(t.variance());
        };
    for (double far = 1; far < FURTHEST; far *= 4) {
      if (slack.value(far) > 0) {
        double distance = new BrentSolver(RELATIVE_ACCURACY, 1e-12, 0).solve(200, slack, 0, far);
        return distance * moments.unit() + range.widening();
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
