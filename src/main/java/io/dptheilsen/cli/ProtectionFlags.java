package io.dptheilsen.cli;

import static java.util.Objects.requireNonNullElse;

import io.dptheilsen.BadInputException;
import io.dptheilsen.release.Release;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code release} that protect groups and people, and keep the budget. */
final class ProtectionFlags {
  @Option(
      names = "--keys",
      paramLabel = "FILE",
      description =
          "Release exactly the groups of this public list, a file with the group columns.")
  @Nullable String keys;

  @Option(
      names = "--delta",
      paramLabel = "D",
      description = "Select groups privately by a noisy count, at this delta, such as 1e-7.")
  @Nullable Double delta;

  @Option(
      names = "--id",
      paramLabel = "COLUMN",
      description = "Make --eps hold for each person, with all their rows.")
  @Nullable String id;

  @Option(
      names = "--max-groups",
      paramLabel = "G",
      description = "With --id: the groups kept of each person (default: 1).")
  private @Nullable Integer maxGroups;

  @Option(
      names = "--max-rows",
      paramLabel = "K",
      description = "With --id: the rows kept of each person in each group (default: 1).")
  private @Nullable Integer maxRows;

  @Option(names = "--counts", description = "Add a noisy count of each group's rows.")
  private boolean counts;

  @Option(
      names = "--min-count",
      paramLabel = "N",
      description = "Withhold the estimates of groups whose noisy count is below N.")
  private @Nullable Integer minCount;

  @Option(
      names = "--count-share",
      paramLabel = "S",
      description = "The share of --eps that pays for the noisy count (default: 0.2).")
  private @Nullable Double countShare;

  @Option(
      names = "--ledger",
      paramLabel = "DIR",
      description = "Charge the release to this data set's ledger.")
  private @Nullable String ledger;

  @Option(
      names = "--budget",
      paramLabel = "EPS",
      description = "The most eps that the ledger's releases may cost together.")
  private @Nullable Double budget;

  @Option(names = "--delta-budget", paramLabel = "D", description = "The same for delta.")
  private @Nullable Double deltaBudget;

  @Option(names = "--new-budget", description = "Record a change of the ledger's budget.")
  private boolean newBudget;

  /** Applies all but --keys, which needs Spark to be read. */
  Release applyTo(Release release) {
    if (delta != null) {
      release = release.withDelta(delta);
    }
    if (id != null) {
      release =
          release.withId(id, requireNonNullElse(maxRows, 1), requireNonNullElse(maxGroups, 1));
    } else if (maxRows != null || maxGroups != null) {
      throw new BadInputException("--max-rows and --max-groups limit a person. Add --id COLUMN.");
    }
    if (counts) {
      release = release.withCounts();
    }
    if (minCount != null) {
      release = release.withMinCount(minCount);
    }
    if (countShare != null) {
      release = release.withCountShare(countShare);
    }
    if (ledger != null && budget != null) {
      release = release.withLedger(ledger, budget);
    } else if (ledger != null || budget != null) {
      throw new BadInputException("A budget is kept with both --ledger DIR and --budget EPS.");
    }
    if (deltaBudget != null) {
      release = release.withDeltaBudget(deltaBudget);
    }
    return newBudget ? release.withNewBudget() : release;
  }
}
