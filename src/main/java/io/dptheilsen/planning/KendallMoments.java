package io.dptheilsen.planning;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.Checks;
import java.util.Arrays;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.stat.StatUtils;

/** The mean and variance of T at a distance z above the true slope, for fixed x. */
final class KendallMoments {
  /** More values of x are pooled with their neighbours, as the cost grows with their square. */
  private static final int MOST_LEVELS = 24;

  /** Averages over an error are taken at this many evenly spaced quantiles. */
  private static final int NODES = 64;

  record At(double mean, double variance) {}

  private final RealDistribution errors;
  private final double[] nodes;
  private final double[] levels;
  private final double[] counts;
  private final int smallestTie;

  KendallMoments(double[] x, RealDistribution errors) {
    NavigableMap<Double, Integer> ties = ties(x);
    if (ties.size() < 2) {
      throw new BadInputException("x must hold at least two different values.");
    }
    smallestTie = Collections.min(ties.values());
    if (ties.size() > MOST_LEVELS) {
      ties = ties(pooled(x));
    }
    levels = ties.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    counts = ties.values().stream().mapToDouble(Integer::doubleValue).toArray();
    this.errors = errors;
    nodes =
        IntStream.range(0, NODES)
            .mapToDouble(node -> errors.inverseCumulativeProbability((node + 0.5) / NODES))
            .toArray();
  }

  int smallestTie() {
    return smallestTie;
  }

  /** The pairs with distinct x, which is the most that T can be. */
  double pairs() {
    return (Math.pow(StatUtils.sum(counts), 2) - StatUtils.sumSq(counts)) / 2;
  }

  /** A slope of the natural size: the errors' interquartile range over the span of x. */
  double unit() {
    return (nodes[3 * NODES / 4] - nodes[NODES / 4]) / (levels[levels.length - 1] - levels[0]);
  }

  /**
   * Hoeffding's decomposition, which is exact for pairs: what each row's error explains alone, plus
   * what is left in each pair.
   */
  At at(double z) {
    double mean = 0;
    double variance = 0;
    for (int row = 0; row < levels.length; row++) {
      double[] allSigns = new double[NODES];
      for (int other = 0; other < levels.length; other++) {
        if (other == row) {
          continue;
        }
        double run = levels[other] - levels[row];
        double[] sign = new double[NODES];
        for (int node = 0; node < NODES; node++) {
          // The pair's expected sign, given this row's error.
          double below = errors.cumulativeProbability(nodes[node] + z * run);
          sign[node] = Math.signum(run) * (1 - 2 * below);
          allSigns[node] += counts[other] * sign[node];
        }
        // Each pair is met twice, once from either row.
        double pairs = counts[row] * counts[other];
        double meanSign = StatUtils.mean(sign);
        mean += pairs * meanSign / 2;
        variance += pairs * ((1 - meanSign * meanSign) / 2 - StatUtils.populationVariance(sign));
      }
      variance += counts[row] * StatUtils.populationVariance(allSigns);
    }
    return new At(mean, Math.max(0, variance));
  }

  private static NavigableMap<Double, Integer> ties(double[] x) {
    NavigableMap<Double, Integer> ties = new TreeMap<>();
    for (double value : x) {
      ties.merge(Checks.finite("x", value) + 0.0, 1, Integer::sum); // -0.0 + 0.0 is 0.0.
    }
    return ties;
  }

  private static double[] pooled(double[] x) {
    double[] sorted = Arrays.stream(x).sorted().toArray();
    for (long level = 0; level < MOST_LEVELS; level++) {
      int from = (int) (level * x.length / MOST_LEVELS);
      int to = (int) ((level + 1) * x.length / MOST_LEVELS);
      Arrays.fill(sorted, from, to, StatUtils.mean(sorted, from, to - from));
    }
    return sorted;
  }
}
