package io.dptheilsen.release.plan;

import static io.dptheilsen.options.ReleaseOption.GROUP;
import static io.dptheilsen.options.ReleaseOption.POOL;
import static io.dptheilsen.options.ReleaseOption.POOL_ALPHA;
import static io.dptheilsen.options.ReleaseOption.POOL_ON;
import static io.dptheilsen.options.ReleaseOption.X;

import io.dptheilsen.fit.Fit;
import io.dptheilsen.fit.Fits;
import io.dptheilsen.options.Caller;
import io.dptheilsen.options.Settings;
import io.dptheilsen.privacy.BudgetSplit;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Options that fit together, and all that follows from them. Nothing here comes from the data.
 *
 * @param levels the finest first
 * @param measurements one for each level and outcome, level by level
 * @param pooling null for a release that does not pool
 */
public record ReleasePlan(
    Caller caller,
    List<String> groups,
    String x,
    List<Outcome> outcomes,
    List<Level> levels,
    List<Measurement> measurements,
    BudgetSplit split,
    Protection protection,
    Selection selection,
    @Nullable PoolOptions pooling,
    Layout layout,
    Strictness strictness,
    Destination destination)
    implements Serializable {

  /** Refuses options that do not fit together. */
  public static ReleasePlan of(Settings settings) {
    return of(settings, Fits::of);
  }

  /** With another table of fits. */
  public static ReleasePlan of(Settings settings, Function<Settings, Fit> fits) {
    Combinations.check(settings);
    List<Outcome> asked = Outcome.of(settings, fits);
    List<Level> levels = Level.of(settings);
    Protection protection = Protection.of(settings, asked);
    Measurements funded = Measurements.of(settings, asked, levels, protection.contribution());
    List<Outcome> outcomes =
        IntStream.range(0, asked.size())
            .mapToObj(i -> asked.get(i).with(funded.list().get(i).fit()))
            .toList();
    ReleasePlan plan =
        new ReleasePlan(
            settings.caller(),
            settings.names(GROUP),
            settings.text(X),
            outcomes,
            levels,
            funded.list(),
            funded.split(),
            protection,
            Selection.of(settings, funded, protection.contribution()),
            settings.has(POOL)
                ? new PoolOptions(settings.number(POOL_ALPHA, 0.05), settings.names(POOL_ON))
                : null,
            Layout.of(settings, outcomes, levels),
            Strictness.of(settings),
            Destination.of(settings));
    ColumnNames.check(plan);
    return plan;
  }

  /** The covariates are group columns, or further columns of the list of keys. */
  public record PoolOptions(double alpha, List<String> covariates) implements Serializable {}

  public Measurement measurement(int level, int outcome) {
    return measurements.get(indexOf(level, outcome));
  }

  /** A measurement's place in the list. */
  public int indexOf(int level, int outcome) {
    return level * outcomes.size() + outcome;
  }

  public List<String> ys() {
    return outcomes.stream().map(Outcome::y).toList();
  }

  public List<String> weights() {
    return outcomes.stream()
        .flatMap(one -> one.fit().summary().weight().stream())
        .distinct()
        .toList();
  }

  /** x, each outcome, and each column of weights. */
  public List<String> numberColumns() {
    return Stream.of(List.of(x), ys(), weights()).flatMap(List::stream).toList();
  }

  public List<String> covariates() {
    return pooling == null ? List.of() : pooling.covariates;
  }

  /** The covariates that are not group columns, and so come from the list of keys. */
  public List<String> listedCovariates() {
    return covariates().stream().filter(name -> Level.placeOf(name, groups) < 0).toList();
  }

  /** Where a covariate stands among a group's texts: its key, and then those from the list. */
  public int placeOf(String covariate) {
    return Level.placeOf(
        covariate, Stream.concat(groups.stream(), listedCovariates().stream()).toList());
  }
}
