package io.dptheilsen.estimator;

import io.dptheilsen.mechanism.Grid;
import java.io.Serializable;

/**
 * Where a private slope may fall, and how closely it is told apart from its neighbours.
 *
 * @param halfRange R: the output lies in [-R, R]
 * @param widening theta: all outputs this close to the median are equally likely
 */
public record SlopeRange(double halfRange, double widening) implements Serializable {
  public SlopeRange {
    Checks.positive("R", halfRange);
    Checks.positive("theta", widening);
    Checks.require(widening < halfRange, "theta", "less than R = " + halfRange, widening);
  }

  Grid grid() {
    return Grid.of(halfRange, widening);
  }

  double clip(double slope) {
    return Math.max(-halfRange, Math.min(halfRange, slope));
  }
}
