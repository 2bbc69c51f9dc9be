package io.dptheilsen.cli;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.release.Release;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code release} that say what is estimated, and at what cost. */
final class EstimateFlags {
  @Option(
      names = "--eps",
      required = true,
      paramLabel = "E",
      description = "The privacy cost of the whole release.")
  private double eps;

  @Option(
      names = "--range",
      required = true,
      paramLabel = "R",
      description = "Slopes lie in [-R, R], in units of y per unit of x.")
  private double halfRange;

  @Option(
      names = "--theta",
      required = true,
      paramLabel = "T",
      description =
          "Slopes closer than T are not told apart. With 'auto' it follows from three public guesses:")
  private String theta = "";

  @Option(names = "--n", paramLabel = "N", description = "Guess: the rows in a typical group.")
  private @Nullable Integer n;

  @Option(
      names = "--sigma-e",
      paramLabel = "S",
      description = "Guess: the standard deviation of y around the line.")
  private @Nullable Double sigmaE;

  @Option(
      names = "--delta-x",
      paramLabel = "D",
      description = "Guess: the length of the stretch that x covers.")
  private @Nullable Double deltaX;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      description = "Add an interval at confidence 1 - A, paid from --eps.")
  private @Nullable Double alpha;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "The interval's method: union, tight (default) or calibrated.")
  private @Nullable String method;

  @Option(
      names = "--at",
      paramLabel = "X0",
      description = "Add the prediction at X0 and the intercept, paid from --eps.")
  private @Nullable Double at;

  @Option(
      names = "--y-range",
      split = ",",
      paramLabel = "LO,HI",
      hideParamSyntax = true,
      description = "Public limits for that prediction.")
  private double[] yRange = {};

  @Option(
      names = "--pairs",
      paramLabel = "K",
      description = "Use K random matchings in place of all pairs (default: all).")
  private String pairs = "all";

  @Option(names = "--public-x", description = "Protect only y, as in a designed experiment.")
  private boolean publicX;

  Release release(List<String> groups, String x, String y) {
    Release release = widened(Release.of(groups, x, y, eps, halfRange));
    if (alpha != null) {
      release = release.withInterval(alpha);
    }
    if (method != null) {
      release = release.withMethod(method);
    }
    if (at != null && yRange.length == 2) {
      release = release.withPrediction(at, yRange[0], yRange[1]);
    } else if (at != null || yRange.length > 0) {
      throw new BadInputException("A prediction needs both --at X0 and --y-range LO,HI.");
    }
    int rounds = PairDesign.named(pairs).rounds();
    if (rounds > 0) {
      release = release.withPairs(rounds);
    }
    return publicX ? release.withPublicX() : release;
  }

  private Release widened(Release release) {
    if (theta.equalsIgnoreCase("auto")) {
      if (n == null || sigmaE == null || deltaX == null) {
        throw new BadInputException(
            "--theta auto needs --n, --sigma-e and --delta-x: public guesses, not figures from the data.");
      }
      return release.withAutoWidening(n, sigmaE, deltaX);
    }
    try {
      return release.withWidening(Double.parseDouble(theta));
    } catch (NumberFormatException e) {
      throw new BadInputException("--theta must be a number or 'auto', but is '" + theta + "'.", e);
    }
  }
}
