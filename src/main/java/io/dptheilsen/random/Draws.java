package io.dptheilsen.random;

import java.util.random.RandomGenerator;

/** Random choices that keep their relative accuracy however small the probability. */
public final class Draws {
  private Draws() {}

  /** True with exactly the probability that the double stands for; always true from 1 up. */
  public static boolean bernoulli(RandomGenerator random, double probability) {
    // Compares a uniform real with the probability, 53 binary digits at a time.
    double rest = probability;
    while (rest > 0 && rest < 1) {
      rest *= 0x1p53;
      long digits = (long) rest;
      long uniform = random.nextLong() >>> 11;
      if (uniform != digits) {
        return uniform < digits;
      }
      rest -= (double) digits;
    }
    return rest >= 1;
  }

  /**
   * An index below {@code count}, in proportion to its mass to within two roundings.
   *
   * <p>Each index holds a whole number of lottery tickets, rounded up so that none is left out, and
   * a winner is kept only with the chance that undoes its rounding.
   */
  public static int weighted(RandomGenerator random, double[] masses, int count) {
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += masses[i];
    }
    double scale = 0x1p52 / total;
    long allTickets = 0;
    for (int i = 0; i < count; i++) {
      allTickets += tickets(masses[i] * scale);
    }
    while (true) {
      long ticket = random.nextLong(allTickets);
      int winner = -1;
      while (ticket >= 0) {
        ticket -= tickets(masses[++winner] * scale);
      }
      double share = masses[winner] * scale;
      if (bernoulli(random, share / (double) tickets(share))) {
        return winner;
      }
    }
  }

  private static long tickets(double share) {
    return (long) share + 1;
  }
}
