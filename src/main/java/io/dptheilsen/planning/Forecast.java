package io.dptheilsen.planning;

import io.dptheilsen.estimator.DpInterval;
import io.dptheilsen.estimator.DpSlope;
import io.dptheilsen.estimator.Interval;
import io.dptheilsen.estimator.IntervalMethod;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.estimator.SlopeRange;
import io.dptheilsen.estimator.TheilSen;
import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;

/**
 * Internal. What groups of n rows from a model would give, by the bounds and by running the real
 * estimators on {@code trials} synthetic groups. Every eps is tried on the same groups.
 */
public record Forecast(Model model, int n, PairDesign design, int trials) {
  /** The most eps that a search considers; it protects nobody long before. */
  public static final int MOST_EPS = 100;

  private static final long SEED = 1;

  /** A median settles sooner than a high quantile does, and an interval costs two draws. */
  private static final int TRIALS_PER_INTERVAL = 5;

  /** The distances of the private slope from the true one. */
  public Sample errors(double eps, SlopeRange range) {
    DpSlope slope = new DpSlope(eps, range, design);
    return Sample.simulate(
        trials,
        SEED,
        random -> Math.abs(slope.draw(model.sample(n, random), random) - model.slope()));
  }

  public Sample errorsWithoutPrivacy() {
    return Sample.simulate(
        trials,
        SEED,
        random ->
            Math.abs(
                TheilSen.slope(model.sample(n, random)).orElse(Double.POSITIVE_INFINITY)
                    - model.slope()));
  }

  public double medianWidth(double eps, SlopeRange range, double alpha, IntervalMethod method) {
    DpInterval interval = new DpInterval(eps, range, alpha, method, design);
    return Sample.simulate(
            intervalTrials(), SEED, random -> width(interval.draw(model.sample(n, random), random)))
        .median();
  }

  public double medianWidthWithoutPrivacy(double alpha) {
    return Sample.simulate(
            intervalTrials(),
            SEED,
            random ->
                TheilSen.interval(model.sample(n, random), alpha)
                    .map(Forecast::width)
                    .orElse(Double.POSITIVE_INFINITY))
        .median();
  }

  /** The closed form, which takes x to be at two endpoints whatever the model says. */
  public double papersBound(double eps, SlopeRange range, double p) {
    if (design.rounds() > 0) {
      return Double.NaN;
    }
    // It counts n / 2 pairs for a row. Any other x, or a private one, has twice as many.
    boolean halfThePairs = design.protectsOnlyY() && model.xDesign() == Model.XDesign.ENDPOINTS;
    return ConvergenceBounds.dpTheilSen(
        n,
        halfThePairs ? eps : eps / 2,
        range.halfRange(),
        range.widening(),
        model.sigmaE(),
        model.deltaX(),
        p);
  }

  /** Like {@link #papersBound}, NaN for matchings, which neither bound covers. */
  public double generalBound(double eps, SlopeRange range, double p) {
    if (design.rounds() > 0) {
      return Double.NaN;
    }
    double[] x = model.typicalX(n);
    GeneralBound bound =
        design.protectsOnlyY()
            ? GeneralBound.forPublicX(x, model.errorDistribution())
            : GeneralBound.forPrivateX(x, model.errorDistribution());
    return bound.error(eps, range.halfRange(), range.widening(), p);
  }

  /** The least eps of two significant digits, from 0.001 to {@link #MOST_EPS}, that is enough. */
  public static OptionalDouble leastEps(DoublePredicate isEnough) {
    if (!isEnough.test(MOST_EPS)) {
      return OptionalDouble.empty();
    }
    int tooLittle = -1;
    int enough = 5 * 90; // Five powers of ten, each with the digits 10 to 99.
    while (enough - tooLittle > 1) {
      int middle = (tooLittle + enough) / 2;
      if (isEnough.test(epsAt(middle))) {
        enough = middle;
      } else {
        tooLittle = middle;
      }
    }
    return OptionalDouble.of(epsAt(enough));
  }

  private static double epsAt(int step) {
    return BigDecimal.valueOf(10L + step % 90, 4 - step / 90).doubleValue();
  }

  private int intervalTrials() {
    return Math.max(1, trials / TRIALS_PER_INTERVAL);
  }

  private static double width(Interval interval) {
    return interval.upper() - interval.lower();
  }
}
