package io.dptheilsen.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dptheilsen.BadInputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ThetaTest {
  @Test
  void takesTheLargerOfThePapersTwoTerms() {
    assertThat(Theta.suggest(400, 2, 3, 0.1, 5, 0.05))
        .isCloseTo(
            0.1 * Math.log(3 * 2 * 400 * 5 / (0.05 * 0.1)) / (2 * 400 * 5), withinPercentage(1e-9));
    assertThat(Theta.suggest(10, 1, 3, 1e-9, 5, 0.05))
        .isCloseTo(3 / 0.05 * Math.exp(-10), withinPercentage(1e-9));
  }

  @Property(seed = "1")
  void isUsableAtAnyScale(
      @ForAll @IntRange(max = 7) int n,
      @ForAll @IntRange(min = -300, max = 300) int eps,
      @ForAll @IntRange(min = -320, max = 308) int halfRange,
      @ForAll @IntRange(min = -300, max = 300) int sigmaE,
      @ForAll @IntRange(min = -300, max = 300) int deltaX,
      @ForAll @IntRange(min = -300, max = -1) int p) {
    assertThat(Theta.suggest(ten(n), ten(eps), ten(halfRange), ten(sigmaE), ten(deltaX), ten(p)))
        .isPositive()
        .isLessThan(ten(halfRange));
  }

  @Test
  void namesABadGuess() {
    assertThatThrownBy(() -> Theta.suggest(400, 1, 2, 0, 1, 0.05))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("sigma_e must be");
  }

  private static double ten(int power) {
    return Math.pow(10, power);
  }
}
