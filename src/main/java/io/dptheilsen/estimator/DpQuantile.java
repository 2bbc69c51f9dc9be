package io.dptheilsen.estimator;

import io.dptheilsen.mechanism.Grid;
import io.dptheilsen.mechanism.ListedSampler;
import io.dptheilsen.mechanism.WideMechanism;
import io.dptheilsen.slopes.ListedSlopes;
import java.io.Serializable;
import java.util.random.RandomGenerator;

/**
 * The widened private quantile of finite values, in [-R, R].
 *
 * <p><b>Privacy.</b> eps-DP for a value changed, added or removed. A change moves T by at most 2.
 * An addition moves T by 1 and the target n (1 - 2q) by at most 1. So k = 1.
 */
public record DpQuantile(double q, double eps, SlopeRange range) implements Serializable {
  public DpQuantile {
    Checks.require(q >= 0 && q <= 1, "q", "from 0 to 1", q);
    Checks.positive("eps", eps);
  }

  public double draw(double[] values, RandomGenerator random) {
    Grid grid = range.grid();
    ListedSampler sampler = new ListedSampler(ListedSlopes.ofValues(values, grid.step()));
    return grid.valueAt(sampler.draw(mechanism(values.length), random));
  }

  WideMechanism mechanism(int count) {
    return WideMechanism.within(range.grid(), count * (1 - 2 * q), WideMechanism.rate(eps, 1));
  }
}
