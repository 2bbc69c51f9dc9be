package io.dptheilsen.estimator;

import io.dptheilsen.BadInputException;
import java.io.Serializable;

/**
 * Which pairs of rows give slopes.
 *
 * @param rounds the number of random matchings, or 0 for all pairs
 * @param protectsOnlyY whether x, and which rows are usable, are taken as public
 */
public record PairDesign(int rounds, boolean protectsOnlyY) implements Serializable {
  /** By then all pairs are both faster and more accurate. */
  private static final int MOST_ROUNDS = 10_000;

  public static PairDesign all() {
    return new PairDesign(0, false);
  }

  public static PairDesign publicX() {
    return new PairDesign(0, true);
  }

  public static PairDesign matchings(int rounds) {
    if (rounds < 1 || rounds > MOST_ROUNDS) {
      throw refusal(Integer.toString(rounds));
    }
    return new PairDesign(rounds, false);
  }

  /** From the text of the option {@code pairs}. */
  public static PairDesign named(String text) {
    if (text.equalsIgnoreCase("all")) {
      return all();
    }
    try {
      return matchings(Integer.parseInt(text));
    } catch (NumberFormatException e) {
      throw refusal("'" + text + "'");
    }
  }

  private static BadInputException refusal(String value) {
    return new BadInputException(
        "pairs must be 'all' or a whole number K from 1 to "
            + MOST_ROUNDS
            + ", but is "
            + value
            + ".");
  }
}
