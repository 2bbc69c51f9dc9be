package io.dptheilsen.slopes;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The slopes of all pairs of rows with distinct x, counted exactly and never listed: O(n log n)
 * time for a count, and O(n) memory. For one thread at a time.
 */
public final class AllPairs {
  private final double[] x;
  private final double[] y;
  private final InversionSorter sorter;
  private final long count;

  public AllPairs(Rows rows) {
    x = rows.x;
    y = rows.y;
    sorter = new InversionSorter(x.length);
    long pairs = 0;
    int smaller = 0;
    for (int i = 1; i < x.length; i++) {
      smaller = x[i] == x[i - 1] ? smaller : i;
      pairs += smaller;
    }
    count = pairs;
  }

  public long count() {
    return count;
  }

  /** T on the multiples of a power of two. */
  public Curve curve(double step) {
    return index -> (double) (count - 2 * countBelow((double) index * step));
  }

  /** With the rows in order of x, a slope is below r just when its residuals are out of order. */
  public long countBelow(double r) {
    if (Double.isInfinite(r)) {
      return r > 0 ? count : 0;
    }
    for (int i = 0; i < x.length; i++) {
      sorter.set(i, Math.fma(-r, x[i], y[i]));
    }
    return sorter.sort((a, b) -> isGreater(a, b, r));
  }

  /**
   * The slope of a rank from 1 to {@link #count}, or one that no double separates from it, to 34
   * digits. Bisects the doubles until the slope stands alone, and then finds its pair of rows.
   */
  public BigDecimal select(long rank) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    long belowLow = 0;
    long belowHigh = count;
    while (Math.nextUp(low) < high && (belowHigh - belowLow > 1 || Double.isInfinite(low))) {
      double middle = halfwayInOrder(low, high);
      long below = countBelow(middle);
      if (below < rank) {
        low = middle;
        belowLow = below;
      } else {
        high = middle;
        belowHigh = below;
      }
    }
    return slopeWithin(low, high);
  }

  private static double halfwayInOrder(double low, double high) {
    if (low < 0 && high > 0) {
      return 0;
    }
    long bits =
        (Double.doubleToLongBits(Math.abs(low)) + Double.doubleToLongBits(Math.abs(high))) >>> 1;
    return high > 0 ? Double.longBitsToDouble(bits) : -Double.longBitsToDouble(bits);
  }

  /** Some two neighbours in the order at {@code low} have changed places by {@code high}. */
  private BigDecimal slopeWithin(double low, double high) {
    boolean inOrderOfX = Double.isInfinite(low);
    if (!inOrderOfX) {
      countBelow(low);
    }
    for (int i = 1; ; i++) {
      int a = inOrderOfX ? i - 1 : sorter.rowAt(i - 1);
      int b = inOrderOfX ? i : sorter.rowAt(i);
      if (isGreater(a, b, high)) {
        return Residuals.difference(y[b], y[a])
            .divide(Residuals.difference(x[b], x[a]), MathContext.DECIMAL128);
      }
    }
  }

  private boolean isGreater(int a, int b, double r) {
    return Residuals.isGreater(x[a], y[a], x[b], y[b], r);
  }
}
