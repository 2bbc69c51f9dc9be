package io.dptheilsen.estimator;

import io.dptheilsen.mechanism.Grid;
import io.dptheilsen.mechanism.WideMechanism;
import io.dptheilsen.slopes.Rows;
import java.io.Serializable;
import java.util.random.RandomGenerator;

/**
 * The private Theil-Sen slope: a widened private median of the slopes between pairs of rows. Any
 * rows, or none, give a grid point in [-R, R].
 *
 * <p><b>Privacy.</b> eps-DP for a row changed, added or removed. A row is in at most k pairs, each
 * worth -1, 0 or 1 to T, so a change moves T / 2k by at most 1. An addition moves it by at most 3/4
 * for all pairs, where k grows too, and by at most 1 for matchings. With a public x, k comes from
 * the ties in x, and only a changed y is covered.
 */
public record DpSlope(double eps, SlopeRange range, PairDesign design) implements Serializable {
  public DpSlope {
    Checks.positive("eps", eps);
  }

  public double draw(Rows rows, RandomGenerator random) {
    Grid grid = range.grid();
    Pairing pairing = Pairing.of(rows, design, grid.step(), random);
    return grid.valueAt(pairing.sampler().draw(mechanism(rows, grid), random));
  }

  WideMechanism mechanism(Rows rows, Grid grid) {
    return WideMechanism.within(
        grid, 0, WideMechanism.rate(eps, Pairing.pairsPerRow(rows, design)));
  }
}
