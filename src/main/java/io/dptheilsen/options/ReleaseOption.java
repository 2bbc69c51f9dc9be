package io.dptheilsen.options;

import static io.dptheilsen.options.ValueKind.AT_LEAST_ONE;
import static io.dptheilsen.options.ValueKind.AT_LEAST_ONE_OR_ALL;
import static io.dptheilsen.options.ValueKind.BELOW_ONE;
import static io.dptheilsen.options.ValueKind.BLOCKS;
import static io.dptheilsen.options.ValueKind.CHOICE;
import static io.dptheilsen.options.ValueKind.FRACTION;
import static io.dptheilsen.options.ValueKind.GROUPINGS;
import static io.dptheilsen.options.ValueKind.LIMITS;
import static io.dptheilsen.options.ValueKind.NAMES;
import static io.dptheilsen.options.ValueKind.NUMBERS;
import static io.dptheilsen.options.ValueKind.PATH;
import static io.dptheilsen.options.ValueKind.PATHS;
import static io.dptheilsen.options.ValueKind.POSITIVE;
import static io.dptheilsen.options.ValueKind.POSITIVE_OR_AUTO;
import static io.dptheilsen.options.ValueKind.SHARES;
import static io.dptheilsen.options.ValueKind.SWITCH;
import static io.dptheilsen.options.ValueKind.TABLE;
import static io.dptheilsen.options.ValueKind.TEXT;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The table of a release's options. An entry's name gives its flag, its configuration key and its
 * Python keyword, and its kind gives the checks of its value in all of them and in Java.
 *
 * <p>Read a new one into the plan or a fit. Tests fail until it also has a method in {@code
 * Release}, a keyword in Python's {@code release} and a line in the guide.
 */
public enum ReleaseOption {
  // The flags of these three are the input's, which other commands share.
  GROUP(NAMES, "Release.of", "COLUMN", ""),
  X(TEXT, "Release.of", "COLUMN", ""),
  Y(NAMES, "Release.of", "COLUMN", ""),

  // These three have no flag: outcomes with settings of their own, and two keys that only they
  // have.
  OUTCOMES(BLOCKS, "withOutcome", "SETTINGS", ""),
  SHARE(POSITIVE, "withOutcome", "S", ""),
  LABEL(TEXT, "withOutcome", "TEXT", ""),

  EPS(POSITIVE, "withEps", "E", "The privacy cost of the whole release."),
  RHO(
      POSITIVE,
      "withRho",
      "RHO",
      "In place of --eps: the cost in zCDP, which suits many outcomes."),
  NEIGHBOURS(
      CHOICE,
      "withNeighbours",
      "any|add_remove",
      "What the cost holds for: a row changed, added or removed (any, the default), or only one"
          + " added or removed."),
  FIT(
      CHOICE,
      "withFit",
      "median|mean",
      "Theil-Sen's line (median, the default), or the least-squares one (mean), which suits rates"
          + " and needs --x-range and --y-range."),
  RANGE(POSITIVE, "Release.of", "R", "Slopes lie in [-R, R], in units of y per unit of x."),
  THETA(
      POSITIVE_OR_AUTO,
      "withWidening",
      "T",
      "Slopes closer than T are not told apart. With 'auto' it follows from three public guesses:"),
  N(AT_LEAST_ONE, "withAutoWidening", "N", "Guess: the rows in a typical group."),
  SIGMA_E(POSITIVE, "withAutoWidening", "S", "Guess: the standard deviation of y around the line."),
  DELTA_X(POSITIVE, "withAutoWidening", "D", "Guess: the length of the stretch that x covers."),

  POOL(SWITCH, "withPool", "", "Add estimates that borrow from all groups, with intervals."),
  POOL_ALPHA(
      FRACTION, "withPoolAlpha", "A", "Pooled intervals have the level 1 - A (default: 0.05)."),
  POOL_ON(
      NAMES,
      "withPoolOn",
      "COLUMN",
      "Public covariates to pool on: group columns, or further columns of --keys."),
  ALPHA(FRACTION, "withInterval", "A", "Add each group's own interval at confidence 1 - A."),
  METHOD(
      CHOICE, "withMethod", "union|tight|calibrated", "That interval's method (default: tight)."),
  AT(NUMBERS, "withAt", "X0", "Add the prediction at each X0, and the intercept."),
  X_RANGE(LIMITS, "withXRange", "LO,HI", "Public limits of x. A mean fit clips to them."),
  Y_RANGE(
      LIMITS, "withYRange", "LO,HI", "Public limits of predictions. A mean fit clips y to them."),
  WEIGHT(TEXT, "withWeight", "COLUMN", "Weights for a mean fit."),
  MAX_WEIGHT(POSITIVE, "withWeight", "W", "The public limit to which those are clipped."),
  ALSO_BY(
      GROUPINGS,
      "withAlsoBy",
      "A,B",
      "Also publish this coarser grouping, a subset of --group. Repeatable."),
  OVERALL(SWITCH, "withOverall", "", "Also publish all rows as one group."),
  LEVEL_SHARE(
      SHARES,
      "withLevelShare",
      "S",
      "The share of an outcome's cost for each coarser level that is measured, in their order."),
  PAIRS(
      AT_LEAST_ONE_OR_ALL,
      "withPairs",
      "K",
      "Use K random matchings in place of all pairs (default: all)."),
  PUBLIC_X(SWITCH, "withPublicX", "", "Protect only y, as in a designed experiment."),

  KEYS(
      TABLE,
      "withKeys",
      "FILE",
      "Release exactly the groups of this public list, a file with the group columns."),
  ALLOW_UNMATCHED_KEYS(
      SWITCH,
      "withUnmatchedKeysAllowed",
      "",
      "Go on even if --keys matches no usable row, or matches a group only in another spelling."),
  DELTA(
      FRACTION,
      "withDelta",
      "D",
      "Select groups privately by a noisy count, at this delta, such as 1e-7."),
  ID(TEXT, "withId", "COLUMN", "Make the cost hold for each person, with all their rows."),
  MAX_GROUPS(
      AT_LEAST_ONE, "withId", "G", "With --id: the groups kept of each person (default: 1)."),
  MAX_ROWS(
      AT_LEAST_ONE,
      "withId",
      "K",
      "With --id: the rows kept of each person in each group (default: 1)."),
  COUNTS(SWITCH, "withCounts", "", "Add a noisy count of each group's rows."),
  MIN_COUNT(
      AT_LEAST_ONE,
      "withMinCount",
      "N",
      "Withhold the estimates of groups whose noisy count is below N."),
  COUNT_SHARE(
      FRACTION,
      "withCountShare",
      "S",
      "Take this share of the cost for the noisy count (default: as little as a useful one needs,"
          + " often nothing)."),

  STRICT(
      SWITCH, "withStrict", "", "Make each warning about the rows a refusal, before the charge."),
  ACCEPT(NAMES, "withAccept", "NAME", "Let the warning of this name pass."),

  LEDGER(PATH, "withLedger", "DIR", "Charge the release to this data set's ledger."),
  LEDGER_TABLE(
      TEXT,
      "withLedgerTable",
      "NAME",
      "In place of --ledger: keep the ledger in this Delta table."),
  BUDGET(POSITIVE, "withLedger", "EPS", "The most eps that the ledger's releases may cost in all."),
  RHO_BUDGET(POSITIVE, "withRhoBudget", "RHO", "In place of --budget: a ledger that keeps rho."),
  DELTA_BUDGET(BELOW_ONE, "withDeltaBudget", "D", "A limit for the ledger's delta too."),
  NEW_BUDGET(SWITCH, "withNewBudget", "", "Record a change of the ledger's budget."),

  SHAPES(
      PATHS,
      "withShapes",
      "FILE",
      "Public GeoJSON for the report's map, in longitude and latitude: a file for each level."),
  SHAPE_KEY(
      NAMES,
      "withShapes",
      "PROPERTY",
      "The shapes' property that holds a group's key: one for all files, or one for each."),

  OUTPUT(PATH, "publish", "DIR", "A new folder."),
  OUTPUT_FORMAT(
      CHOICE, "withOutputFormat", "csv|parquet", "The form of the estimates (default: csv)."),
  OUTPUT_TABLE(
      TEXT, "withOutputTable", "NAME", "Also write the estimates to this catalogue table."),
  OVERWRITE(SWITCH, "withOverwrite", "", "Replace an earlier release's folder or table.");

  /** The options that an outcome can set for itself. */
  static final List<ReleaseOption> OF_AN_OUTCOME =
      List.of(
          Y,
          LABEL,
          SHARE,
          FIT,
          RANGE,
          THETA,
          N,
          SIGMA_E,
          DELTA_X,
          ALPHA,
          METHOD,
          AT,
          X_RANGE,
          Y_RANGE,
          WEIGHT,
          MAX_WEIGHT,
          PAIRS);

  private final ValueKind kind;
  private final String javaMethod;
  private final String label;
  private final String help;

  ReleaseOption(ValueKind kind, String javaMethod, String label, String help) {
    this.kind = kind;
    this.javaMethod = javaMethod;
    this.label = label;
    this.help = help;
  }

  public static Optional<ReleaseOption> ofKeyword(String keyword) {
    return Arrays.stream(values()).filter(option -> option.keyword().equals(keyword)).findFirst();
  }

  public ValueKind kind() {
    return kind;
  }

  /** The method of {@code Release} that sets it. */
  public String javaMethod() {
    return javaMethod;
  }

  /** What stands for its value in the help. */
  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  /** In a configuration. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String flag() {
    return "--" + key();
  }

  /** Python names R and theta as the SQL functions' wrappers do. */
  public String keyword() {
    return switch (this) {
      case RANGE -> "half_range";
      case THETA -> "widening";
      default -> name().toLowerCase(Locale.ROOT);
    };
  }
}
