package io.dptheilsen.estimator;

import io.dptheilsen.mechanism.Grid;
import io.dptheilsen.mechanism.WideMechanism;
import io.dptheilsen.slopes.Rows;
import java.io.Serializable;
import java.util.random.RandomGenerator;

/**
 * A private confidence interval for the slope, within [-R, R]. Rows that say little give the whole
 * range.
 *
 * <p><b>Privacy.</b> Two draws at eps / 2, under the neighbours of {@link DpSlope}. The signs given
 * to tied pairs keep each pair worth at most 1, and {@link Targets} keeps the target from moving by
 * more than an added row leaves to spare.
 */
public record DpInterval(
    double eps, SlopeRange range, double alpha, IntervalMethod method, PairDesign design)
    implements Serializable {

  // Below these a target would outgrow the accuracy that the privacy proof needs of it.
  private static final double LEAST_EPS = 1e-7;
  private static final double LEAST_ALPHA = 1e-15;

  static final int LOWER = -1;
  static final int UPPER = 1;

  public DpInterval {
    Checks.positive("eps", eps);
    Checks.fraction("alpha", alpha);
  }

  public Interval draw(Rows rows, RandomGenerator random) {
    if (eps < LEAST_EPS || alpha < LEAST_ALPHA) {
      return new Interval(-range.halfRange(), range.halfRange());
    }
    Grid grid = range.grid();
    Pairing pairing = Pairing.of(rows, design, grid.step(), random);
    long tieSigns = pairing.tieSigns().getAsLong();
    long lower = pairing.sampler().draw(mechanism(rows, LOWER, tieSigns), random) - grid.widening();
    long upper = pairing.sampler().draw(mechanism(rows, UPPER, tieSigns), random) + grid.widening();
    return new Interval(
        range.clip(grid.valueAt(Math.min(lower, upper))),
        range.clip(grid.valueAt(Math.max(lower, upper))));
  }

  WideMechanism mechanism(Rows rows, int side, long tieSigns) {
    int pairsPerRow = Pairing.pairsPerRow(rows, design);
    double target = 2.0 * pairsPerRow * Targets.of(rule(), design, rows);
    WideMechanism mechanism =
        WideMechanism.extended(
            range.grid(),
            -side * target - (double) tieSigns,
            WideMechanism.rate(eps / 2, pairsPerRow));
    return method == IntervalMethod.CALIBRATED ? mechanism.withAtom(side, 2 / alpha) : mechanism;
  }

  TargetRule rule() {
    Grid grid = range.grid();
    double odds = (double) grid.covering() / (double) grid.widening();
    return new TargetRule(method, alpha, 2 * WideMechanism.rate(eps / 2, 1), odds);
  }
}
