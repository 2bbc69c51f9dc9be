package io.dptheilsen.estimator;

import io.dptheilsen.slopes.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A private line: the slope b, then the prediction at x0 as a private median of y - b (x - x0).
 *
 * <p><b>Privacy.</b> The slope spends its share of eps and the median the rest. Once b is out, each
 * row gives the median one value that no other row affects. The intercept follows from the two.
 */
public record DpLine(
    double eps, SlopeRange range, double x0, Bounds yBounds, double slopeShare, PairDesign design)
    implements Serializable {

  public DpLine {
    Checks.positive("eps", eps);
    Checks.finite("x0", x0);
    Checks.fraction("slope_share", slopeShare);
    Checks.positive("eps times slope_share", eps * slopeShare);
    Checks.positive("eps times (1 - slope_share)", eps - eps * slopeShare);
  }

  public Line draw(Rows rows, RandomGenerator random) {
    double slope = slope().draw(rows, random);
    double scaled = median().draw(carriedToX0(rows, slope), random);
    double prediction = yBounds.clip(yBounds.centre() + scaled * yBounds.halfWidth());
    return new Line(slope, Math.fma(-slope, x0, prediction), prediction);
  }

  DpSlope slope() {
    return new DpSlope(eps * slopeShare, range, design);
  }

  /** Drawn on [-1, 1], and widened by the same part of its range as the slope is. */
  DpQuantile median() {
    double widening = Math.max(Double.MIN_NORMAL, range.widening() / range.halfRange());
    return new DpQuantile(0.5, eps - eps * slopeShare, new SlopeRange(1, widening));
  }

  /** Each y, carried along the slope to x0, on the scale from -1 to 1. */
  double[] carriedToX0(Rows rows, double slope) {
    double[] values = new double[rows.size()];
    // In halves, so that the distance is finite and no product is NaN.
    Arrays.setAll(
        values,
        i -> 2 * yBounds.scale(2 * Math.fma(-slope, rows.x(i) / 2 - x0 / 2, rows.y(i) / 2)) - 1);
    return values;
  }
}
