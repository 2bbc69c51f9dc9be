package io.dptheilsen.release.measure;

import io.dptheilsen.fit.Draw;
import io.dptheilsen.fit.Observed;
import io.dptheilsen.fit.Pool;
import io.dptheilsen.fit.Sample;
import io.dptheilsen.mechanism.AdditiveNoise;
import io.dptheilsen.mechanism.DrawKey;
import io.dptheilsen.privacy.BudgetSplit;
import io.dptheilsen.release.estimates.GroupValues;
import io.dptheilsen.release.estimates.Pools;
import io.dptheilsen.release.plan.Measurement;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.release.plan.Selection;
import io.dptheilsen.release.prepare.GroupRows;
import io.dptheilsen.release.shuffle.Bytes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Draws the measurements of one group at a time, and tallies what is drawn once from all groups.
 *
 * <p><b>Privacy.</b> Each fit and each count runs once in a group, at the eps that the split gave
 * it. No two groups, levels or outcomes share a stream, even if their rows are equal.
 */
public final class GroupDraws {
  /**
   * Gives each draw its randomness. A release's is secret, and is keyed by the label and the
   * sample.
   */
  public interface Streams extends Serializable {
    RandomGenerator of(List<String> label, Sample sample);

    static Streams secret() {
      DrawKey key = new DrawKey();
      return (label, sample) -> sample.stream(key, Bytes.ofTexts(label));
    }

    default RandomGenerator of(GroupRows group, String purpose, Sample sample) {
      List<String> label = new ArrayList<>(group.key());
      label.add(purpose);
      return of(label, sample);
    }
  }

  private final ReleasePlan plan;
  private final Streams streams;
  private final Totals totals;

  public GroupDraws(ReleasePlan plan, Streams streams, Totals totals) {
    this.plan = plan;
    this.streams = streams;
    this.totals = totals;
  }

  /** Null if the group is not selected. The consumer sees each outcome's exact sample. */
  public @Nullable GroupValues ofFinest(GroupRows group, ObjIntConsumer<Sample> seen) {
    Selection selection = plan.selection();
    GroupValues values =
        new GroupValues(0, group.texts(), group.key().size(), plan.outcomes().size());
    AdditiveNoise shared = selection.sharedCount();
    boolean selected = true;
    if (shared != null) {
      Sample all = Sample.ofSize(group.usable());
      selected = isSelected(all, count(shared, all, streams.of(group, BudgetSplit.SELECTION, all)));
    }
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      Measurement measurement = plan.measurement(0, outcome);
      Sample sample = group.sample(outcome);
      seen.accept(sample, outcome);
      RandomGenerator random = streams.of(group, Integer.toString(outcome), sample);
      // Every group is tallied, selected or not: the cost of the totals assumes no such choice.
      totals.add(plan.indexOf(0, outcome), measurement.fit().tally(sample, random));
      AdditiveNoise counter = measurement.count();
      double count = counter == null ? 0 : count(counter, sample, random);
      selected &= shared != null || !selection.isPrivate() || isSelected(sample, count);
      if (selected) {
        Draw draw = measurement.fit().draw(sample, random);
        values.set(outcome, counter == null ? draw : draw.withCount(count));
      }
    }
    return selected ? values : null;
  }

  /** A group with no usable row must act as one that is absent, and those are never selected. */
  private boolean isSelected(Sample sample, double count) {
    return sample.size() > 0 && count >= (double) plan.selection().threshold();
  }

  static double count(AdditiveNoise noise, Sample sample, RandomGenerator random) {
    return noise.addTo(new long[] {sample.size()}, random)[0];
  }

  /**
   * Adds the measured outcomes to a coarser group's sums.
   *
   * @param sums null if none of its finest groups was selected; it is then only tallied
   */
  public @Nullable GroupValues ofCoarser(GroupRows group, @Nullable GroupValues sums) {
    int level = Integer.parseInt(group.key().get(group.key().size() - 1));
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      Measurement measurement = plan.measurement(level, outcome);
      if (measurement.isSummed()) {
        continue;
      }
      Sample sample = group.sample(outcome);
      RandomGenerator random = streams.of(group, Integer.toString(outcome), sample);
      totals.add(plan.indexOf(level, outcome), measurement.fit().tally(sample, random));
      if (sums != null) {
        Draw draw = measurement.fit().draw(sample, random);
        boolean hasCount = measurement.count() != null || !plan.selection().isPrivate();
        sums.set(outcome, hasCount ? draw.withCount(sums.count(outcome)) : draw);
      }
    }
    return sums;
  }

  /**
   * Draws the steps that follow from pooled values. Those come from private values alone; given
   * them, each such step is one more draw in each group, at its own eps.
   */
  public GroupValues again(GroupRows group, GroupValues values, Pools pools) {
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      Optional<Pool.SecondDraw> second = pools.secondDraw(values.level(), outcome);
      if (second.isPresent() && plan.selection().shows(values.count(outcome))) {
        Sample sample = group.sample(outcome);
        Observed observed = new Observed(values.draw(outcome), pools.covariatesOf(values));
        values.set(
            outcome,
            second.get().draw(observed, sample, streams.of(group, "again " + outcome, sample)));
      }
    }
    return values;
  }
}
