package io.dptheilsen.fit.mean;

import io.dptheilsen.pooling.Covariates;
import io.dptheilsen.pooling.HashIndex;
import io.dptheilsen.pooling.normal.Normal;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * The posterior lines of the groups in a fit, by the hashes of their keys. An atlas has millions,
 * so they are packed as floats, whose seven digits lie far within any error.
 */
final class LineTable implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int WIDTH = 7;

  private final HashIndex index;
  private final float[] values;

  /** The lines are in the order of the groups. */
  LineTable(List<GroupMoments> groups, List<PosteriorLine> lines) {
    index = HashIndex.of(groups.stream().mapToLong(group -> group.covariates.group()).toArray());
    values = new float[WIDTH * index.size()];
    for (int i = 0; i < groups.size(); i++) {
      int at = WIDTH * index.placeOf(groups.get(i).covariates.group());
      PosteriorLine line = lines.get(i);
      for (Normal part : List.of(line.meanX(), line.meanY(), line.slope())) {
        values[at++] = (float) part.mean();
        values[at++] = (float) part.variance();
      }
      values[at] = (float) line.covariance();
    }
  }

  Optional<PosteriorLine> of(Covariates group) {
    int at = WIDTH * index.placeOf(group.group());
    return at < 0
        ? Optional.empty()
        : Optional.of(
            new PosteriorLine(normal(at), normal(at + 2), normal(at + 4), values[at + 6]));
  }

  private Normal normal(int at) {
    return new Normal(values[at], values[at + 1]);
  }
}
