package io.dptheilsen.release;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.Bounds;
import io.dptheilsen.estimator.Checks;
import io.dptheilsen.estimator.IntervalMethod;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.estimator.SlopeRange;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What to release, and whom to protect. Instances are immutable; each {@code with} gives a new one.
 *
 * <pre>{@code
 * Released released =
 *     Release.of(List.of("tract"), "parent_rank", "child_rank", 4, 2)
 *         .withWidening(0.01)
 *         .withInterval(0.05)
 *         .withLedger("ledger", 10)
 *         .publish(families, "released");
 * }</pre>
 *
 * <p>Every parameter must be chosen without a look at the private rows. Column names are plain
 * names, never expressions. A mistake is a {@link BadInputException}, and costs no budget.
 */
public final class Release {
  private final Settings settings;

  private Release(Settings settings) {
    this.settings = settings;
  }

  /**
   * One slope of y on x for each group. Follow with one of the two ways to set the widening.
   *
   * @param groups the columns that name a group; with none, all rows are one group
   * @param eps the cost of the whole release
   * @param halfRange R: every slope lies in [-R, R]
   */
  public static Release of(List<String> groups, String x, String y, double eps, double halfRange) {
    return new Release(
        new Settings(
            List.copyOf(groups),
            x,
            y,
            Checks.positive("eps", eps),
            Checks.positive("R", halfRange)));
  }

  /** Theta: slopes closer together than this are not told apart. */
  public Release withWidening(double widening) {
    SlopeRange range = new SlopeRange(settings.halfRange, widening);
    return with(
        next -> {
          next.range = range;
          next.guesses = null;
        });
  }

  /**
   * Theta by the paper's rule, from public guesses.
   *
   * @param n the rows in a typical group
   * @param sigmaE the standard deviation of y around the line
   * @param deltaX the length of the stretch that x covers
   */
  public Release withAutoWidening(int n, double sigmaE, double deltaX) {
    return with(
        next -> {
          next.guesses = new Settings.Guesses(n, sigmaE, deltaX);
          next.range = null;
        });
  }

  /** Adds {@code lower} and {@code upper}, an interval at confidence 1 - alpha, within eps. */
  public Release withInterval(double alpha) {
    return with(next -> next.alpha = Checks.fraction("alpha", alpha));
  }

  /** The interval's method: union, tight (the default) or calibrated. */
  public Release withMethod(String method) {
    return with(next -> next.method = IntervalMethod.named(method));
  }

  /** Uses this many random matchings in place of all pairs. */
  public Release withPairs(int matchings) {
    return with(next -> next.pairs = PairDesign.matchings(matchings));
  }

  /** Protects only y. It takes x, and which rows are usable, as public. */
  public Release withPublicX() {
    return with(next -> next.publicX = true);
  }

  /** Adds {@code intercept} and {@code prediction}, the line's height at x0, within eps. */
  public Release withPrediction(double x0, double yMin, double yMax) {
    return with(
        next -> next.at = new Settings.At(Checks.finite("x0", x0), new Bounds("y", yMin, yMax)));
  }

  /** Releases exactly the groups of this public list, which has the group columns by name. */
  public Release withKeys(Dataset<Row> keys) {
    return with(next -> next.keys = keys);
  }

  /** Releases only groups whose noisy count is high, at the cost of delta and a share of eps. */
  public Release withDelta(double delta) {
    return with(next -> next.delta = Checks.fraction("delta", delta));
  }

  /**
   * Makes eps hold for a person with all their rows. Each person keeps a random choice of at most
   * {@code maxGroups} groups, and of {@code maxRows} rows in each. Rows with no id are left out.
   */
  public Release withId(String column, int maxRows, int maxGroups) {
    return with(next -> next.people = new PersonLimit(column, maxRows, maxGroups));
  }

  /** Adds {@code noisy_count}, of each group's usable rows, at the cost of a share of eps. */
  public Release withCounts() {
    return with(next -> next.counts = true);
  }

  /** Withholds the estimates of groups whose noisy count is lower, at the cost of that count. */
  public Release withMinCount(int minCount) {
    Settings.atLeastOne("min-count", minCount);
    return with(next -> next.minCount = minCount);
  }

  /** The share of eps for the noisy count, 0.2 by default. One count serves all its uses. */
  public Release withCountShare(double share) {
    return with(next -> next.countShare = Checks.fraction("count-share", share));
  }

  /** Charges the release to the ledger in this folder, and refuses it if eps would pass budget. */
  public Release withLedger(String folder, double budget) {
    return with(
        next -> {
          next.ledger = folder;
          next.budget = Checks.positive("budget", budget);
        });
  }

  /** Limits the ledger's sum of delta too. Later releases inherit the limit. */
  public Release withDeltaBudget(double deltaBudget) {
    Checks.require(
        deltaBudget >= 0 && deltaBudget < 1, "delta-budget", "at least 0 and below 1", deltaBudget);
    return with(next -> next.deltaBudget = deltaBudget);
  }

  /** Allows budgets that differ from the ledger's, and records the change. */
  public Release withNewBudget() {
    return with(next -> next.newBudget = true);
  }

  /** Lets {@link #publish} replace an earlier release. That release's eps stays spent. */
  public Release withOverwrite() {
    return with(next -> next.overwrite = true);
  }

  /**
   * Makes those refusals of {@link #publish} that need no data. It spends and writes nothing.
   *
   * @return warnings about the ledger and the file systems
   */
  public List<String> check(SparkSession spark, String folder) {
    return new Job(spark, new Design(settings), folder).check();
  }

  /** Draws once and charges the ledger, if there is one. Each call is a new release. */
  public Released run(Dataset<Row> data) {
    return new Job(data.sparkSession(), new Design(settings), null).run(data);
  }

  /** As {@link #run}, and then writes the folder, which appears whole or not at all. */
  public Released publish(Dataset<Row> data, String folder) {
    return new Job(data.sparkSession(), new Design(settings), folder).run(data);
  }

  private Release with(Consumer<Settings> change) {
    Settings next = settings.copy();
    change.accept(next);
    return new Release(next);
  }
}
