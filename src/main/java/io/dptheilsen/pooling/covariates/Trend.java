package io.dptheilsen.pooling.covariates;

import io.dptheilsen.pooling.Covariates;
import io.dptheilsen.pooling.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A numeric covariate. Its coefficient has a normal prior around zero whose variance is estimated
 * too, so a useless covariate drops out.
 */
final class Trend implements Term {
  /**
   * The size's coefficient stays zero up to this many standard errors, and any other's up to one.
   * Nobody asked for the size, and an error in a fit's likelihood looks like an effect of it.
   */
  private static final double THRESHOLD_FOR_SIZE = 2.5;

  private final int place;
  private final Standardiser standardiser;
  private final double[] values;
  private double mean;
  private Shift coefficient = Shift.NONE;

  Trend(List<Covariates> groups, int place) {
    this.place = place;
    double[] raw = groups.stream().mapToDouble(group -> group.numbers()[place]).toArray();
    standardiser = Standardiser.of(raw);
    values = Arrays.stream(raw).map(standardiser::apply).toArray();
  }

  @Override
  public void refit(double[] responses, double[] precisions, double[] offsets, double[] variances) {
    mean = Vectors.weightedMean(values, precisions);
    double score = 0;
    double information = 0;
    double scoreVariance = 0;
    for (int i = 0; i < values.length; i++) {
      double value = values[i] - mean;
      double own = precisions[i] * value * responses[i];
      score += own;
      scoreVariance += own * own;
      information += precisions[i] * value * value;
    }
    double threshold = place == 0 ? THRESHOLD_FOR_SIZE : 1;
    double excess = Math.max(0, score * score - threshold * threshold * scoreVariance);
    double prior = excess / (information * information + Math.pow(LARGE_VARIANCE, -2));
    double error = prior / (1 + prior * information);
    coefficient = new Shift(error * score, error);
    for (int i = 0; i < values.length; i++) {
      double value = values[i] - mean;
      double without =
          prior / (1 + prior * Math.max(0, information - precisions[i] * value * value));
      offsets[i] = value * without * (score - precisions[i] * value * responses[i]);
      variances[i] = value * value * without;
    }
  }

  @Override
  public Fitted fitted() {
    return new Line(place, standardiser, mean, coefficient);
  }

  private record Line(int place, Standardiser standardiser, double mean, Shift coefficient)
      implements Fitted {
    @Override
    public Shift of(Covariates group) {
      double value = standardiser.apply(group.numbers()[place]) - mean;
      return new Shift(value * coefficient.offset(), value * value * coefficient.variance());
    }

    @Override
    public void report(double[] perUnit, double[] spreads) {
      perUnit[place] = standardiser.perUnit(coefficient.offset());
    }
  }
}
