package io.dptheilsen.release.estimates;

import io.dptheilsen.fit.Draw;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.release.shuffle.Buckets;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Makes the groups of the coarser levels from the finest ones, and adds up their counts, and the
 * values of the fits that add. Sums of private values reveal nothing more. Under private selection
 * it adds exact counts instead, which {@code CoarseCounts} makes noisy before anything reads them.
 */
public record LevelSums(ReleasePlan plan) implements Serializable {
  /**
   * A coarser group is sampled down to about this many rows. A draw on them fits a small heap, and
   * its sampling error is a thirty-fifth of that of a tract of 400.
   */
  public static final int MOST_ROWS = 500_000;

  public JavaRDD<List<GroupValues>> of(JavaRDD<List<GroupValues>> finest, Buckets buckets) {
    return buckets
        .gather(finest.mapPartitionsToPair(groups -> deal(groups, buckets)))
        .mapPartitions(this::read);
  }

  public Iterator<Tuple2<Integer, byte[]>> deal(
      Iterator<List<GroupValues>> finest, Buckets buckets) {
    return Buckets.deal(
        finest,
        (group, hand) -> {
          for (int level = 1; level < plan.levels().size(); level++) {
            GroupValues part = partAt(level, group);
            hand.accept(buckets.of(part.label(), /* listed= */ true), part.toBytes());
          }
        });
  }

  private GroupValues partAt(int level, GroupValues finest) {
    List<String> key = plan.levels().get(level).keyOf(finest.key());
    GroupValues part = new GroupValues(level, key, key.size(), plan.outcomes().size());
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      Draw draw = finest.draw(outcome);
      part.set(outcome, plan.measurement(level, outcome).isSummed() ? draw : draw.withValues());
    }
    part.setParts(finest.parts());
    return part;
  }

  /** The blocks are in the order of their buckets. The groups come in the order of their rows. */
  public Iterator<List<GroupValues>> read(Iterator<Tuple2<Integer, byte[]>> blocks) {
    return Buckets.<Map<List<String>, GroupValues>, GroupValues>byPair(
        blocks,
        () -> new TreeMap<>(Buckets.BY_TEXT),
        (sums, block) ->
            GroupValues.fromBytes(block._2())
                .forEach(part -> sums.merge(part.label(), part, GroupValues::plus)),
        sums -> List.copyOf(sums.values()));
  }

  /** Sets the rate at which its rows are sampled. Its counts must be noisy ones. */
  public GroupValues withRate(GroupValues sum) {
    double most = MOST_ROWS;
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      most = plan.outcomes().get(outcome).keepsRows() ? Math.max(most, sum.count(outcome)) : most;
    }
    sum.setRate(MOST_ROWS / most);
    return sum;
  }

  /** The rates of the few groups that are sampled, by their labels. */
  public static Map<List<String>, Double> ratesOf(JavaRDD<List<GroupValues>> sums) {
    Map<List<String>, Double> rates = new HashMap<>();
    sums.map(some -> GroupValues.toBytes(some.stream().filter(sum -> sum.rate() < 1).toList()))
        .collect()
        .forEach(
            block ->
                GroupValues.fromBytes(block).forEach(sum -> rates.put(sum.label(), sum.rate())));
    return rates;
  }
}
