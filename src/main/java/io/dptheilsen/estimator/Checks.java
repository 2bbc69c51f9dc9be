package io.dptheilsen.estimator;

import io.dptheilsen.BadInputException;

/** Checks of public parameters. Each message gives the name, the rule and the value. */
public final class Checks {
  private Checks() {}

  public static double finite(String name, double value) {
    return require(Double.isFinite(value), name, "finite", value);
  }

  public static double positive(String name, double value) {
    return require(value > 0 && Double.isFinite(value), name, "positive and finite", value);
  }

  /** Strictly between 0 and 1. */
  public static double fraction(String name, double value) {
    return require(value > 0 && value < 1, name, "strictly between 0 and 1", value);
  }

  public static double require(boolean holds, String name, String rule, double value) {
    if (!holds) {
      throw new BadInputException(name + " must be " + rule + ", but is " + value + ".");
    }
    return value;
  }
}
