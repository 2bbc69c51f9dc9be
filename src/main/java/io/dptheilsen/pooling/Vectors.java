package io.dptheilsen.pooling;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/** The few operations on plain arrays that the fit spends its time in. */
public final class Vectors {
  private Vectors() {}

  public static void addTo(double[] sum, double factor, double[] values) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Without the checks and the second pass of Commons Math's, which take most of its time. */
  public static double weightedMean(double[] values, double[] weights) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weights[i] * values[i];
      total += weights[i];
    }
    return sum / total;
  }

  /** Scales the masses, in place, to add up to 1. */
  public static double[] normalise(double[] masses) {
    double total = 0;
    for (double mass : masses) {
      total += mass;
    }
    for (int i = 0; i < masses.length; i++) {
      masses[i] /= total;
    }
    return masses;
  }

  /** Weights that add up to 1, from their logs. */
  public static double[] fromLogs(double[] logs) {
    double top = StatUtils.max(logs);
    return normalise(Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray());
  }

  public static double logOfSum(double[] logs) {
    double top = StatUtils.max(logs);
    return top + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - top)).sum());
  }

  /** The point with this much mass below it. Each mass is spread evenly between two edges. */
  public static double quantile(double[] edges, double[] masses, double level) {
    double rest = level;
    for (int i = 0; i < masses.length; i++) {
      if (rest < masses[i]) {
        return edges[i] + (edges[i + 1] - edges[i]) * rest / masses[i];
      }
      rest -= masses[i];
    }
    return edges[masses.length];
  }
}
