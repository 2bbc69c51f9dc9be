package io.dptheilsen.release.measure;

import io.dptheilsen.release.plan.Measurement;
import io.dptheilsen.release.plan.ReleasePlan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** The exact tallies of the steps that are drawn once from all groups. <b>Not private.</b> */
public final class Totals implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[][] sums;

  public Totals(ReleasePlan plan) {
    sums = new long[plan.measurements().size()][0];
  }

  void add(Totals other) {
    for (int place = 0; place < sums.length; place++) {
      add(place, other.sums[place]);
    }
  }

  /** For the measurement at this place in the plan. */
  void add(int place, long[] tally) {
    if (sums[place].length < tally.length) {
      sums[place] = Arrays.copyOf(sums[place], tally.length);
    }
    for (int i = 0; i < tally.length; i++) {
      sums[place][i] += tally[i];
    }
  }

  /** Draws those steps, and gives the measurements whose fits know the results. Call it once. */
  public List<Measurement> draw(ReleasePlan plan, RandomGenerator random) {
    List<Measurement> informed = new ArrayList<>();
    for (Measurement one : plan.measurements()) {
      informed.add(
          one.with(
              one.isSummed()
                  ? informed.get(one.outcome()).fit()
                  : one.fit().informedBy(sums[informed.size()], random)));
    }
    return List.copyOf(informed);
  }
}
