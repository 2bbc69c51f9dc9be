package io.dptheilsen.cli;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.Checks;
import io.dptheilsen.estimator.Options;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.estimator.SlopeRange;
import io.dptheilsen.planning.Forecast;
import io.dptheilsen.planning.Model;
import io.dptheilsen.planning.Theta;
import io.dptheilsen.slopes.Rows;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code plan}, and the settings that follow from them. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PlanFlags {
  /** Rows to simulate for one figure: as a rule, and at most. They keep a plan to seconds. */
  private static final int USUAL_ROWS = 400_000;

  private static final int MOST_ROWS = 2_000_000;

  /** Trials that should lie beyond a simulated quantile. */
  private static final int IN_THE_TAIL = 10;

  private static final int MOST_TRIALS = 10_000_000;

  @Option(
      names = "--n",
      required = true,
      split = ",",
      paramLabel = "N",
      description = "Rows in a group.")
  List<Integer> sizes;

  @Option(
      names = "--eps",
      split = ",",
      paramLabel = "E",
      description = "The cost of one slope, or of one interval.")
  List<Double> epsilons = List.of();

  @Option(
      names = "--range",
      required = true,
      paramLabel = "R",
      description = "Slopes lie in [-R, R].")
  double halfRange;

  @Option(
      names = "--sigma-e",
      required = true,
      paramLabel = "S",
      description = "A public guess at the standard deviation of y around the line.")
  double sigmaE;

  @Option(
      names = "--delta-x",
      required = true,
      paramLabel = "D",
      description = "A public guess at the length of the stretch that x covers in a group.")
  double deltaX;

  @Option(
      names = "--error",
      paramLabel = "W",
      description = "Also find the least eps that keeps the slope's error within W.")
  @Nullable Double wantedError;

  @Option(
      names = "--theta",
      paramLabel = "T",
      description = "Use this theta, not the suggested one.")
  @Nullable Double widening;

  @Option(
      names = "--p",
      defaultValue = "0.05",
      paramLabel = "P",
      description = "The share of groups that may pass a stated error (default: ${DEFAULT-VALUE}).")
  double p;

  @Option(
      names = "--alpha",
      defaultValue = "0.05",
      paramLabel = "A",
      description = "Intervals have the level 1 - A (default: ${DEFAULT-VALUE}).")
  double alpha;

  @Option(
      names = "--slope",
      defaultValue = "0",
      paramLabel = "B",
      description = "The true slope in the simulation (default: ${DEFAULT-VALUE}).")
  double slope;

  @Option(
      names = "--x-design",
      defaultValue = "uniform",
      paramLabel = "X",
      description = "uniform (default), or endpoints: half of the rows at each end.")
  Model.XDesign xDesign;

  @Option(
      names = "--error-law",
      defaultValue = "normal",
      paramLabel = "L",
      description = "normal (default), or cauchy with the scale S.")
  Model.ErrorLaw errorLaw;

  @Option(
      names = "--pairs",
      defaultValue = "all",
      paramLabel = "K",
      description = "all (default), or K random matchings.")
  String pairs;

  @Option(names = "--public-x", description = "Protect only y.")
  boolean publicX;

  @Option(
      names = "--input-range",
      paramLabel = "I",
      description =
          "Also compare the paper's five bounds, with x and y clipped to a range of length I.")
  @Nullable Double inputRange;

  @Option(
      names = "--trials",
      paramLabel = "M",
      description = "Groups to simulate (default: 200 to 2000, and none for n above 10000).")
  @Nullable Integer trials;

  /** Refuses every mistake at once, so that none follows a part of the answer. */
  void check() {
    if (sizes.isEmpty()) {
      throw new BadInputException("Give at least one group size with --n.");
    }
    if (epsilons.isEmpty() && wantedError == null) {
      throw new BadInputException("Give --eps to see what it buys, or --error to find the eps.");
    }
    for (int n : sizes) {
      requireWithin("--n", n, 2, Rows.LIMIT);
    }
    epsilons.forEach(eps -> Checks.positive("eps", eps));
    Checks.fraction("p", p);
    Checks.fraction("alpha", alpha);
    range(2, 1);
    Checks.require(Math.abs(slope) <= halfRange, "--slope", "within [-R, R]", slope);
    Checks.finite("R times --delta-x", halfRange * deltaX);
    forecast(2);
    if (wantedError != null) {
      Checks.positive("--error", wantedError);
    }
    if (inputRange != null) {
      Checks.positive("--input-range", inputRange);
    }
    if (trials != null) {
      requireWithin("--trials", trials, 1, MOST_TRIALS);
    }
  }

  SlopeRange range(int n, double eps) {
    return new SlopeRange(
        halfRange,
        widening != null ? widening : Theta.suggest(n, eps, halfRange, sigmaE, deltaX, p));
  }

  /** It has no trials where a simulation would be slow and was not asked for. */
  Forecast forecast(int n) {
    PairDesign design =
        Options.parse(Map.of("pairs", pairs, "x", publicX ? "public" : "private"), Options.OF_SLOPE)
            .design();
    return new Forecast(
        new Model(xDesign, errorLaw, slope, sigmaE, deltaX),
        n,
        design,
        trials != null ? trials : affordableTrials(n, design));
  }

  private int affordableTrials(int n, PairDesign design) {
    // Ten matchings cost about as much as all pairs.
    double rows = n * Math.max(1, design.rounds() / 10.0);
    double wanted = Math.max(IN_THE_TAIL / p, Math.min(2000, USUAL_ROWS / rows));
    return wanted * rows <= MOST_ROWS ? (int) Math.ceil(wanted) : 0;
  }

  private static void requireWithin(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new BadInputException(
          flag + " must be from " + least + " to " + most + ", but is " + value + ".");
    }
  }
}
