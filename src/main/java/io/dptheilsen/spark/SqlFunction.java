package io.dptheilsen.spark;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.Bounds;
import io.dptheilsen.estimator.Checks;
import io.dptheilsen.estimator.DpInterval;
import io.dptheilsen.estimator.DpLine;
import io.dptheilsen.estimator.DpMeanLine;
import io.dptheilsen.estimator.DpOlsExp;
import io.dptheilsen.estimator.DpQuantile;
import io.dptheilsen.estimator.DpSlope;
import io.dptheilsen.estimator.DpSuffStats;
import io.dptheilsen.estimator.Interval;
import io.dptheilsen.estimator.Line;
import io.dptheilsen.estimator.Options;
import io.dptheilsen.estimator.Ranges;
import io.dptheilsen.estimator.TheilSen;
import io.dptheilsen.planning.ConvergenceBounds;
import io.dptheilsen.planning.Theta;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Internal. The table of SQL functions. Registration, argument checks and the text of DESCRIBE
 * FUNCTION all follow from an entry.
 *
 * <p>To add one, write a record in {@code estimator} with a {@code draw} that cannot fail, a {@code
 * cost()} and a Privacy paragraph. Then add it here, to {@code DpTheilSen}, Python and the manual,
 * and to {@code PrivacyAuditTest}, {@code EstimatorLawsTest} and {@code ExtremeGroupsTest}.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable and the lambdas stateless.
public enum SqlFunction {
  DP_THEILSEN(
      Protection.ANY_ROW,
      "x, y, eps, R, theta",
      Options.OF_SLOPE,
      List.of(),
      "Returns the private Theil-Sen slope of y on x: the median slope of the pairs of rows.",
      "x, y, 4, 2, 0.01",
      call -> {
        Options options = call.options();
        DpSlope slope =
            new DpSlope(call.get("eps"), call.range(), options.design(), options.neighbours());
        return (group, random) -> values(slope.draw(group.rows(), random));
      }),
  DP_THEILSEN_CI(
      Protection.ANY_ROW,
      "x, y, eps, R, theta, alpha",
      Options.OF_INTERVAL,
      List.of("lower", "upper"),
      "Returns a private confidence interval for the slope of y on x.",
      "x, y, 4, 2, 0.01, 0.05, map('method', 'calibrated')",
      call -> {
        Options options = call.options();
        DpInterval interval =
            new DpInterval(
                call.get("eps"),
                call.range(),
                call.get("alpha"),
                options.method(),
                options.design(),
                options.neighbours());
        return (group, random) -> ends(interval.draw(group.rows(), random));
      }),
  DP_THEILSEN_LINE(
      Protection.ANY_ROW,
      "x, y, eps, R, theta, x0, y_min, y_max",
      Options.OF_LINE,
      List.of("slope", "intercept", "prediction"),
      "Returns a private line for y on x. Its prediction is the median of y at x0, not a mean.",
      "x, y, 4, 2, 0.01, 0.25, 0, 1",
      call -> {
        Options options = call.options();
        Bounds y = call.bounds("y");
        DpLine estimator =
            new DpLine(
                call.get("eps"),
                call.range(),
                call.get("x0"),
                y,
                options.slopeShare(),
                options.design(),
                options.neighbours());
        return (group, random) -> {
          Line line = estimator.draw(group.rows(), random);
          return values(line.slope(), line.intercept(), line.prediction());
        };
      }),
  DP_MEAN_LINE(
      Protection.ANY_ROW,
      "x, y, eps, x_min, x_max, y_min, y_max",
      List.of("neighbours"),
      List.of("slope", "intercept", SqlFunction.NOISY_COUNT),
      "Returns the private least-squares line of y on x, both clipped to their limits, and a noisy"
          + " count of the rows. It suits means and yes/no outcomes.",
      "x, y, 4, 0, 1, 0, 1",
      call -> {
        Ranges ranges = new Ranges(call.bounds("x"), call.bounds("y"));
        return new FromSums(new DpMeanLine(call.get("eps"), ranges, call.options().neighbours()));
      }),
  DP_WIDE_QUANTILE(
      Protection.ANY_ROW,
      "value, q, eps, R, theta",
      Options.OF_QUANTILE,
      List.of(),
      "Returns the private quantile q of the values.",
      "y, 0.5, 1, 2, 0.01",
      call -> {
        DpQuantile quantile =
            new DpQuantile(
                call.get("q"), call.get("eps"), call.range(), call.options().neighbours());
        return (group, random) -> {
          double[] values = new double[group.rows().size()];
          Arrays.setAll(values, group.rows()::x);
          return values(quantile.draw(values, random));
        };
      }),
  DP_SUFFSTATS(
      Protection.CHANGED_ROW,
      "x, y, eps, x_min, x_max, y_min, y_max",
      List.of(),
      List.of(),
      "Returns a baseline slope from noisy sums, or NULL if the noisy variance is not positive.",
      "x, y, 4, 0, 1, 0, 1",
      call -> {
        DpSuffStats slope = new DpSuffStats(call.get("eps"), call.bounds("x"), call.bounds("y"));
        return (group, random) -> values(slope.draw(group.rows(), random).orElse(Double.NaN));
      }),
  DP_OLSEXP(
      Protection.CHANGED_ROW,
      "x, y, eps, R, x_min, x_max, y_min, y_max",
      List.of(),
      List.of(),
      "Returns a baseline slope from the exponential mechanism on the least-squares loss.",
      "x, y, 4, 2, 0, 1, 0, 1",
      call -> {
        DpOlsExp slope =
            new DpOlsExp(call.get("eps"), call.get("R"), call.bounds("x"), call.bounds("y"));
        return (group, random) -> values(slope.draw(group.rows(), random));
      }),
  THEILSEN(
      Protection.NOT_PRIVATE,
      "x, y",
      List.of(),
      List.of(),
      "Returns the exact Theil-Sen slope of y on x, or NULL without two distinct values of x.",
      "x, y",
      call -> (group, random) -> values(TheilSen.slope(group.rows()).orElse(Double.NaN))),
  THEILSEN_CI(
      Protection.NOT_PRIVATE,
      "x, y, alpha",
      List.of(),
      List.of("lower", "upper"),
      "Returns Sen's interval for the slope; its ends are NULL without two distinct values of x.",
      "x, y, 0.05",
      call -> {
        double alpha = Checks.fraction("alpha", call.get("alpha"));
        return (group, random) ->
            ends(
                TheilSen.interval(group.rows(), alpha)
                    .orElse(new Interval(Double.NaN, Double.NaN)));
      }),
  DP_THEILSEN_THETA(
      Protection.NO_DATA,
      "n, eps, R, sigma_e, delta_x, p",
      List.of(),
      List.of(),
      "Returns the theta that the paper's rule suggests.",
      "400, 1, 2, 0.1, 1, 0.05",
      call ->
          constant(
              Theta.suggest(
                  call.get("n"),
                  call.get("eps"),
                  call.get("R"),
                  call.get("sigma_e"),
                  call.get("delta_x"),
                  call.get("p")))),
  DP_THEILSEN_BOUND(
      Protection.NO_DATA,
      "n, eps, R, theta, sigma_e, delta_x, p",
      List.of(),
      List.of(),
      "Returns the paper's bound on the slope's error, for a public x at two endpoints. It holds"
          + " only if n eps is well above 8 ln(4R / (p theta)).",
      "400, 1, 2, 0.01, 0.1, 1, 0.05",
      call ->
          constant(
              ConvergenceBounds.dpTheilSen(
                  call.get("n"),
                  call.get("eps"),
                  call.get("R"),
                  call.get("theta"),
                  call.get("sigma_e"),
                  call.get("delta_x"),
                  call.get("p"))));

  /** Whom the eps of a call protects, unless its options say otherwise. */
  enum Protection {
    ANY_ROW,
    CHANGED_ROW,
    NOT_PRIVATE,
    NO_DATA
  }

  /** A function with its parameters checked. It gives one number a field, and NaN for NULL. */
  interface Estimator {
    Number[] estimate(GroupState.Group group, RandomGenerator random);

    default GroupState.Kind stateKind() {
      return GroupState.Kind.ROWS;
    }
  }

  private record FromSums(DpMeanLine line) implements Estimator {
    @Override
    public Number[] estimate(GroupState.Group group, RandomGenerator random) {
      DpMeanLine.Result result = line.draw(group.sums(), random);
      return values(result.slope(), result.intercept(), result.noisyCount());
    }

    @Override
    public GroupState.Kind stateKind() {
      return new GroupState.Kind(line);
    }
  }

  /** The one field that is a whole number. */
  static final String NOISY_COUNT = "noisy_count";

  final Protection protection;
  final List<String> optionKeys;
  final String summary;
  final String exampleArguments;
  final Function<Call, Estimator> binder;
  private final List<String> arguments;
  private final List<String> fields;

  SqlFunction(
      Protection protection,
      String arguments,
      List<String> optionKeys,
      List<String> fields,
      String summary,
      String exampleArguments,
      Function<Call, Estimator> binder) {
    this.protection = protection;
    this.arguments = List.of(arguments.split(", "));
    this.optionKeys = optionKeys;
    this.fields = fields;
    this.summary = summary;
    this.exampleArguments = exampleArguments;
    this.binder = binder;
  }

  public String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isAggregate() {
    return protection != Protection.NO_DATA;
  }

  public boolean isPrivate() {
    return protection == Protection.ANY_ROW || protection == Protection.CHANGED_ROW;
  }

  /** The names of all arguments but {@code options}: the columns of data, then the parameters. */
  public List<String> arguments() {
    return arguments;
  }

  /** The number of leading arguments that are data. */
  public int columns() {
    return (int) arguments.stream().filter(List.of("x", "y", "value")::contains).count();
  }

  /** The names in its struct, or none if it gives a single number. */
  public List<String> fields() {
    return fields;
  }

  public void checkArgumentCount(int count) {
    int required = arguments.size();
    if (count != required && (count != required + 1 || optionKeys.isEmpty())) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s takes %d%s arguments, but was given %d.",
              signature(),
              required,
              optionKeys.isEmpty() ? "" : " or " + (required + 1),
              count));
    }
  }

  /** A refusal of this call, under the function's name. */
  public BadInputException refusal(String reason) {
    return new BadInputException(sqlName() + ": " + reason);
  }

  String signature() {
    return sqlName()
        + "("
        + String.join(", ", arguments)
        + (optionKeys.isEmpty() ? ")" : " [, options])");
  }

  private static Number[] values(Number... values) {
    return values;
  }

  private static Number[] ends(Interval interval) {
    return values(interval.lower(), interval.upper());
  }

  private static Estimator constant(double value) {
    return (group, random) -> values(value);
  }
}
