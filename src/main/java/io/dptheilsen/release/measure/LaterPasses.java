package io.dptheilsen.release.measure;

import io.dptheilsen.release.estimates.DrawnGroups;
import io.dptheilsen.release.estimates.GroupValues;
import io.dptheilsen.release.estimates.KeptDraws;
import io.dptheilsen.release.estimates.LevelSums;
import io.dptheilsen.release.estimates.Pools;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.release.prepare.CoarseRows;
import io.dptheilsen.release.prepare.GroupRows;
import io.dptheilsen.release.shuffle.Batches;
import io.dptheilsen.release.shuffle.Buckets;
import io.dptheilsen.release.shuffle.Shipped;
import io.dptheilsen.spark.Activity;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The passes that follow the first: that of the coarser levels, and that of the draws which need
 * pooled values. They find the rows in Spark's shuffle files, so the input is not read again. Each
 * has a secret key of its own.
 */
public final class LaterPasses implements AutoCloseable {
  private final SparkSession spark;
  private final ReleasePlan plan;
  private final Totals totals;
  private final List<KeptDraws> kept = new ArrayList<>();

  /** The groups that have draws, in the same partitions and order as those. */
  private JavaRDD<List<GroupRows>> groups;

  private DrawnGroups draws;

  /** What a pass does with a group, given its values so far, if it has any. */
  private interface Visit extends Serializable {
    @Nullable GroupValues apply(GroupDraws draws, GroupRows group, @Nullable GroupValues earlier);
  }

  public LaterPasses(SparkSession spark, ReleasePlan plan, FirstPass first) {
    this.spark = spark;
    this.plan = plan;
    totals = first.totals();
    groups = first.groups();
    draws = first.kept().draws();
  }

  /** Those of every pass so far. */
  public DrawnGroups draws() {
    return draws;
  }

  public void addCoarserLevels() {
    Buckets buckets = Buckets.ofGroups(groups.getNumPartitions());
    JavaRDD<List<GroupValues>> all = coarserCounts(buckets);
    JavaRDD<List<GroupValues>> sums =
        all.map(some -> some.stream().filter(sum -> sum.parts() > 0).toList());
    if (plan.measurements().stream().allMatch(one -> one.level() == 0 || one.isSummed())) {
      JavaRDD<KeptDraws.Task> tasks =
          sums.mapPartitions(batches -> List.of(new KeptDraws.Task(batches, () -> "")).iterator());
      draws = draws.and(keep("adding up the levels", tasks, summary -> {}));
      return;
    }
    JavaRDD<List<GroupRows>> coarser =
        CoarseRows.of(
                plan, Activity.of(spark, "adding up the levels", () -> LevelSums.ratesOf(all)))
            .gather(groups, buckets);
    draws = draws.and(run("drawing the coarser levels", coarser, sums, GroupDraws::ofCoarser));
    groups = groups.union(coarser);
  }

  /** Of every coarser group, shown or not, with its rate. */
  private JavaRDD<List<GroupValues>> coarserCounts(Buckets buckets) {
    LevelSums levels = new LevelSums(plan);
    if (!plan.selection().isPrivate()) {
      return levels
          .of(draws.batches(), buckets)
          .map(some -> some.stream().map(levels::withRate).toList());
    }
    CoarseCounts counts = new CoarseCounts(plan, GroupDraws.Streams.secret());
    return levels
        .of(
            groups.zipPartitions(
                draws.batches(), (rows, drawn) -> new Walk(rows, drawn, counts::exact)),
            buckets)
        .map(some -> some.stream().map(counts::drawn).map(levels::withRate).toList());
  }

  public void drawAgain(Pools pools) {
    Shipped<Pools> shipped = Shipped.of(spark, pools.forSecondPass());
    Visit again =
        (own, group, earlier) -> earlier == null ? null : own.again(group, earlier, shipped.get());
    draws = run("drawing the predictions", groups, draws.batches(), again);
  }

  private DrawnGroups run(
      String doing,
      JavaRDD<List<GroupRows>> rows,
      JavaRDD<List<GroupValues>> earlier,
      Visit visit) {
    GroupDraws.Streams streams = GroupDraws.Streams.secret();
    ReleasePlan shipped = plan;
    return keep(
        doing,
        rows.zipPartitions(
            earlier,
            (buckets, batches) -> {
              Totals own = new Totals(shipped);
              GroupDraws drawer = new GroupDraws(shipped, streams, own);
              Walk walk =
                  new Walk(buckets, batches, (group, values) -> visit.apply(drawer, group, values));
              return List.of(new KeptDraws.Task(walk, () -> own)).iterator();
            }),
        summary -> totals.add((Totals) summary));
  }

  private DrawnGroups keep(
      String doing, JavaRDD<KeptDraws.Task> tasks, Consumer<Serializable> summaries) {
    KeptDraws next = Activity.of(spark, doing, () -> new KeptDraws(tasks, plan, summaries));
    kept.add(next);
    return next.draws();
  }

  @Override
  public void close() {
    kept.forEach(KeptDraws::close);
  }

  /**
   * Walks the groups and their values together. Both are in one order, but a group may have none.
   */
  private static final class Walk extends Batches<List<GroupValues>> {
    private final Iterator<List<GroupRows>> buckets;
    private final Iterator<GroupValues> values;
    private final BiFunction<GroupRows, @Nullable GroupValues, @Nullable GroupValues> visit;
    private @Nullable GroupValues next;

    Walk(
        Iterator<List<GroupRows>> buckets,
        Iterator<List<GroupValues>> batches,
        BiFunction<GroupRows, @Nullable GroupValues, @Nullable GroupValues> visit) {
      this.buckets = buckets;
      values = Batches.flatten(batches);
      this.visit = visit;
      next = values.hasNext() ? values.next() : null;
    }

    @Override
    protected @Nullable List<List<GroupValues>> nextBatch() {
      if (!buckets.hasNext()) {
        if (next != null) {
          throw KeptDraws.inputChanged();
        }
        return null;
      }
      List<GroupValues> batch = new ArrayList<>();
      for (GroupRows group : buckets.next()) {
        GroupValues own = next != null && next.label().equals(group.key()) ? next : null;
        if (own != null) {
          next = values.hasNext() ? values.next() : null;
        }
        Optional.ofNullable(visit.apply(group, own)).ifPresent(batch::add);
      }
      return List.of(batch);
    }
  }
}
