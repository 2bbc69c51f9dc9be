package io.dptheilsen.estimator;

import static io.dptheilsen.options.ReleaseOption.ALPHA;
import static io.dptheilsen.options.ReleaseOption.COUNTS;
import static io.dptheilsen.options.ReleaseOption.DELTA;
import static io.dptheilsen.options.ReleaseOption.EPS;
import static io.dptheilsen.options.ReleaseOption.NEIGHBOURS;
import static io.dptheilsen.options.ReleaseOption.RANGE;
import static io.dptheilsen.options.ReleaseOption.RHO;
import static io.dptheilsen.options.ReleaseOption.THETA;
import static io.dptheilsen.options.ReleaseOption.Y;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dptheilsen.estimator.NeighbourPair.Change;
import io.dptheilsen.fit.median.MedianFit;
import io.dptheilsen.mechanism.AdditiveNoise;
import io.dptheilsen.privacy.Loss;
import io.dptheilsen.privacy.Measure;
import io.dptheilsen.privacy.Neighbours;
import io.dptheilsen.release.Sample;
import io.dptheilsen.release.plan.Guarantee;
import io.dptheilsen.release.plan.Measurement;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.slopes.Rows;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The exact loss of all that a small release publishes for a group, free count included, on the
 * neighbours that come nearest to each bound.
 */
class WholeReleaseAuditTest {
  private static final int ROWS = 68;

  private static ReleasePlan plan(Measure measure, double amount, Object... options) {
    Object[] shared = {
      EPS, null, measure == Measure.EPS ? EPS : RHO, amount, RANGE, 1, THETA, 1e-9
    };
    return Sample.plan(1, ArrayUtils.addAll(ArrayUtils.addAll(shared, COUNTS, true), options));
  }

  /** Every outcome has the same y, so that all are at their worst together. */
  private static Loss loss(ReleasePlan plan, NeighbourPair pair) {
    Divergence all =
        plan.measurements().stream()
            .map(one -> divergence(one, pair))
            .reduce(Divergence::and)
            .orElseThrow();
    AdditiveNoise selection = plan.selection().sharedCount();
    return selection == null
        ? all.loss()
        : all.and(
                Divergence.ofCounts(
                    selection,
                    NeighbourPair.rows(pair.before()).size(),
                    NeighbourPair.rows(pair.after()).size()))
            .loss();
  }

  private static Divergence divergence(Measurement measurement, NeighbourPair pair) {
    MedianFit draws = (MedianFit) measurement.fit();
    Rows before = NeighbourPair.rows(pair.before());
    Rows after = NeighbourPair.rows(pair.after());
    Divergence all =
        DrawLaw.ofSlope(draws.slope(), before).against(DrawLaw.ofSlope(draws.slope(), after));
    if (measurement.count() != null) {
      all = all.and(Divergence.ofCounts(measurement.count(), before.size(), after.size()));
    }
    if (draws.interval() != null) {
      for (int side : new int[] {-1, 1}) {
        all =
            all.and(
                DrawLaw.ofIntervalEnd(draws.interval(), before, side, 0)
                    .against(DrawLaw.ofIntervalEnd(draws.interval(), after, side, 0)));
      }
    }
    return all;
  }

  private static double largestLoss(ReleasePlan plan, Change change) {
    double largest = 0;
    for (double edge : new double[] {-0.999999, -0.9, 0, 0.9, 0.999999}) {
      for (int collinear = 46; collinear <= ROWS; collinear += 2) {
        Loss loss = loss(plan, NeighbourPair.cliff(ROWS, collinear, edge, 0, change));
        largest = Math.max(largest, plan.split().budget().measure().of(loss));
      }
    }
    return largest;
  }

  @ParameterizedTest
  @EnumSource
  void noReleaseLosesMoreThanItStates(Measure measure) {
    for (String neighbours : List.of("any", "add_remove")) {
      for (Double alpha : new Double[] {null, 0.1}) {
        ReleasePlan plan = plan(measure, 1, NEIGHBOURS, neighbours, ALPHA, alpha);
        double changedMayCost = neighbours.equals("any") ? 1 : Math.pow(2, measure.power());
        assertThat(largestLoss(plan, Change.ADDITION)).isLessThanOrEqualTo(1);
        assertThat(largestLoss(plan, Change.ROW)).isLessThanOrEqualTo(changedMayCost);
      }
    }
  }

  /** So the free count leaves nothing over, and the audit above can fail. */
  @ParameterizedTest
  @EnumSource(names = {"ROW", "ADDITION"})
  void aTenthMoreWouldBreakTheBound(Change change) {
    assertThat(largestLoss(plan(Measure.EPS, 1.1), change)).isGreaterThan(1);
  }

  /** Whether a group is shown follows from the count, and so can only lose less. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneCountSelectsForThreeOutcomesWithinTheirSlack(boolean countsEach) {
    Object[] options = {Y, List.of("y", "z", "w"), DELTA, 1e-6, COUNTS, countsEach ? true : null};
    for (Measure measure : Measure.values()) {
      assertThat(largestLoss(plan(measure, 3, options), Change.ADDITION)).isLessThanOrEqualTo(3);
    }
    assertThat(largestLoss(plan(Measure.EPS, 3.3, options), Change.ADDITION)).isGreaterThan(3);
  }

  /** One draw under rho is also pure, and that is the better statement. */
  @Test
  void theEpsThatAReleaseInRhoStatesHoldsAndIsTight() {
    ReleasePlan plan = plan(Measure.RHO, 0.125, COUNTS, null);
    DpSlope slope = ((MedianFit) plan.measurement(0, 0).fit()).slope();
    double largest = 0;
    for (int collinear = 46; collinear <= ROWS; collinear += 2) {
      for (double edge : new double[] {-0.999999, 0.999999}) {
        NeighbourPair pair = NeighbourPair.cliff(ROWS, collinear, edge, 0, Change.ROW);
        largest =
            Math.max(
                largest,
                DrawLaw.ofSlope(slope, NeighbourPair.rows(pair.before()))
                    .against(DrawLaw.ofSlope(slope, NeighbourPair.rows(pair.after())))
                    .loss()
                    .eps());
      }
    }
    double stated = new Guarantee(plan).equivalent().eps().doubleValue();
    assertThat(stated).isCloseTo(1, within(1e-3));
    assertThat(largest).isBetween(stated / 1.1, stated);
  }

  /** That is what a ledger for added and removed rows charges it. */
  @Test
  void aReleaseForAnyNeighbourLosesLessToAnAddedRow() {
    ReleasePlan plan = plan(Measure.EPS, 1, COUNTS, null);
    double charged = plan.split().cost(Neighbours.ADD_REMOVE, Measure.EPS);
    assertThat(charged).isCloseTo(0.625, within(1e-9));
    assertThat(largestLoss(plan, Change.ADDITION)).isBetween(charged / 1.1, charged);
  }
}
