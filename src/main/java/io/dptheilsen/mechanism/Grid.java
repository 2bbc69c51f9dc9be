package io.dptheilsen.mechanism;

/**
 * The public set of outputs: multiples of a power of two that R and theta alone decide. A uniform
 * double between two slopes would show them in its low bits.
 *
 * @param step between theta / 2^11 and theta / 2^10, unless doubles cannot hold such a grid up to R
 * @param inside the last index within R
 * @param covering the first index at or beyond R
 * @param widening theta in steps, rounded down, and at least 1
 */
public record Grid(double step, long inside, long covering, long widening) {
  private static final int STEPS_PER_WIDENING_LOG2 = 10;

  /** Leaves room for twice the widening beyond R among the whole numbers that a double holds. */
  private static final int STEPS_PER_RANGE_LOG2 = 50;

  public static Grid of(double halfRange, double widening) {
    int exponent =
        Math.max(
            exponentOf(widening) - STEPS_PER_WIDENING_LOG2,
            exponentOf(halfRange) - STEPS_PER_RANGE_LOG2);
    double step = Math.max(Double.MIN_VALUE, Math.scalb(1.0, exponent));
    return new Grid(
        step,
        (long) Math.floor(halfRange / step),
        (long) Math.ceil(halfRange / step),
        Math.max(1, (long) (widening / step)));
  }

  private static int exponentOf(double value) {
    return value < Double.MIN_NORMAL
        ? Math.getExponent(value * 0x1p54) - 54
        : Math.getExponent(value);
  }

  public double valueAt(long index) {
    return (double) index * step;
  }
}
