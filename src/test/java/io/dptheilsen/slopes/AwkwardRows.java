package io.dptheilsen.slopes;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** Synthetic rows of the kinds on which floating-point shortcuts go wrong. */
public final class AwkwardRows {
  private static final double[] EXTREMES = {
    0, -0.0, 1, Double.MIN_VALUE, 1e-308, 3e-308, 1e308, 1.1e308, Double.MAX_VALUE, 1 + 0x1p-52
  };

  private AwkwardRows() {}

  public static Rows of(long seed, int size) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] x = new double[size];
    double[] y = new double[size];
    DoubleSupplier xs = column(random);
    DoubleSupplier ys = column(random);
    double slope = new double[] {0, 0, 0, 0.5, 0.1, -2}[random.nextInt(6)];
    Arrays.setAll(x, i -> xs.getAsDouble());
    Arrays.setAll(y, i -> slope == 0 ? ys.getAsDouble() : slope * x[i] + 3);
    return Rows.of(x, y);
  }

  private static DoubleSupplier column(SplittableRandom random) {
    return switch (random.nextInt(6)) {
      case 0 -> random::nextGaussian;
      case 1 -> () -> random.nextInt(4);
      case 2 -> () -> 1.7e12 + random.nextInt(1000);
      case 3 -> () -> 0.1 * random.nextInt(10);
      case 4 -> () -> Math.scalb(random.nextGaussian(), random.nextInt(-1070, 1020));
      default -> () -> EXTREMES[random.nextInt(EXTREMES.length)] * (random.nextBoolean() ? 1 : -1);
    };
  }
}
