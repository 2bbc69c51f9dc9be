package io.dptheilsen.fit.median.likelihood;

import io.dptheilsen.fit.median.scale.Octaves;
import java.io.Serializable;

/** The distances at which functions are tabulated: from 0 past 2, ever further apart. */
record Distances(double finest, double perFinest) implements Serializable {
  /** A straight line between two nodes is then within a few percent of a draw's density. */
  private static final int NODES_PER_OCTAVE = 4;

  /** A division would take as long as the rest of a look-up. */
  Distances(double finest) {
    this(finest, 1 / finest);
  }

  int count() {
    return (int) position(2) + 2;
  }

  double at(int node) {
    return finest * (Octaves.pow2((double) node / NODES_PER_OCTAVE) - 1);
  }

  /** The node at or below a distance, plus the part of the way to the next. */
  double position(double distance) {
    return NODES_PER_OCTAVE * Octaves.log2(1 + (distance < 2 ? distance : 2) * perFinest);
  }

  double read(double[] row, double distance) {
    return read(row, 0, position(distance));
  }

  /** Between two nodes of the row that begins at {@code start}. */
  static double read(double[] table, int start, double position) {
    int node = (int) position;
    return table[start + node]
        + (position - node) * (table[start + node + 1] - table[start + node]);
  }
}
