package io.dptheilsen.planning;

import io.dptheilsen.BadInputException;

final class Require {
  private Require() {}

  static void positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(name + " must be positive and finite, but is " + value);
    }
  }

  static void probability(String name, double value) {
    if (!(value > 0 && value < 1)) {
      throw new BadInputException(name + " must lie strictly between 0 and 1, but is " + value);
    }
  }
}
