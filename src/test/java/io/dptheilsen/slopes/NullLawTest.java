package io.dptheilsen.slopes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NullLawTest {
  @Test
  void theLawWithTiesMatchesEveryOrderOfTheErrors() {
    int[] x = {0, 0, 1, 2, 2, 2, 3};
    List<Integer> values = new ArrayList<>();
    enumerate(x, new ArrayList<>(), values);
    NullLaw law = NullLaw.ofAllPairs(new int[] {2, 1, 3, 1});
    for (int value = -21; value <= 21; value++) {
      int wanted = value;
      assertThat(law.expect(t -> t == wanted ? 1 : 0))
          .isCloseTo(Collections.frequency(values, value) / 5040.0, within(1e-15));
    }
    assertThat(law.deviation()).isCloseTo(Math.sqrt(law.expect(t -> t * t)), within(1e-12));
  }

  private static void enumerate(int[] x, List<Integer> errors, List<Integer> values) {
    if (errors.size() == x.length) {
      int sum = 0;
      for (int i = 0; i < x.length; i++) {
        for (int j = 0; j < i; j++) {
          sum += Integer.signum(x[i] - x[j]) * Integer.signum(errors.get(i) - errors.get(j));
        }
      }
      values.add(sum);
    }
    for (int error = 0; error < x.length; error++) {
      if (!errors.contains(error)) {
        errors.add(error);
        enumerate(x, errors, values);
        errors.remove(errors.size() - 1);
      }
    }
  }

  @Test
  void doublesStayAccurateAtTheLargestExactSize() {
    for (int tieSize : new int[] {1, 5, 50}) {
      int[] tieSizes = new int[100 / tieSize];
      Arrays.fill(tieSizes, tieSize);
      BigInteger[] counts = inWholeNumbers(tieSizes);
      double total = Arrays.stream(counts).reduce(BigInteger::add).orElseThrow().doubleValue();
      NullLaw law = NullLaw.ofAllPairs(tieSizes);
      for (int inversions = 0; inversions < counts.length; inversions += 97) {
        int value = counts.length - 1 - 2 * inversions;
        assertThat(law.expect(t -> t == value ? 1 : 0))
            .isCloseTo(counts[inversions].doubleValue() / total, withinPercentage(1e-6));
      }
    }
  }

  /** The coefficients of the q-multinomial. */
  private static BigInteger[] inWholeNumbers(int[] tieSizes) {
    BigInteger[] counts = new BigInteger[100 * (100 - tieSizes[0]) / 2 + 1];
    Arrays.fill(counts, BigInteger.ZERO);
    counts[0] = BigInteger.ONE;
    for (int row = 1; row <= 100; row++) {
      for (int i = counts.length - 1; i >= row; i--) {
        counts[i] = counts[i].subtract(counts[i - row]);
      }
      int withinTie = (row - 1) % tieSizes[0] + 1;
      for (int i = withinTie; i < counts.length; i++) {
        counts[i] = counts[i].add(counts[i - withinTie]);
      }
    }
    return counts;
  }

  /** The mean square of 4,000 draws has a standard error of 2.2%, so 11% is five of them. */
  @Test
  void theVarianceOfMatchingsAllowsForTheirSharedRows() {
    SplittableRandom random = new SplittableRandom(5);
    double sumOfSquares = 0;
    for (int i = 0; i < 4000; i++) {
      Rows rows = Rows.of(random.doubles(20).toArray(), random.doubles(20).toArray());
      sumOfSquares += Math.pow(new Matchings(rows, 5, random).curve(1).at(0), 2);
    }
    assertThat(sumOfSquares / 4000)
        .isCloseTo(Math.pow(NullLaw.deviationOfMatchings(5, 10), 2), withinPercentage(11))
        .isGreaterThan(1.5 * 50);
  }

  @Test
  void normalScoresMatchPublishedValues() {
    assertThat(NullLaw.normalScoreAbove(0.025)).isCloseTo(1.959963985, within(1e-9));
    assertThat(NullLaw.normalScoreAbove(1e-15)).isCloseTo(7.9413, within(1e-4));
  }
}
