package io.dptheilsen.bench.speed;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The method as the paper writes it: list the slopes, sort them, one Gumbel draw an interval. */
final class Textbook {
  private Textbook() {}

  static double slope(
      double[] x, double[] y, double eps, double halfRange, double theta, RandomGenerator random) {
    double[] slopes = new double[x.length * (x.length - 1) / 2];
    int count = 0;
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < i; j++) {
        if (x[i] != x[j]) {
          slopes[count++] = (y[i] - y[j]) / (x[i] - x[j]);
        }
      }
    }
    Arrays.sort(slopes, 0, count);
    double rate = eps / Math.max(1, x.length - 1) / 2;
    double bestScore = Double.NEGATIVE_INFINITY;
    double bestLeft = 0;
    double bestRight = 0;
    double left = -halfRange;
    for (int i = 0; i <= count; i++) {
      double widened = i == count ? halfRange : slopes[i] + (i < count / 2 ? -theta : theta);
      double right = Math.max(-halfRange, Math.min(halfRange, widened));
      if (right > left) {
        double gumbel = -Math.log(-Math.log(random.nextDouble()));
        double score = Math.log(right - left) - rate * Math.abs(i - count / 2) + gumbel;
        if (score > bestScore) {
          bestScore = score;
          bestLeft = left;
          bestRight = right;
        }
      }
      left = right;
    }
    return random.nextDouble(bestLeft, bestRight);
  }
}
