package io.dptheilsen.release;

import static io.dptheilsen.options.ReleaseOption.DELTA;
import static io.dptheilsen.options.ReleaseOption.MIN_COUNT;
import static io.dptheilsen.options.ReleaseOption.OVERALL;
import static io.dptheilsen.options.ReleaseOption.PAIRS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dptheilsen.evaluation.MemoryRelease;
import io.dptheilsen.release.estimates.LevelSums;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.release.prepare.GroupRows;
import io.dptheilsen.release.prepare.RowLayout;
import io.dptheilsen.slopes.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The coins are secret, so each bound lies over seven standard deviations out. */
class CoarseSampleTest {
  private static final int GROUPS = 625;

  /** Of groups with 1,000 rows, and the first with so many. */
  private static MemoryRelease.Measured measure(int rowsOfFirst, Object... options) {
    ReleasePlan plan = Sample.plan(50, ArrayUtils.addAll(options, OVERALL, true, PAIRS, 1));
    RowLayout layout = new RowLayout(plan);
    List<GroupRows> groups = new ArrayList<>();
    for (int key = 0; key < GROUPS; key++) {
      GroupRows group = new GroupRows(List.of("g" + key), layout);
      IntStream.range(0, key == 0 ? rowsOfFirst : 1000)
          .forEach(row -> group.add(row % 1000 / 999.0, row / 3000.0));
      groups.add(group);
    }
    return MemoryRelease.measure(plan, groups, new SplittableRandom(1));
  }

  private static GroupRows overall(MemoryRelease.Measured measured) {
    return measured.rows().get(GROUPS);
  }

  @Test
  void aLargeCoarseGroupIsAnEvenSampleWithTheWholeCount() {
    MemoryRelease.Measured measured = measure(1000);
    Rows sample = overall(measured).sample(0).rows();
    assertThat(sample.size()).isCloseTo(LevelSums.MOST_ROWS, within(2500));
    assertThat(IntStream.range(0, sample.size()).mapToDouble(sample::x).average().orElseThrow())
        .isCloseTo(0.5, within(0.002));
    assertThat(measured.values().get(overall(measured).key()).count(0))
        .isCloseTo(625_000, within(100.0));
  }

  /** Else enough of them would pass the limit on rows, and stop the job. */
  @ParameterizedTest
  @CsvSource({"1000, 0", "3000, 2"})
  void theRowsOfHiddenGroupsAreSampledToo(int rowsOfFirst, int shown) {
    MemoryRelease.Measured measured = measure(rowsOfFirst, DELTA, 1e-9, MIN_COUNT, 2000);
    assertThat(measured.values()).hasSize(shown);
    assertThat(overall(measured).sample(0).rows().size())
        .isCloseTo(LevelSums.MOST_ROWS, within(2500));
  }
}
