package io.dptheilsen.pooling.covariates;

import io.dptheilsen.pooling.Covariates;
import io.dptheilsen.pooling.HashIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A categorical covariate, such as the tract, with those that it is nested in, such as the county.
 * Each category's value is normal around that of the coarser one that holds it. That is a tree, so
 * one pass up and one down give exact posteriors, however few members a category has.
 */
final class RandomEffect implements Term {
  /** The estimate's weights depend on the variance itself, but only mildly. */
  private static final int VARIANCE_ROUNDS = 3;

  private final int place;

  /** The posterior of each category's value, that of the coarser ones included. */
  private final ShiftTable categories;

  private final int[] ofGroup;

  /** The category of each member: of each group, or of each category of the next finer effect. */
  private int[] ofMember;

  private @Nullable RandomEffect coarser;
  private double variance;

  private RandomEffect(List<Covariates> groups, int place) {
    this.place = place;
    long[] hashes = groups.stream().mapToLong(group -> group.categories()[place]).toArray();
    categories = new ShiftTable(HashIndex.of(hashes));
    ofGroup = Arrays.stream(hashes).mapToInt(categories.index()::placeOf).toArray();
    ofMember = ofGroup;
  }

  /** Sorts the covariates into chains of nested ones. Those with few categories come first. */
  static List<RandomEffect> chains(List<Covariates> groups, int covariates) {
    List<RandomEffect> finest = new ArrayList<>();
    IntStream.range(0, covariates)
        .mapToObj(place -> new RandomEffect(groups, place))
        .sorted(Comparator.comparingInt(effect -> -effect.categories.size()))
        .forEachOrdered(
            effect -> {
              if (finest.stream().noneMatch(chain -> chain.nestIn(effect))) {
                finest.add(0, effect);
              }
            });
    return finest;
  }

  /** Puts the other at the coarse end of this chain, if each category there lies in one of its. */
  private boolean nestIn(RandomEffect other) {
    if (coarser != null) {
      return coarser.nestIn(other);
    }
    int[] holders = new int[categories.size()];
    for (int group = 0; group < ofGroup.length; group++) {
      holders[ofGroup[group]] = other.ofGroup[group];
    }
    if (IntStream.range(0, ofGroup.length).anyMatch(i -> holders[ofGroup[i]] != other.ofGroup[i])) {
      return false;
    }
    other.ofMember = holders;
    coarser = other;
    return true;
  }

  @Override
  public void refit(double[] responses, double[] precisions, double[] offsets, double[] variances) {
    int count = categories.size();
    double[] weights = new double[count];
    double[] sums = new double[count];
    for (int i = 0; i < ofMember.length; i++) {
      weights[ofMember[i]] += precisions[i];
      sums[ofMember[i]] += precisions[i] * responses[i];
    }
    // Each category's prior: what the members of all the others say of the coarser value.
    double[] means = new double[count];
    double[] errors = new double[count];
    if (coarser != null) {
      double[] averages = new double[count];
      double[] worth = new double[count];
      Arrays.setAll(averages, c -> weights[c] > 0 ? sums[c] / weights[c] : 0);
      Arrays.setAll(worth, c -> weights[c] / (1 + variance * weights[c]));
      coarser.refit(averages, worth, means, errors);
    }
    fitVariance(responses, precisions, weights, means, errors);
    for (int c = 0; c < count; c++) {
      errors[c] += variance;
      sums[c] -= weights[c] * means[c];
      categories.variances()[c] = errors[c] / (1 + errors[c] * weights[c]);
      categories.offsets()[c] = means[c] + categories.variances()[c] * sums[c];
    }
    for (int i = 0; i < ofMember.length; i++) {
      int c = ofMember[i];
      variances[i] = errors[c] / (1 + errors[c] * Math.max(0, weights[c] - precisions[i]));
      offsets[i] = means[c] + variances[i] * (sums[c] - precisions[i] * (responses[i] - means[c]));
    }
  }

  /**
   * By the method of moments. Two members' residuals have the variance of their category as their
   * expected product, whatever their own noise, so wrong precisions do not bias it.
   */
  private void fitVariance(
      double[] responses, double[] precisions, double[] weights, double[] means, double[] errors) {
    double[] sums = new double[weights.length];
    double[] products = new double[weights.length];
    double[] pairs = new double[weights.length];
    for (int i = 0; i < ofMember.length; i++) {
      int c = ofMember[i];
      double residual = precisions[i] * (responses[i] - means[c]);
      products[c] += 2 * residual * sums[c];
      sums[c] += residual;
      pairs[c] += precisions[i] * (weights[c] - precisions[i]);
    }
    for (int round = 0; round < VARIANCE_ROUNDS; round++) {
      double covariance = 0;
      double information = Math.pow(LARGE_VARIANCE, -2);
      for (int c = 0; c < weights.length; c++) {
        double shrinkage = 1 / (1 + (errors[c] + variance) * weights[c]);
        covariance += shrinkage * shrinkage * (products[c] - errors[c] * pairs[c]);
        information += shrinkage * shrinkage * pairs[c];
      }
      variance = Math.max(0, covariance / information);
    }
  }

  @Override
  public Fitted fitted() {
    return new Values(
        place, categories.copy(), variance, coarser == null ? null : coarser.fitted());
  }

  private record Values(int place, ShiftTable categories, double variance, @Nullable Fitted coarser)
      implements Fitted {
    @Override
    public Shift of(Covariates group) {
      Shift known = categories.get(group.categories()[place]);
      return known != null
          ? known
          : new Shift(0, variance).plus(coarser == null ? Shift.NONE : coarser.of(group));
    }

    @Override
    public void report(double[] perUnit, double[] spreads) {
      spreads[place] = Math.sqrt(variance);
      if (coarser != null) {
        coarser.report(perUnit, spreads);
      }
    }
  }
}
