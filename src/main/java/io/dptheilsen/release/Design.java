package io.dptheilsen.release;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.IntervalMethod;
import io.dptheilsen.estimator.SlopeRange;
import io.dptheilsen.planning.Theta;
import io.dptheilsen.release.Split.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Settings that fit together, and all that follows from them. Nothing here comes from the data. */
final class Design {
  /** The chance of a large error, in the rule for theta. */
  private static final double THETA_RULE_P = 0.05;

  final Settings settings;
  final Split split;
  final SlopeRange range;
  final @Nullable NoisyCount count;

  /** The noisy count that a group needs under private selection; else 0. */
  final long threshold;

  Design(Settings settings) {
    this.settings = settings;
    checkCombination();
    checkNames();
    int rows = settings.people == null ? 1 : settings.people.maxRows();
    int groups = settings.people == null ? 1 : settings.people.maxGroups();
    split = Split.of(settings, (long) rows * groups);
    range = range(settings, split);
    count = settings.needsCount() ? new NoisyCount(split.whole(Part.COUNT), rows, groups) : null;
    threshold =
        count != null && settings.selectsGroups()
            ? Math.max(count.threshold(settings.delta), settings.minCount)
            : 0;
  }

  private static SlopeRange range(Settings settings, Split split) {
    if (settings.range != null) {
      return settings.range;
    }
    Settings.Guesses guess = settings.guesses;
    if (guess == null) {
      throw new BadInputException("theta is not set. Call withWidening or withAutoWidening.");
    }
    double eps = split.perRow(Part.SLOPE);
    return new SlopeRange(
        settings.halfRange,
        Theta.suggest(
            guess.n(), eps, settings.halfRange, guess.sigmaE(), guess.deltaX(), THETA_RULE_P));
  }

  IntervalMethod method() {
    return Objects.requireNonNullElse(settings.method, IntervalMethod.TIGHT);
  }

  /** Matchings cost the same whatever x is, so they protect a public x as well. */
  boolean protectsOnlyY() {
    return settings.publicX && settings.pairs.rounds() == 0;
  }

  /** The unit that eps holds for, as the manifest and the ledger name it. */
  String protects() {
    if (settings.people != null) {
      return "person";
    }
    return protectsOnlyY() ? "y" : "row";
  }

  /** The released values of a group, in the order in which they follow its key. */
  List<Estimate.Field> fields() {
    List<Estimate.Field> fields = new ArrayList<>(List.of(Estimate.Field.SLOPE));
    if (settings.alpha != null) {
      fields.addAll(List.of(Estimate.Field.LOWER, Estimate.Field.UPPER));
    }
    if (settings.at != null) {
      fields.addAll(List.of(Estimate.Field.INTERCEPT, Estimate.Field.PREDICTION));
    }
    if (settings.counts) {
      fields.add(Estimate.Field.NOISY_COUNT);
    }
    return fields;
  }

  List<String> columns() {
    List<String> columns = new ArrayList<>(settings.groups);
    fields().forEach(field -> columns.add(field.column()));
    return columns;
  }

  private void checkCombination() {
    refuseIf(
        settings.groups.isEmpty() && (settings.keys != null || settings.selectsGroups()),
        "--keys and --delta choose among groups. Add --group.");
    refuseIf(
        settings.keys != null && settings.selectsGroups(),
        "--keys and --delta are two ways to choose the groups. Give one of them.");
    refuseIf(
        settings.publicX && settings.people != null,
        "--public-x takes each row's presence as public, and --id hides a person's presence."
            + " Give one of them.");
    refuseIf(
        settings.publicX && settings.selectsGroups(),
        "--public-x takes each row's presence as public, and --delta hides a group's presence."
            + " Give one of them.");
    refuseIf(
        settings.method != null && settings.alpha == null,
        "--method chooses how an interval is made. Add --alpha to get one.");
    refuseIf(
        settings.countShare != null && !settings.needsCount(),
        "--count-share pays for a noisy count. Add --counts, --min-count or --delta.");
    refuseIf(
        settings.ledger == null && (settings.deltaBudget != null || settings.newBudget),
        "--delta-budget and --new-budget need --ledger and --budget.");
  }

  private void checkNames() {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String column : columns()) {
      refuseIf(
          !seen.add(column),
          "The estimates would have two columns called '%s'. Name each group column once, and rename one that is called like a result."
              .formatted(column));
    }
    List<String> secret = new ArrayList<>(List.of(settings.y));
    if (!settings.publicX) {
      secret.add(settings.x);
    }
    if (settings.people != null) {
      secret.add(settings.people.column());
    }
    for (String column : secret) {
      refuseIf(
          settings.groups.stream().anyMatch(column::equalsIgnoreCase),
          "'%s' is to be protected, but group columns are published. Take it out of --group."
              .formatted(column));
    }
  }

  private static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new BadInputException(message);
    }
  }
}
