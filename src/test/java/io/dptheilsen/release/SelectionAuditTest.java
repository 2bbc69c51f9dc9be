package io.dptheilsen.release;

import static io.dptheilsen.options.ReleaseOption.ALSO_BY;
import static io.dptheilsen.options.ReleaseOption.COUNT_SHARE;
import static io.dptheilsen.options.ReleaseOption.DELTA;
import static io.dptheilsen.options.ReleaseOption.EPS;
import static io.dptheilsen.options.ReleaseOption.GROUP;
import static io.dptheilsen.options.ReleaseOption.ID;
import static io.dptheilsen.options.ReleaseOption.LEVEL_SHARE;
import static io.dptheilsen.options.ReleaseOption.MAX_GROUPS;
import static io.dptheilsen.options.ReleaseOption.MAX_ROWS;
import static io.dptheilsen.options.ReleaseOption.RHO;
import static io.dptheilsen.options.ReleaseOption.Y;
import static org.apache.commons.math3.stat.inference.AlternativeHypothesis.TWO_SIDED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dptheilsen.evaluation.MemoryRelease;
import io.dptheilsen.mechanism.AdditiveNoise;
import io.dptheilsen.privacy.Measure;
import io.dptheilsen.release.estimates.GroupValues;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.release.prepare.GroupRows;
import io.dptheilsen.release.prepare.RowLayout;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.BinomialTest;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Private selection, audited on its exact law, which is summed here term by term. */
class SelectionAuditTest {
  private static final int TOP = 600;
  private static final int GROUPS = 8000;

  /** The law of a group's output: cell 0 is "not shown", cell v a shown count of v. */
  private static double[] law(int count, double rate, long threshold) {
    double[] law = new double[TOP + 1];
    if (count == 0) {
      law[0] = 1;
      return law;
    }
    double total = IntStream.range(-4000, 4000).mapToDouble(z -> weight(z, rate)).sum();
    for (int z = -4000; z < 4000; z++) {
      law[count + z < threshold ? 0 : Math.min(TOP, count + z)] += weight(z, rate) / total;
    }
    return law;
  }

  private static double weight(int noise, double rate) {
    return Math.exp(-rate * Math.abs(noise));
  }

  /** The least delta for which two groups' joint output is (eps, delta)-close, in one direction. */
  private static double leastDelta(double[][] first, double[][] second, double eps) {
    double delta = 0;
    double factor = Math.exp(eps);
    for (int a = 0; a <= TOP; a++) {
      for (int b = 0; b <= TOP; b++) {
        delta += Math.max(0, first[0][a] * first[1][b] - factor * second[0][a] * second[1][b]);
      }
    }
    return delta;
  }

  /** Over others' rows (none, few, near the threshold) and all that one person can do to them. */
  private static double worstDelta(double eps, int rows, int groups, long threshold) {
    double rate = eps / rows / groups;
    int[] others = {0, 1, (int) threshold - 1};
    int[][] changes = {{0, rows}, {rows, 0}, {1, rows}, {0, 1}};
    int[][] secondChanges = groups == 1 ? new int[][] {{0, 0}} : changes;
    double worst = 0;
    for (int a : others) {
      for (int b : others) {
        for (int[] first : changes) {
          for (int[] second : secondChanges) {
            double[][] before = {
              law(a + first[0], rate, threshold), law(b + second[0], rate, threshold)
            };
            double[][] after = {
              law(a + first[1], rate, threshold), law(b + second[1], rate, threshold)
            };
            worst = Math.max(worst, leastDelta(before, after, eps));
          }
        }
      }
    }
    return worst;
  }

  /** That of a release whose count gets this eps. */
  private static long threshold(double eps, double delta, int rows, int groups) {
    return Sample.plan(
            2 * eps,
            COUNT_SHARE,
            0.5,
            DELTA,
            delta,
            ID,
            "person",
            MAX_ROWS,
            rows,
            MAX_GROUPS,
            groups)
        .selection()
        .threshold();
  }

  @ParameterizedTest
  @CsvSource({
    "0.8, 1e-6, 1, 1",
    "0.2, 1e-3, 1, 1",
    "1, 1e-5, 3, 1",
    "2, 1e-7, 1, 2",
    "1, 0.05, 2, 2"
  })
  void theThresholdKeepsDeltaAndOneLessDoesNot(double eps, double delta, int rows, int groups) {
    long threshold = threshold(eps, delta, rows, groups);
    assertThat(worstDelta(eps, rows, groups, threshold)).isLessThanOrEqualTo(delta);
    assertThat(worstDelta(eps, rows, groups, threshold - 1)).isGreaterThan(delta);
  }

  @Test
  void theThresholdIsTheLeastForAPersonInManyGroups() {
    long threshold = threshold(4, 1e-6, 2, 20);
    assertThat(1 - Math.pow(law(2, 0.1, threshold)[0], 20)).isLessThanOrEqualTo(1e-6);
    assertThat(1 - Math.pow(law(2, 0.1, threshold - 1)[0], 20)).isGreaterThan(1e-6);
  }

  /** Seeded; a false alarm has probability 1e-4. */
  @Test
  void drawsFitTheAuditedLawAndNoOtherEps() {
    AdditiveNoise count = new AdditiveNoise(Measure.EPS, 0.5, 1);
    SplittableRandom random = new SplittableRandom(5);
    long[] seen = new long[12];
    for (int i = 0; i < 20_000; i++) {
      seen[(int) Math.min(11, Math.max(0, count.addTo(new long[] {4}, random)[0]))]++;
    }
    assertThat(fit(seen, 0.5)).isGreaterThan(1e-4);
    assertThat(fit(seen, 0.5 * 0.7)).isCloseTo(0, within(1e-9));
    assertThat(fit(seen, 0.5 * 1.3)).isCloseTo(0, within(1e-9));
  }

  /** Seeded; a false alarm has probability 1e-4. */
  @Test
  void severalOutcomesAreShownAsOftenAsTheirOneCountSays() {
    ReleasePlan plan = Sample.plan(2, Y, List.of("y", "z"), DELTA, 1e-3);
    long threshold = plan.selection().threshold();
    int rows = (int) threshold - 2;
    int shown = shownOf(plan, rows).size();
    // An added row costs each slope 5/8 of its eps of 1.
    double slack = 2 * 3 / 8.0;
    DoubleUnaryOperator fit =
        rate ->
            new BinomialTest()
                .binomialTest(GROUPS, shown, 1 - law(rows, rate, threshold)[0], TWO_SIDED);
    assertThat(fit.applyAsDouble(slack)).isGreaterThan(1e-4);
    assertThat(fit.applyAsDouble(0.7 * slack)).isLessThan(1e-9);
    assertThat(fit.applyAsDouble(1.3 * slack)).isLessThan(1e-9);
  }

  /** Seeded; a false alarm has probability 1e-4. */
  @Test
  void aCoarserGroupsCountTakesItsLevelsShareOfTheSlack() {
    ReleasePlan plan =
        Sample.plan(
            2,
            GROUP,
            List.of("county", "tract"),
            ALSO_BY,
            List.of(List.of("county")),
            LEVEL_SHARE,
            0.5,
            DELTA,
            1e-3);
    int rows = 60;
    long[] seen = new long[12];
    for (GroupValues group : shownOf(plan, rows)) {
      seen[(int) Math.min(11, Math.max(0, group.count(0) - rows + 4))] += group.level();
    }
    double rate = 2 * 3 / 8.0 / 2;
    assertThat(fit(seen, rate)).isGreaterThan(1e-4);
    assertThat(fit(seen, 0.7 * rate)).isLessThan(1e-9);
    assertThat(fit(seen, 1.3 * rate)).isLessThan(1e-9);
  }

  /** Of groups that share no key column. Every other row lacks the second outcome. */
  private static Collection<GroupValues> shownOf(ReleasePlan plan, int rows) {
    RowLayout layout = new RowLayout(plan);
    List<GroupRows> groups = new ArrayList<>();
    for (int key = 0; key < GROUPS; key++) {
      GroupRows group = new GroupRows(Collections.nCopies(plan.groups().size(), "g" + key), layout);
      IntStream.range(0, rows).forEach(row -> group.add(row, row, row % 2 == 0 ? 1 : Double.NaN));
      groups.add(group);
    }
    return MemoryRelease.measure(plan, groups, new SplittableRandom(6)).values().values();
  }

  private static double fit(long[] seen, double rate) {
    double[] law = law(4, rate, 1);
    double[] expected = new double[seen.length];
    for (int value = 0; value <= TOP; value++) {
      expected[Math.min(seen.length - 1, value)] += law[value];
    }
    return new ChiSquareTest().chiSquareTest(expected, seen);
  }

  @Test
  void refusesAThresholdThatNoCountCouldReach() {
    assertThatThrownBy(() -> threshold(1e-300, 1e-6, 1, 1)).hasMessageContaining("--eps");
    assertThatThrownBy(() -> threshold(1, Double.MIN_VALUE, 1, 9)).hasMessageContaining("--delta");
  }

  /**
   * A group that is one person's alone must stay hidden but for delta, under Gaussian noise too.
   */
  @ParameterizedTest
  @CsvSource({"0.125, 1e-7, 1, 1", "2.56, 1e-10, 1, 1", "1, 1e-6, 2, 3"})
  void theGaussianThresholdKeepsDeltaAndTwoLessDoesNot(
      double rho, double delta, int rows, int groups) {
    ReleasePlan plan =
        Sample.plan(
            1, EPS, null, RHO, rho, DELTA, delta, ID, "person", MAX_ROWS, rows, MAX_GROUPS, groups);
    double rate = plan.measurement(0, 0).count().eps();
    IntToDoubleFunction weight = z -> Math.exp(-rate * rate * z * z / 2);
    double total = IntStream.range(-4000, 4000).mapToDouble(weight).sum();
    IntToDoubleFunction chanceOfShowing =
        threshold ->
            -Math.expm1(
                groups
                    * Math.log1p(
                        -IntStream.range(threshold - rows, 4000).mapToDouble(weight).sum()
                            / total));
    int threshold = (int) plan.selection().threshold();
    assertThat(chanceOfShowing.applyAsDouble(threshold)).isLessThanOrEqualTo(delta);
    assertThat(chanceOfShowing.applyAsDouble(threshold - 2)).isGreaterThan(delta);
  }
}
