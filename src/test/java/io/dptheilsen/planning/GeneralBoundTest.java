package io.dptheilsen.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dptheilsen.BadInputException;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.estimator.SlopeRange;
import io.dptheilsen.planning.Model.ErrorLaw;
import io.dptheilsen.planning.Model.XDesign;
import java.util.SplittableRandom;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneralBoundTest {
  private static final SlopeRange RANGE = new SlopeRange(2, 0.01);
  private static final NormalDistribution ERRORS = new NormalDistribution(null, 0, 0.1);

  /** Seeded. The tolerances are over four standard errors, so false alarms are below 1 in 1,000. */
  @ParameterizedTest
  @CsvSource({"NORMAL, 12, 0", "NORMAL, 12, 0.7", "CAUCHY, 12, 2", "NORMAL, 60, 0.5"})
  void theMomentsAreThoseOfSimulatedPairs(ErrorLaw law, int n, double z) {
    SplittableRandom random = new SplittableRandom(n);
    // Skewed, with ties. At n = 60 it has enough values to be pooled.
    double[] x = random.doubles(n).map(u -> Math.floor(n * u * u) / n).toArray();
    SummaryStatistics simulated = new SummaryStatistics();
    for (int trial = 0; trial < 20_000; trial++) {
      double[] residuals = new double[n];
      double t = 0;
      for (int i = 0; i < n; i++) {
        residuals[i] = 0.3 * law.draw(random) - z * x[i];
        for (int j = 0; j < i; j++) {
          t += Math.signum((x[i] - x[j]) * (residuals[i] - residuals[j]));
        }
      }
      simulated.addValue(t);
    }
    Model model = new Model(XDesign.UNIFORM, law, 0, 0.3, 1);
    KendallMoments.At moments = new KendallMoments(x, model.errorDistribution()).at(z);
    assertThat(moments.mean())
        .isCloseTo(simulated.getMean(), within(0.05 * simulated.getStandardDeviation()));
    assertThat(moments.variance()).isCloseTo(simulated.getVariance(), withinPercentage(5));
  }

  @Test
  void becomesTheClosedFormAtTwoEndpoints() {
    int n = 100_000;
    double[] x = new Model(XDesign.ENDPOINTS, ErrorLaw.NORMAL, 0, 0.1, 3).typicalX(n);
    // The closed form keeps p / 8 for the term that is dropped here; 2p undoes that.
    double closedForm = ConvergenceBounds.dpTheilSen(n, 0.1, 2, 1e-9 / 2, 0.1, 3, 0.1);
    assertThat(GeneralBound.forPublicX(x, ERRORS).error(0.1, 2, 1e-9, 0.05))
        .isCloseTo(closedForm, withinPercentage(0.5));
    assertThat(GeneralBound.forPrivateX(x, ERRORS).error(0.2, 2, 1e-9, 0.05))
        .isCloseTo(closedForm, withinPercentage(0.5));
  }

  @Test
  void holdsForUniformXAndCauchyErrors() {
    Model model = new Model(XDesign.UNIFORM, ErrorLaw.CAUCHY, 0.5, 0.1, 1);
    Forecast forecast = new Forecast(model, 200, PairDesign.all(), 1000);
    double error = forecast.errors(4, RANGE).quantile(0.95);
    assertThat(forecast.generalBound(4, RANGE, 0.05)).isBetween(error, 3 * error);
  }

  @Test
  void isInfiniteWhenThePrivacyMarginPassesEveryPair() {
    assertThat(GeneralBound.forPrivateX(new double[] {1, 2, 3}, ERRORS).error(1, 2, 0.01, 0.05))
        .isInfinite();
  }

  @Test
  void isInfiniteWhenItPassesTheLargestDouble() {
    Model model = new Model(XDesign.UNIFORM, ErrorLaw.NORMAL, 0, 1e300, 1e-9);
    assertThat(new Forecast(model, 400, PairDesign.all(), 0).generalBound(4, RANGE, 0.05))
        .isInfinite();
  }

  @Test
  void refusesAnXWithoutASlope() {
    assertThatThrownBy(() -> GeneralBound.forPublicX(new double[] {0.0, -0.0}, ERRORS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("two different values");
  }
}
