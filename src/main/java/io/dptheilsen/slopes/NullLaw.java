package io.dptheilsen.slopes;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Erf;

/** The law of T at the true slope, when the errors are independent, alike and continuous. */
public final class NullLaw {
  /** The normal law is cut into cells from this many deviations below the mean... */
  private static final int LOWEST_SCORE = -4;

  /** ...to this many above, past which lies a mass of 8e-24. */
  private static final int HIGHEST_SCORE = 10;

  private static final double CELLS_PER_DEVIATION = 64;
  private static final double[] NORMAL_CELLS = normalCells();

  private final double lowest;
  private final double spacing;
  private final double[] probabilities;
  private final double deviation;

  private NullLaw(double lowest, double spacing, double[] probabilities, double deviation) {
    this.lowest = lowest;
    this.spacing = spacing;
    this.probabilities = probabilities;
    this.deviation = deviation;
  }

  /** The exact law for all pairs with distinct x, given how many rows share each x. */
  public static NullLaw ofAllPairs(int[] tieSizes) {
    double[] inversions = {1};
    int rows = 0;
    for (int tieSize : tieSizes) {
      for (int withinTie = 1; withinTie <= tieSize; withinTie++) {
        inversions = withOneMoreRow(inversions, ++rows, withinTie);
      }
    }
    return new NullLaw(1 - inversions.length, 2, inversions, deviationOfAllPairs(tieSizes));
  }

  /** Multiplies the generating function of the inversions by (1 - q^rows) / (1 - q^withinTie). */
  private static double[] withOneMoreRow(double[] before, int rows, int withinTie) {
    double[] after = new double[before.length + rows - withinTie];
    double share = (double) withinTie / rows;
    // The law is symmetric, and its rising half is the one that subtraction leaves accurate.
    for (int i = 0; i <= (after.length - 1) / 2; i++) {
      double entering = i < before.length ? before[i] : 0;
      double leaving = i >= rows ? before[i - rows] : 0;
      after[i] = (i >= withinTie ? after[i - withinTie] : 0) + share * (entering - leaving);
      after[after.length - 1 - i] = after[i];
    }
    return after;
  }

  /** The exact law for one matching: a sum of fair signs. */
  public static NullLaw ofOneMatching(int pairs) {
    BinomialDistribution heads = new BinomialDistribution(null, pairs, 0.5);
    double[] probabilities = new double[pairs + 1];
    Arrays.setAll(probabilities, heads::probability);
    return new NullLaw(-pairs, 2, probabilities, Math.sqrt(pairs));
  }

  /**
   * The normal limit, leaning to the safe side: each cell's mass sits at its upper edge, plus half
   * of T's step of 2.
   */
  public static NullLaw normal(double deviation) {
    return new NullLaw(
        LOWEST_SCORE * deviation + 1, deviation / CELLS_PER_DEVIATION, NORMAL_CELLS, deviation);
  }

  private static double[] normalCells() {
    double[] cells = new double[(int) ((HIGHEST_SCORE - LOWEST_SCORE) * CELLS_PER_DEVIATION) + 1];
    double aboveLast = 1;
    for (int i = 0; i < cells.length; i++) {
      double above = Erf.erfc((LOWEST_SCORE + i / CELLS_PER_DEVIATION) / Math.sqrt(2)) / 2;
      cells[i] = aboveLast - above;
      aboveLast = above;
    }
    return cells;
  }

  public static double deviationWithoutTies(double rows) {
    return Math.sqrt(varianceWithoutTies(rows));
  }

  public static double deviationOfAllPairs(int[] tieSizes) {
    double rows = 0;
    double withinTies = 0;
    for (int tieSize : tieSizes) {
      rows += tieSize;
      withinTies += varianceWithoutTies(tieSize);
    }
    return Math.sqrt(varianceWithoutTies(rows) - withinTies);
  }

  /** Exact for an even number of rows, and slightly more than the truth for an odd one. */
  public static double deviationOfMatchings(int rounds, int pairsPerRound) {
    if (pairsPerRound == 0) {
      return 0;
    }
    // Given the rows, each round's mean is T over all pairs, divided by n - 1.
    double rows = 2.0 * pairsPerRound;
    double covariance = varianceWithoutTies(rows) / ((rows - 1) * (rows - 1));
    return Math.sqrt(rounds * (pairsPerRound + (rounds - 1.0) * covariance));
  }

  private static double varianceWithoutTies(double rows) {
    return rows * (rows - 1) * (2 * rows + 5) / 18;
  }

  /** The number of standard deviations above which a normal law has this much mass. */
  public static double normalScoreAbove(double tail) {
    // The inverse error function would lose a small tail against 1, so this bisects the tail
    // itself.
    double low = -40;
    double high = 40;
    while (high - low > 1e-12) {
      double middle = (low + high) / 2;
      if (Erf.erfc(middle / Math.sqrt(2)) / 2 > tail) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  public double deviation() {
    return deviation;
  }

  public double expect(DoubleUnaryOperator function) {
    double sum = 0;
    for (int i = 0; i < probabilities.length; i++) {
      sum += probabilities[i] * function.applyAsDouble(lowest + i * spacing);
    }
    return sum;
  }
}
