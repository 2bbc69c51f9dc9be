package io.dptheilsen.spark;

import java.util.List;
import java.util.Map;

/**
 * The private Theil-Sen slope as a plain Spark {@code Aggregator}, which needs no registration.
 *
 * <pre>{@code
 * DpTheilSenAggregator slope = new DpTheilSenAggregator(4, 2, 0.01);
 * rows.groupBy("tract").agg(functions.udaf(slope, slope.inputEncoder()).apply(col("x"), col("y")));
 * }</pre>
 *
 * <p><b>Privacy.</b> Each time Spark evaluates it is a fresh draw that costs eps again, and nothing
 * keeps it out of a window or a rollup. Collect or write the result once, or use {@link
 * io.dptheilsen.DpTheilSen}, which sees to both.
 */
public final class DpTheilSenAggregator extends CallAggregator<Double> {
  private static final long serialVersionUID = 1L;

  /** Takes the columns (x, y). {@code halfRange} is R and {@code widening} is theta. */
  public DpTheilSenAggregator(double eps, double halfRange, double widening) {
    super(Call.of(SqlFunction.DP_THEILSEN, List.of(eps, halfRange, widening), Map.of()));
  }

  /** Takes the columns (x, y, eps, R, theta). With no row at all to carry them, it gives NULL. */
  public DpTheilSenAggregator() {
    super(SqlFunction.DP_THEILSEN, false);
  }
}
