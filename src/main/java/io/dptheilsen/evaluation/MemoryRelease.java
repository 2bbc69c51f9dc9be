package io.dptheilsen.evaluation;

import io.dptheilsen.fit.Field;
import io.dptheilsen.release.estimates.GroupValues;
import io.dptheilsen.release.estimates.LevelSums;
import io.dptheilsen.release.estimates.Pools;
import io.dptheilsen.release.measure.CoarseCounts;
import io.dptheilsen.release.measure.GroupDraws;
import io.dptheilsen.release.measure.Totals;
import io.dptheilsen.release.plan.Measurement;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.release.prepare.CoarseRows;
import io.dptheilsen.release.prepare.GroupRows;
import io.dptheilsen.release.shuffle.Batches;
import io.dptheilsen.release.shuffle.Buckets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A release of groups that are all at hand, made by a real one's own stages, without Spark. Its
 * randomness is the caller's, so it is <b>not private</b>.
 *
 * @param groups finished, and in the order of the table
 */
public record MemoryRelease(ReleasePlan plan, List<GroupValues> groups, List<Pools.Found> found) {
  private static final Buckets ONE_PAIR = new Buckets(1, 1);

  /**
   * All that is drawn before any pooling.
   *
   * @param values by the label of each group that is shown
   * @param rows of the groups of every level
   * @param informed the measurements, with what was drawn once from all groups
   */
  public record Measured(
      Map<List<String>, GroupValues> values, List<GroupRows> rows, List<Measurement> informed) {}

  public static Measured measure(ReleasePlan plan, List<GroupRows> finest, RandomGenerator random) {
    Totals totals = new Totals(plan);
    GroupDraws draws = new GroupDraws(plan, (label, sample) -> random, totals);
    Map<List<String>, GroupValues> values = new LinkedHashMap<>();
    for (GroupRows group : finest) {
      Optional.ofNullable(draws.ofFinest(group, (sample, outcome) -> {}))
          .ifPresent(drawn -> values.put(drawn.label(), drawn));
    }
    List<GroupRows> rows = new ArrayList<>(finest);
    if (plan.levels().size() > 1) {
      LevelSums sums = new LevelSums(plan);
      CoarseCounts counts = new CoarseCounts(plan, (label, sample) -> random);
      boolean selects = plan.selection().isPrivate();
      List<GroupValues> parts =
          selects
              ? finest.stream().map(group -> counts.exact(group, values.get(group.key()))).toList()
              : List.copyOf(values.values());
      Map<List<String>, Double> rates = new HashMap<>();
      Batches.flatten(sums.read(sums.deal(List.of(parts).iterator(), ONE_PAIR)))
          .forEachRemaining(
              sum -> {
                rates.put(sum.label(), sums.withRate(selects ? counts.drawn(sum) : sum).rate());
                if (sum.parts() > 0) {
                  values.put(sum.label(), sum);
                }
              });
      CoarseRows coarser = CoarseRows.of(plan, rates);
      Batches.flatten(coarser.read(coarser.pack(List.of(finest).iterator(), ONE_PAIR)))
          .forEachRemaining(
              group -> {
                draws.ofCoarser(group, values.get(group.key()));
                rows.add(group);
              });
    }
    return new Measured(values, rows, totals.draw(plan, random));
  }

  public static MemoryRelease of(ReleasePlan plan, List<GroupRows> finest, RandomGenerator random) {
    Measured measured = measure(plan, finest, random);
    List<GroupValues> groups = new ArrayList<>(measured.values.values());
    GroupValues.sort(groups);

    Pools pools = new Pools(plan, null).fittedTo(groups, measured.informed);
    if (pools.wantsSecondPass()) {
      GroupDraws draws = new GroupDraws(plan, (label, sample) -> random, new Totals(plan));
      for (GroupRows group : measured.rows) {
        GroupValues own = measured.values.get(group.key());
        if (own != null) {
          draws.again(group, own, pools);
        }
      }
      pools = pools.fittedTo(groups, measured.informed);
    }
    groups.forEach(pools::finish);
    return new MemoryRelease(plan, groups, pools.findings());
  }

  /** A cell of the table; NaN if it is empty. */
  public double value(GroupValues group, int outcome, int point, Field field) {
    List<Field> fields = plan.layout().fields();
    double[] cells = group.cells(outcome);
    int place = point * fields.size() + fields.indexOf(field);
    return fields.contains(field) && place < cells.length ? cells[place] : Double.NaN;
  }
}
