package io.dptheilsen.release.estimates;

import static java.util.Objects.requireNonNull;

import io.dptheilsen.fit.Draw;
import io.dptheilsen.fit.Estimate;
import io.dptheilsen.fit.Field;
import io.dptheilsen.fit.Finding;
import io.dptheilsen.fit.Observed;
import io.dptheilsen.fit.Pool;
import io.dptheilsen.input.cells.DecimalMark;
import io.dptheilsen.pooling.Covariates;
import io.dptheilsen.release.plan.Measurement;
import io.dptheilsen.release.plan.ReleasePlan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A release's fitted pools, one for each measurement. The driver fits them to a sample of bounded
 * size, and tasks then work out every group's posterior.
 */
public final class Pools implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Of each level. It holds every tract of the United States in three subgroups. */
  private static final int MOST_FITTED = 250_000;

  /** The draws that the driver holds at once, at about 200 bytes each. */
  private static final int MOST_HELD = 650_000;

  /**
   * What a fit needs for each group while it runs. A level that is large for the heap takes its
   * outcomes in turn.
   */
  private static final int BYTES_TO_FIT = 1200;

  private final ReleasePlan plan;
  private final @Nullable DecimalMark decimal;
  private final @Nullable CovariateReader[] readers;
  private final @Nullable Pool[] pools;

  /** What a pool found, and of what. */
  public record Found(int level, int outcome, Finding finding, CovariateReader covariates) {}

  /** With none fitted yet. The mark is the one that was given for the input, if any. */
  public Pools(ReleasePlan plan, @Nullable DecimalMark decimal) {
    this.plan = plan;
    this.decimal = decimal;
    readers = new CovariateReader[plan.levels().size()];
    pools = new Pool[plan.measurements().size()];
  }

  /**
   * A copy with the pools that are due: all at first, and after a second pass those that had one.
   */
  public Pools fittedTo(DrawnGroups draws, List<Measurement> measurements) {
    long groups = 0;
    for (int level = 0; level < readers.length; level++) {
      groups += Math.min(MOST_FITTED, draws.census().groups(level));
    }
    int atOnce = (int) Math.max(1, MOST_HELD / Math.max(1, groups));
    int outcomes = plan.outcomes().size();
    List<Integer> due = dueOutcomes();
    Pools next = copy();
    for (int from = 0; from < due.size(); from += atOnce) {
      List<Integer> some = List.copyOf(due.subList(from, Math.min(due.size(), from + atOnce)));
      DrawnGroups.Change dropOthers =
          group ->
              IntStream.range(0, outcomes)
                  .filter(outcome -> !some.contains(outcome))
                  .forEach(outcome -> group.setCells(outcome, new double[0]));
      next.fit(
          draws.sample(MOST_FITTED, dropOthers),
          some,
          measurements,
          level -> draws.census().groups(level) <= MOST_FITTED);
    }
    return next;
  }

  /** The same for groups that are all at hand. */
  public Pools fittedTo(List<GroupValues> groups, List<Measurement> measurements) {
    Pools next = copy();
    next.fit(groups, dueOutcomes(), measurements, level -> true);
    return next;
  }

  private Pools copy() {
    Pools copy = new Pools(plan, decimal);
    System.arraycopy(readers, 0, copy.readers, 0, readers.length);
    System.arraycopy(pools, 0, copy.pools, 0, pools.length);
    return copy;
  }

  private List<Integer> dueOutcomes() {
    return IntStream.range(0, plan.pooling() == null ? 0 : plan.outcomes().size())
        .filter(outcome -> pool(0, outcome).map(pool -> pool.secondDraw().isPresent()).orElse(true))
        .boxed()
        .toList();
  }

  private void fit(
      List<GroupValues> sample,
      List<Integer> outcomes,
      List<Measurement> measurements,
      IntPredicate isWhole) {
    List<Runnable> jobs = new ArrayList<>();
    for (int level = 0; level < readers.length; level++) {
      int own = level;
      List<GroupValues> groups = sample.stream().filter(group -> group.level() == own).toList();
      CovariateReader reader =
          Objects.requireNonNullElseGet(
              readers[level], () -> CovariateReader.of(plan, own, groups, decimal));
      readers[level] = reader;
      List<Covariates> covariates = groups.parallelStream().map(reader::read).toList();
      IntConsumer fitOne =
          outcome -> {
            int place = plan.indexOf(own, outcome);
            Pool pool = fit(measurements.get(place), groups, covariates);
            pools[place] = isWhole.test(own) ? pool.forItsOwnGroups() : pool;
          };
      Runtime runtime = Runtime.getRuntime();
      long atOnce = Math.min(outcomes.size(), runtime.availableProcessors());
      if (atOnce * BYTES_TO_FIT * groups.size() < runtime.maxMemory() / 4) {
        outcomes.forEach(outcome -> jobs.add(() -> fitOne.accept(outcome)));
      } else {
        jobs.add(() -> outcomes.forEach(fitOne::accept));
      }
    }
    jobs.parallelStream().forEach(Runnable::run);
  }

  private Pool fit(Measurement measurement, List<GroupValues> groups, List<Covariates> covariates) {
    int outcome = measurement.outcome();
    List<Observed> shown =
        IntStream.range(0, groups.size())
            .filter(i -> plan.selection().shows(groups.get(i).count(outcome)))
            .mapToObj(i -> new Observed(groups.get(i).draw(outcome), covariates.get(i)))
            .toList();
    return secondDraw(measurement.level(), outcome)
        .map(second -> second.pool(shown))
        .orElseGet(() -> measurement.fit().pool(shown, requireNonNull(plan.pooling()).alpha()));
  }

  private Optional<Pool> pool(int level, int outcome) {
    return Optional.ofNullable(pools[plan.indexOf(level, outcome)]);
  }

  public Optional<Pool.SecondDraw> secondDraw(int level, int outcome) {
    return pool(level, outcome).flatMap(Pool::secondDraw);
  }

  /** Without the pools that the tasks of that pass have no use for. */
  public Pools forSecondPass() {
    Pools few = copy();
    Arrays.setAll(
        few.pools, i -> pools[i] != null && pools[i].secondDraw().isPresent() ? pools[i] : null);
    return few;
  }

  public boolean wantsSecondPass() {
    return !dueOutcomes().isEmpty();
  }

  public Covariates covariatesOf(GroupValues group) {
    return requireNonNull(readers[group.level()]).read(group);
  }

  /** Turns a group's draws into its rows of the table. */
  public void finish(GroupValues group) {
    Covariates covariates = plan.pooling() == null ? null : covariatesOf(group);
    List<Field> fields = plan.layout().fields();
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      Draw draw = group.draw(outcome);
      List<Estimate> rows;
      if (plan.selection().shows(draw.count())) {
        rows = plan.measurement(group.level(), outcome).fit().estimates(draw);
        if (covariates != null) {
          pool(group.level(), outcome).orElseThrow().addTo(rows, new Observed(draw, covariates));
        }
      } else {
        int blank = plan.selection().isPrivate() ? 0 : plan.outcomes().get(outcome).rows();
        rows = Collections.nCopies(blank, new Estimate());
      }
      double[] cells = new double[rows.size() * fields.size()];
      for (int row = 0; row < rows.size(); row++) {
        Estimate estimate = rows.get(row).set(Field.NOISY_COUNT, (double) draw.shownCount());
        for (int i = 0; i < fields.size(); i++) {
          cells[row * fields.size() + i] = estimate.get(fields.get(i));
        }
      }
      group.setCells(outcome, cells);
    }
  }

  /** Of the pools that had a group to fit, level by level. */
  public List<Found> findings() {
    List<Found> found = new ArrayList<>();
    for (Measurement one : plan.measurements()) {
      for (Finding finding :
          pool(one.level(), one.outcome()).map(Pool::findings).orElse(List.of())) {
        if (finding.summary().groups() > 0) {
          found.add(
              new Found(one.level(), one.outcome(), finding, requireNonNull(readers[one.level()])));
        }
      }
    }
    return found;
  }
}
