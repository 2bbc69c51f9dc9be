package io.dptheilsen.release.measure;

import io.dptheilsen.fit.Draw;
import io.dptheilsen.fit.Sample;
import io.dptheilsen.mechanism.AdditiveNoise;
import io.dptheilsen.release.estimates.GroupValues;
import io.dptheilsen.release.plan.ReleasePlan;
import io.dptheilsen.release.prepare.GroupRows;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the coarser groups under private selection, where a sum of the shown groups' counts would
 * lack the hidden ones. It comes before their draws, since it sets the rate of their samples.
 *
 * <p><b>Privacy.</b> Each count is drawn once, at the eps that the split gave it. That of a group
 * which is not shown only sets its rate, and without rows no rate has any effect.
 */
public record CoarseCounts(ReleasePlan plan, GroupDraws.Streams streams) implements Serializable {
  /** A finest group's exact counts, to be added up. <b>Not private.</b> */
  public GroupValues exact(GroupRows group, @Nullable GroupValues drawn) {
    GroupValues counts =
        new GroupValues(0, group.key(), group.key().size(), plan.outcomes().size());
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      counts.set(outcome, Draw.of().withCount((double) group.usable(outcome)));
    }
    counts.setParts(drawn == null ? 0 : 1);
    return counts;
  }

  /**
   * Puts noisy counts in the place of a coarser group's exact ones, and 0 where none is paid for.
   */
  public GroupValues drawn(GroupValues sum) {
    for (int outcome = 0; outcome < plan.outcomes().size(); outcome++) {
      AdditiveNoise noise = plan.measurement(sum.level(), outcome).count();
      Sample all = Sample.ofSize((long) sum.count(outcome));
      List<String> label = Stream.concat(sum.label().stream(), Stream.of("" + outcome)).toList();
      double count = noise == null ? 0 : GroupDraws.count(noise, all, streams.of(label, all));
      sum.set(outcome, Draw.of().withCount(count));
    }
    // It is one count now, and is shown if any of its groups is.
    sum.setParts(Math.min(1, sum.parts()));
    return sum;
  }
}
