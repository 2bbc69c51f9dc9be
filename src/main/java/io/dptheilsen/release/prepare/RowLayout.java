package io.dptheilsen.release.prepare;

import io.dptheilsen.fit.Sample;
import io.dptheilsen.fit.Summary;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.slopes.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The roles of a row's numbers, and what the fits keep of them. The numbers stand as in {@link
 * ReleasePlan#numberColumns}. A stored row is x and then the y of each outcome whose fit keeps
 * rows.
 */
public final class RowLayout implements Serializable {
  private static final long serialVersionUID = 1L;

  /** For a list of keys, which has no numbers. */
  static final RowLayout NONE = new RowLayout(List.of(), List.of());

  private static final int UNWEIGHTED = -1;

  private final Summary[] summaries;
  private final int[] weightOf;

  /** For each outcome, its place in a stored row, or where its count and then its sums begin. */
  private final int[] placeOf;

  private final int[] storing;
  private final int[] summing;
  private final int sums;

  public RowLayout(ReleasePlan plan) {
    this(plan.outcomes().stream().map(one -> one.fit().summary()).toList(), plan.weights());
  }

  /** For a simulation, whose rows are x, y and a weight. */
  public static RowLayout ofFirstOutcome(ReleasePlan plan) {
    Summary summary = plan.outcomes().get(0).fit().summary();
    return new RowLayout(List.of(summary), summary.weight().stream().toList());
  }

  private RowLayout(List<Summary> ofOutcomes, List<String> weights) {
    summaries = ofOutcomes.toArray(Summary[]::new);
    weightOf =
        ofOutcomes.stream()
            .mapToInt(
                one ->
                    one.weight()
                        .map(name -> 1 + ofOutcomes.size() + weights.indexOf(name))
                        .orElse(UNWEIGHTED))
            .toArray();
    storing = IntStream.range(0, summaries.length).filter(i -> summaries[i].sums() == 0).toArray();
    summing = IntStream.range(0, summaries.length).filter(i -> summaries[i].sums() > 0).toArray();
    placeOf = new int[summaries.length];
    for (int i = 0; i < storing.length; i++) {
      placeOf[storing[i]] = 1 + i;
    }
    int next = 0;
    for (int outcome : summing) {
      placeOf[outcome] = next;
      next += 1 + summaries[outcome].sums();
    }
    sums = next;
  }

  /** The numbers in a stored row; 0 if no fit keeps rows. */
  int width() {
    return storing.length == 0 ? 0 : 1 + storing.length;
  }

  /** The sums of one group, for all outcomes. */
  int sums() {
    return sums;
  }

  /** Whether any outcome can use the row. */
  boolean isUsable(double[] row) {
    for (int outcome = 0; outcome < summaries.length; outcome++) {
      if (serves(row, outcome)) {
        return Double.isFinite(row[0]);
      }
    }
    return false;
  }

  private boolean serves(double[] row, int outcome) {
    return Double.isFinite(row[1 + outcome])
        && (weightOf[outcome] == UNWEIGHTED || isWeight(row[weightOf[outcome]]));
  }

  static boolean isWeight(double value) {
    return value >= 0 && value <= Double.MAX_VALUE;
  }

  /** Adds a usable row to the sums of its group, which begin at {@code at}. */
  void addToSums(double[] row, long[] all, int at) {
    for (int outcome : summing) {
      if (serves(row, outcome)) {
        int place = at + placeOf[outcome];
        double weight = weightOf[outcome] == UNWEIGHTED ? 1 : row[weightOf[outcome]];
        all[place]++;
        summaries[outcome].add(all, place + 1, row[0], row[1 + outcome], weight);
      }
    }
  }

  /** Copies a usable row to {@code at}, and returns whether a fit that keeps rows wants it. */
  boolean store(double[] row, double[] stored, int at) {
    boolean wanted = false;
    for (int outcome : storing) {
      stored[at] = row[0];
      stored[at + placeOf[outcome]] = row[1 + outcome];
      wanted |= Double.isFinite(row[1 + outcome]);
    }
    return wanted;
  }

  /** The size of {@link #sample}, without the time to sort its rows. */
  long size(int outcome, double[] stored, int size, long[] all) {
    int place = placeOf[outcome];
    return summaries[outcome].sums() > 0
        ? all[place]
        : IntStream.range(0, size)
            .filter(row -> Double.isFinite(stored[row * width() + place]))
            .count();
  }

  Sample sample(int outcome, double[] stored, int size, long[] all) {
    int place = placeOf[outcome];
    int count = summaries[outcome].sums();
    if (count > 0) {
      return new Sample(
          all[place], Rows.NONE, Arrays.copyOfRange(all, place + 1, place + 1 + count));
    }
    int width = width();
    double[] points = stored;
    int usable = size;
    if (width > 2) {
      points = new double[2 * size];
      usable = 0;
      for (int row = 0; row < size; row++) {
        points[2 * usable] = stored[row * width];
        points[2 * usable + 1] = stored[row * width + place];
        usable += Double.isFinite(points[2 * usable + 1]) ? 1 : 0;
      }
    }
    return new Sample(usable, Rows.ofUsablePoints(points, usable), new long[0]);
  }
}
