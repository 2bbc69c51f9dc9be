package io.dptheilsen.release.plan;

import static io.dptheilsen.options.ReleaseOption.COUNTS;
import static io.dptheilsen.options.ReleaseOption.COUNT_SHARE;
import static io.dptheilsen.options.ReleaseOption.DELTA;
import static io.dptheilsen.options.ReleaseOption.EPS;
import static io.dptheilsen.options.ReleaseOption.LEVEL_SHARE;
import static io.dptheilsen.options.ReleaseOption.MIN_COUNT;
import static io.dptheilsen.options.ReleaseOption.POOL;
import static io.dptheilsen.options.ReleaseOption.RHO;

import io.dptheilsen.fit.Description;
import io.dptheilsen.fit.Funding;
import io.dptheilsen.mechanism.AdditiveNoise;
import io.dptheilsen.options.Settings;
import io.dptheilsen.privacy.Budget;
import io.dptheilsen.privacy.BudgetSplit;
import io.dptheilsen.privacy.Contribution;
import io.dptheilsen.privacy.Neighbours;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Decides what is measured at each level and what is summed, and divides the budget once. */
record Measurements(List<Measurement> list, BudgetSplit split) {
  /**
   * A coarser level's eps over that of the finest, for each column that it drops. Most columns
   * divide a group in three or more, so its draws are then no noisier than the finest.
   */
  private static final double EPS_PER_DROPPED_COLUMN = 1.0 / 3;

  /** All rows together are at least a few dozen groups, however few the columns. */
  private static final double EPS_OVERALL = 0.03;

  static Measurements of(
      Settings settings, List<Outcome> outcomes, List<Level> levels, Contribution unit) {
    boolean selects = settings.has(DELTA);
    double[] levelShares = levelShares(settings, levels);
    List<BudgetSplit.Claim> claims = new ArrayList<>();
    List<Measurement> asked = new ArrayList<>();
    for (int level = 0; level < levels.size(); level++) {
      for (int i = 0; i < outcomes.size(); i++) {
        Outcome outcome = outcomes.get(i);
        // Under selection a sum would lack the groups left out, or else reveal them.
        boolean summed = outcome.description().is(Description.Trait.ADDS_UP) && !selects;
        boolean measured = level == 0 || !summed;
        asked.add(
            new Measurement(
                level, i, measured ? claims.size() : Measurement.SUMMED, outcome.fit(), null));
        if (measured) {
          claims.add(
              new BudgetSplit.Claim(
                  i,
                  outcome.share() * (summed ? 1 : levelShares[level]),
                  outcome.description().steps(),
                  isCounted(settings, outcome, outcomes.size(), level, levels.size()),
                  level > 0));
        }
      }
    }
    settings.refuseIf(
        settings.has(LEVEL_SHARE) && claims.size() == outcomes.size(),
        "Every coarser level is a sum of the finest groups here, and is free. Leave out --level-share.");
    BudgetSplit split =
        BudgetSplit.of(
            new Budget(settings.measure(), settings.number(settings.has(RHO) ? RHO : EPS)),
            settings.neighbours(),
            unit,
            claims,
            new BudgetSplit.Counting(
                settings.number(COUNT_SHARE, 0), selects && outcomes.size() > 1));
    List<Measurement> funded = new ArrayList<>();
    for (Measurement one : asked) {
      funded.add(fund(one, split, one.level() == 0 ? null : funded.get(one.outcome()), selects));
    }
    return new Measurements(List.copyOf(funded), split);
  }

  private static boolean isCounted(
      Settings settings, Outcome outcome, int outcomes, int level, int levels) {
    boolean selects = settings.has(DELTA);
    if (level > 0 && !selects) {
      return false; // The finest groups' counts are added up.
    }
    if (level == 0 && selects && outcomes == 1) {
      return true;
    }
    // A coarser group's rows are sampled at a rate that follows from its count, summed or measured.
    boolean wanted =
        Stream.of(COUNTS, MIN_COUNT).anyMatch(settings::has)
            || (settings.has(POOL) && outcome.fit().summary().weight().isEmpty())
            || (outcome.keepsRows() && (selects ? level > 0 : levels > 1));
    // Where a changed row is protected, a further count is free, and is closer than a fit's own.
    return wanted
        && (!outcome.description().is(Description.Trait.COUNTS_ROWS)
            || settings.neighbours() == Neighbours.ANY
            || settings.has(COUNT_SHARE));
  }

  private static Measurement fund(
      Measurement asked, BudgetSplit split, @Nullable Measurement finest, boolean selects) {
    if (finest != null && asked.isSummed()) {
      return asked.with(finest.fit());
    }
    Map<String, Double> eps = split.epsOf(asked.claim());
    AdditiveNoise own = counter(split, eps.get(BudgetSplit.COUNT));
    AdditiveNoise count = finest == null || selects ? own : finest.count();
    Funding funding = new Funding(eps, count == null ? Double.POSITIVE_INFINITY : count.variance());
    return new Measurement(
        asked.level(), asked.outcome(), asked.claim(), asked.fit().fundedBy(funding), own);
  }

  static @Nullable AdditiveNoise counter(BudgetSplit split, @Nullable Double eps) {
    return eps == null ? null : new AdditiveNoise(split.budget().measure(), eps, 1);
  }

  /** Of an outcome's cost. They add up to 1. */
  private static double[] levelShares(Settings settings, List<Level> levels) {
    List<Double> given = settings.numbers(LEVEL_SHARE);
    double[] shares = new double[levels.size()];
    if (given.isEmpty()) {
      for (int level = 0; level < shares.length; level++) {
        int kept = levels.get(level).columns().size();
        double eps = Math.pow(EPS_PER_DROPPED_COLUMN, levels.get(0).columns().size() - kept);
        eps = level > 0 && kept == 0 ? Math.min(eps, EPS_OVERALL) : eps;
        shares[level] = Math.pow(eps, settings.measure().power());
      }
      return MathArrays.normalizeArray(shares, 1);
    }
    if (given.size() != 1 && given.size() != levels.size() - 1) {
      throw settings
          .caller()
          .refusal(
              "--level-share has %s values for %s coarser levels. Give one for each, or one for all.",
              given.size(), levels.size() - 1);
    }
    Arrays.setAll(shares, level -> level == 0 ? 0 : given.get((level - 1) % given.size()));
    shares[0] = 1 - StatUtils.sum(shares);
    settings.refuseIf(
        shares[0] < 1e-9,
        "--level-share leaves nothing for the finest groups. Give shares that add up to less than 1.");
    return shares;
  }
}
