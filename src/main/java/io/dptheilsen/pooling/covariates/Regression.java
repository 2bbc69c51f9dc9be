package io.dptheilsen.pooling.covariates;

import io.dptheilsen.pooling.Covariates;
import io.dptheilsen.pooling.HashIndex;
import io.dptheilsen.pooling.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A linear mixed model: response = centre + trends in the numbers + random effects of the
 * categories + a normal error. The centre belongs to the caller's prior, and is in no shift.
 *
 * <p>The terms take turns, as in backfitting. Each is fitted to what the others' leave-one-out
 * predictions leave, with their variance added to the error's (Gaussian belief propagation). That
 * is exact for nested categories, and close for crossed ones. A sweep is linear in the groups.
 */
public final class Regression {
  /** Crossed terms settle in about five sweeps. Only nearly collinear ones use all of these. */
  private static final int MOST_SWEEPS = 20;

  /**
   * It has settled once a sweep moves the offsets by under 0.3% of their size. This is the square.
   */
  private static final double TOLERANCE = 1e-5;

  /** A term that varies within pairs of groups overshoots twofold, so a whole step would swing. */
  private static final double STEP = 0.7;

  private final long[] hashes;
  private final Covariates first;
  private final List<Term> terms = new ArrayList<>();

  /** Leave-one-out, by term and then by group. */
  private final double[][] offsets;

  private final double[][] variances;

  /** Of all terms together, by group. */
  private final double[] offset;

  private final double[] variance;

  /**
   * With no effects yet.
   *
   * @param groups whose first number is their size, as from {@link Covariates#withSize}
   */
  public Regression(List<Covariates> groups) {
    hashes = groups.stream().mapToLong(Covariates::group).toArray();
    first = groups.isEmpty() ? new Covariates(0, new double[0], new long[0]) : groups.get(0);
    for (int place = 0; place < first.numbers().length; place++) {
      terms.add(new Trend(groups, place));
    }
    terms.addAll(RandomEffect.chains(groups, first.categories().length));
    offsets = new double[terms.size()][groups.size()];
    variances = new double[terms.size()][groups.size()];
    offset = new double[groups.size()];
    variance = new double[groups.size()];
  }

  /**
   * Goes on from the last fit, so it may be called for each step of Fisher scoring.
   *
   * @param responses finite, on a scale where effects of 0.3 are large
   * @param precisions of each response around the regression, so with the groups' own real
   *     differences counted as error. Finite, and 0 for a response that says nothing
   */
  public void refit(double[] responses, double[] precisions) {
    boolean informed = Arrays.stream(precisions).sum() > 0;
    Sweeps sweeps = new Sweeps(responses, precisions);
    for (int sweep = 0; informed && sweep < MOST_SWEEPS; sweep++) {
      double change = 0;
      for (int term = 0; term < terms.size(); term++) {
        change += sweeps.refit(term, sweep == 0 ? 1 : STEP);
      }
      double size = 0;
      for (int i = 0; i < responses.length; i++) {
        size += precisions[i] * offset[i] * offset[i];
      }
      if (change <= TOLERANCE * size) {
        return;
      }
    }
  }

  /**
   * One refit. Its arrays serve every sweep, since a small heap is slow to give such large ones.
   */
  private final class Sweeps {
    private final double[] responses;
    private final double[] precisions;
    private final double[] rest = new double[hashes.length];
    private final double[] weights = new double[hashes.length];
    private final double[] next = new double[hashes.length];

    Sweeps(double[] responses, double[] precisions) {
      this.responses = responses;
      this.precisions = precisions;
    }

    /** Returns the weighted sum of squares by which the term's offsets were off. */
    double refit(int term, double step) {
      double[] ownOffsets = offsets[term];
      double[] ownVariances = variances[term];
      for (int i = 0; i < rest.length; i++) {
        rest[i] = responses[i] - (offset[i] - ownOffsets[i]);
        // Rounding could leave a little less than nothing.
        variance[i] = Math.max(0, variance[i] - ownVariances[i]);
        weights[i] = precisions[i] / (1 + precisions[i] * variance[i]);
      }
      double centre = Vectors.weightedMean(rest, weights);
      for (int i = 0; i < rest.length; i++) {
        rest[i] -= centre;
      }
      terms.get(term).refit(rest, weights, next, ownVariances);
      double change = 0;
      for (int i = 0; i < rest.length; i++) {
        double gap = next[i] - ownOffsets[i];
        change += precisions[i] * gap * gap;
        ownOffsets[i] += step * gap;
        offset[i] += step * gap;
        variance[i] += ownVariances[i];
      }
      return change;
    }
  }

  /** What the other groups say of this one. */
  public Shift shift(int group) {
    return new Shift(offset[group], variance[group]);
  }

  /** As they are now. A later refit does not change them. */
  public Effects effects() {
    ShiftTable leftOut = new ShiftTable(HashIndex.of(hashes));
    for (int i = 0; i < hashes.length; i++) {
      int place = leftOut.index().placeOf(hashes[i]);
      leftOut.offsets()[place] = offset[i];
      leftOut.variances()[place] = variance[i];
    }
    return new Effects(
        terms.stream().map(Term::fitted).toList(),
        leftOut,
        first.numbers().length,
        first.categories().length);
  }
}
