package io.dptheilsen.pooling.posterior;

import io.dptheilsen.pooling.Vectors;
import io.dptheilsen.pooling.covariates.Effects;
import io.dptheilsen.pooling.covariates.Regression;
import io.dptheilsen.pooling.covariates.Shift;
import io.dptheilsen.pooling.prior.Grid;
import io.dptheilsen.pooling.prior.MarginalLikelihood;
import io.dptheilsen.pooling.prior.PriorFitter;
import io.dptheilsen.pooling.prior.PriorFitter.Prior;
import io.dptheilsen.pooling.prior.SkewedT;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Fits an {@link EmpiricalBayes} model. A pilot prior of one t law takes turns with the regression
 * until both settle. Then a flexible prior is fitted under each likelihood that is still plausible.
 */
final class Fitter {
  /** Steps of Fisher scoring. Each about halves the distance that is left. */
  private static final int PILOT_ROUNDS = 4;

  /** The priors are fitted to this many groups, spread evenly over the sizes and the draws. */
  private static final int SAMPLE = 600;

  /** No prior is narrower than this part of a typical sampling error, which it cannot resolve. */
  private static final double LEAST_SPREAD = 0.15;

  /**
   * No likelihood is right, so however many groups there are, they choose as this many would. The
   * draws show the noise only where the prior is dense, and alone would understate it elsewhere.
   */
  private static final double MOST_GROUPS_CHOOSING = 40;

  /** A likelihood with less weight than this is dropped, for speed. */
  private static final double LEAST_WEIGHT = 0.01;

  /** A loss of log evidence that chance alone explains. */
  private static final double TOLERANCE = 2;

  /** True values from which a likelihood learns its variants: a mean of so many is within 7%. */
  private static final int TRUTHS = 200;

  private final List<Datum> data;
  private final Regression regression;

  /** The plausible ones, from the narrowest, and the most plausible. */
  private List<Likelihood> likelihoods;

  private Likelihood best;
  private Shifted shifted;
  private Grid grid;

  /** Of the pilot. It starts wide, and the first fit zooms in from there. */
  private double spread = 0.3;

  /** A state of the regression, and the sample under it, by place among the data and as shifted. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Shifted(
      Effects effects, ShiftedDraw.Rule rule, int[] places, List<ShiftedDraw> sample) {}

  Fitter(List<Likelihood> likelihoods, List<Datum> data) {
    this.data = data;
    this.likelihoods = likelihoods;
    best = Collections.max(likelihoods, Comparator.comparingDouble(Likelihood::logOdds));
    regression = new Regression(data.stream().map(Datum::covariates).toList());
    shifted = shiftAll();
    double[] draws = shifted.sample.stream().mapToDouble(ShiftedDraw::draw).sorted().toArray();
    grid = Grid.around(draws.length == 0 ? 0 : draws[draws.length / 2], leastSpread());
  }

  EmpiricalBayes fit(double blur) {
    choose(likelihoods);
    boolean improving = true;
    for (int round = 0; round < PILOT_ROUNDS; round++) {
      Prior pilot = pilot(best, shifted);
      spread = Math.max(leastSpread(), grid.spread(pilot.masses()));
      improving = improving && step(pilot);
      grid = Grid.around(grid.quantile(pilot.masses(), 0.5), Math.max(leastSpread(), spread / 2));
    }
    double[] pilot = pilot(best, shifted).masses();
    spread = Math.max(leastSpread(), grid.spread(pilot));
    return new EmpiricalBayes(
        components(pilot, blur),
        likelihoods.get(0),
        grid,
        shifted.effects,
        shifted.rule,
        shifted.places,
        data.size());
  }

  private double leastSpread() {
    double precision =
        shifted.sample.stream()
            .mapToDouble(group -> 1 / best.samplingError(group.sizeClass()))
            .average()
            .orElse(1);
    return Math.min(0.5, LEAST_SPREAD / precision);
  }

  private void choose(List<Likelihood> rivals) {
    double[] weights =
        weigh(rivals, rivals.parallelStream().map(one -> pilot(one, shifted)).toList());
    List<Integer> kept =
        IntStream.range(0, weights.length).filter(i -> weights[i] > 0).boxed().toList();
    likelihoods = kept.stream().map(rivals::get).toList();
    best = rivals.get(Collections.max(kept, Comparator.comparingDouble(i -> weights[i])));
  }

  /** By Bayes' rule, and 0 for those that are dropped. */
  private double[] weigh(List<Likelihood> rivals, List<Prior> priors) {
    double temper = Math.min(1, MOST_GROUPS_CHOOSING / Math.max(1, data.size()));
    double[] logs = new double[rivals.size()];
    Arrays.setAll(logs, i -> rivals.get(i).logOdds() + temper * priors.get(i).logEvidence());
    double[] weights = Vectors.fromLogs(logs);
    // Below the mean weight, so that some are always left.
    double least = Math.min(LEAST_WEIGHT, 0.5 / weights.length);
    return Vectors.normalise(Arrays.stream(weights).map(one -> one > least ? one : 0).toArray());
  }

  private Prior pilot(Likelihood likelihood, Shifted under) {
    return new PriorFitter(grid, spread, leastSpread())
        .of(SkewedT.HEAVY_TAILED, marginal(likelihood, quadratures(likelihood, under)));
  }

  /**
   * A step of Fisher scoring, unless it makes the draws less likely. Scoring can run away where the
   * pilot fits badly, as when the values are heaped on an end of the range.
   */
  private boolean step(Prior pilot) {
    Map<Integer, FisherScore> scores = new HashMap<>();
    double[] responses = new double[data.size()];
    double[] precisions = new double[responses.length];
    for (int i = 0; i < responses.length; i++) {
      FisherScore score =
          scores.computeIfAbsent(
              data.get(i).sizeClass(), size -> new FisherScore(best, grid, pilot.masses(), size));
      // The prior describes draws around what the other groups predict, so they are scored there.
      double offset = regression.shift(i).offset();
      responses[i] = offset + score.at(data.get(i).draw() - offset) / score.information;
      precisions[i] = score.information;
    }
    regression.refit(responses, precisions);
    Shifted next = shiftAll();
    boolean better = pilot(best, next).logEvidence() > pilot.logEvidence() - TOLERANCE;
    shifted = better ? next : shifted;
    return better;
  }

  /** Samples at even steps in the order of size and residual, which loses far less than chance. */
  private Shifted shiftAll() {
    Shift[] shifts = new Shift[data.size()];
    Arrays.setAll(shifts, regression::shift);
    ShiftedDraw.Rule rule =
        new ShiftedDraw.Rule(
            spread, Arrays.stream(shifts).mapToDouble(Shift::variance).average().orElse(0));
    long[] keys = new long[shifts.length];
    for (int i = 0; i < keys.length; i++) {
      // Seven bits of class, 24 of residual and 32 of place, so that plain numbers can be sorted.
      ShiftedDraw group = rule.apply(data.get(i), shifts[i]);
      long residual = (long) ((group.draw() - group.offset() + 4) * 0x1p21);
      keys[i] = (long) group.sizeClass() << 56 | residual << 32 | i;
    }
    Arrays.sort(keys);
    int[] places = new int[Math.min(SAMPLE, keys.length)];
    Arrays.setAll(places, i -> (int) keys[(int) ((i + 0.5) * keys.length / places.length)]);
    return new Shifted(
        regression.effects(),
        rule,
        places,
        IntStream.of(places).mapToObj(i -> rule.apply(data.get(i), shifts[i])).toList());
  }

  private List<EmpiricalBayes.Component> components(double[] pilot, double blur) {
    List<Quadrature> sample = quadratures(likelihoods.get(0), shifted);
    double[] truths = new double[sample.isEmpty() ? 0 : TRUTHS];
    for (int i = 0; i < truths.length; i++) {
      Quadrature pieces = sample.get(i * sample.size() / TRUTHS);
      double[] masses = new double[pieces.middles.length];
      pieces.addPosterior(masses, 1, pieces.weigh(best), pilot);
      // Multiples of the golden ratio fill the levels from 0 to 1 evenly.
      truths[i] = Vectors.quantile(pieces.edges, masses, (i + 1) * (Math.sqrt(5) - 1) / 2 % 1);
    }
    List<Likelihood> variants =
        likelihoods.stream().flatMap(one -> one.variants(truths).stream()).toList();
    PriorFitter fitter = new PriorFitter(grid, spread, leastSpread());
    List<Prior> priors =
        variants.stream().map(one -> fitter.flexible(marginal(one, sample))).toList();
    double[] weights = weigh(variants, priors);
    IntervalPrior intervals = new IntervalPrior(grid, shifted.sample, weightOfEach(), blur);
    List<EmpiricalBayes.Component> components = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        double[] prior = priors.get(i).masses();
        double[] wider = blur == 0 ? prior : intervals.widen(prior, variants.get(i), best);
        components.add(new EmpiricalBayes.Component(variants.get(i), prior, wider, weights[i]));
      }
    }
    return components;
  }

  private List<Quadrature> quadratures(Likelihood narrowest, Shifted under) {
    return under.sample.stream().map(group -> new Quadrature(narrowest, grid, group)).toList();
  }

  private MarginalLikelihood marginal(Likelihood likelihood, List<Quadrature> sample) {
    double[][] densities = new double[grid.cells()][sample.size()];
    for (int group = 0; group < sample.size(); group++) {
      Quadrature pieces = sample.get(group);
      double[] weights = pieces.weigh(likelihood);
      for (int i = 0; i < weights.length; i++) {
        densities[pieces.cellOf[i]][group] += weights[i];
      }
    }
    return new MarginalLikelihood(densities, weightOfEach());
  }

  private double weightOfEach() {
    return (double) data.size() / Math.max(1, shifted.places.length);
  }
}
