package io.dptheilsen.estimator;

import io.dptheilsen.mechanism.WideMechanism;
import io.dptheilsen.slopes.ListedSlopes;
import io.dptheilsen.slopes.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/**
 * Two synthetic data sets that differ in the last row. A removal is an addition read backwards, and
 * the loss is measured both ways.
 */
record Neighbours(List<Person> before, List<Person> after) {
  /** The two labels give a direction to the pairs that tie in x. */
  record Person(double x, double y, double firstLabel, double secondLabel) {}

  enum Change {
    ROW,
    Y_ALONE,
    ADDITION
  }

  /** Few distinct values, lines and far outliers: the shapes that strain the bound. */
  static Neighbours generate(SplittableRandom random, int size, Change change) {
    int levels = new int[] {1, 2, 3, 1000}[random.nextInt(4)];
    double slope = new double[] {0, 0.5, -0.95, 30, -30}[random.nextInt(5)];
    double noise = new double[] {0, 0.25, 5}[random.nextInt(3)];
    List<Person> shared = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double x = random.nextInt(levels);
      shared.add(person(random, x, slope * x + noise * random.nextInt(-2, 3)));
    }
    Person first = outlier(random, levels, slope);
    Person second = outlier(random, levels, slope);
    return switch (change) {
      case ROW -> new Neighbours(with(shared, first), with(shared, second));
      case Y_ALONE ->
          new Neighbours(with(shared, first), with(shared, person(random, first.x(), second.y())));
      case ADDITION -> new Neighbours(shared, with(shared, first));
    };
  }

  private static Person outlier(SplittableRandom random, int levels, double slope) {
    double x = new double[] {-1, 0, 0.5, 1, levels, 1e5}[random.nextInt(6)];
    return person(
        random,
        x,
        random.nextBoolean() ? random.nextInt(-1, 2) * 1e7 : (slope + random.nextGaussian()) * x);
  }

  private static Person person(SplittableRandom random, double x, double y) {
    return new Person(x, y, random.nextDouble(), random.nextDouble());
  }

  private static List<Person> with(List<Person> people, Person last) {
    List<Person> all = new ArrayList<>(people);
    all.add(last);
    return all;
  }

  static Rows rows(List<Person> people) {
    return Rows.of(
        people.stream().mapToDouble(Person::x).toArray(),
        people.stream().mapToDouble(Person::y).toArray());
  }

  static long tieSign(Person a, Person b) {
    return a.x() != b.x()
        ? 0
        : (long)
            Math.signum((a.firstLabel() - b.firstLabel()) * (a.secondLabel() - b.secondLabel()));
  }

  /** One draw's law, as the product defines it. */
  record Law(WideMechanism mechanism, ListedSlopes slopes) {
    /** Every index at which the mass can change. */
    LongStream edges() {
      long widening = mechanism.widening();
      long absorbing = Math.min(mechanism.absorbing(), 2 * mechanism.last());
      LongStream steps =
          LongStream.concat(
              LongStream.range(0, slopes.count()).map(i -> slopes.cell((int) i) + 1),
              LongStream.of(1 - absorbing, absorbing));
      return LongStream.concat(
          steps.flatMap(step -> LongStream.of(step - widening, step + widening)),
          LongStream.of(-mechanism.last(), mechanism.atomIndex(), mechanism.atomIndex() + 1));
    }

    /** The largest log ratio of the two laws' probabilities, over every output. */
    double lossAgainst(Law other) {
      long last = mechanism.last();
      long[] starts =
          LongStream.concat(edges(), other.edges())
              .filter(i -> Math.abs(i) <= last)
              .sorted()
              .toArray();
      double total = 0;
      double otherTotal = 0;
      double least = Double.POSITIVE_INFINITY;
      double most = 0;
      for (int i = 0; i < starts.length; i++) {
        double length = (double) ((i + 1 < starts.length ? starts[i + 1] : last + 1) - starts[i]);
        if (length > 0) {
          double mass = mechanism.mass(slopes, starts[i]);
          double otherMass = other.mechanism.mass(other.slopes, starts[i]);
          total += length * mass;
          otherTotal += length * otherMass;
          least = Math.min(least, mass / otherMass);
          most = Math.max(most, mass / otherMass);
        }
      }
      return Math.max(Math.log(most * otherTotal / total), -Math.log(least * otherTotal / total));
    }
  }
}
