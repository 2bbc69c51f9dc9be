package io.dptheilsen.planning;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** Internal. One figure from each of many trials, of which there is at least one. */
public final class Sample {
  private final double[] sorted;

  public Sample(double[] values) {
    sorted = values.clone();
    Arrays.sort(sorted);
  }

  /** Runs the trials on all cores. Each has its own generator, so the seed fixes the result. */
  public static Sample simulate(int trials, long seed, ToDoubleFunction<RandomGenerator> trial) {
    long[] seeds = new SplittableRandom(seed).longs(trials).toArray();
    return new Sample(
        Arrays.stream(seeds)
            .parallel()
            .mapToDouble(own -> trial.applyAsDouble(new SplittableRandom(own)))
            .toArray());
  }

  /** The least value with a share q of the trials at or below it. Infinite values are fine. */
  public double quantile(double q) {
    return sorted[Math.max(0, (int) Math.ceil(q * sorted.length) - 1)];
  }

  public double median() {
    return quantile(0.5);
  }

  public double share(DoublePredicate holds) {
    return (double) Arrays.stream(sorted).filter(holds).count() / sorted.length;
  }
}
