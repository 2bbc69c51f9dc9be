package io.dptheilsen.mechanism;

import io.dptheilsen.random.Draws;
import io.dptheilsen.slopes.Curve;
import io.dptheilsen.slopes.Sketch;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Draws from the mechanism's law while reading the curve at a handful of points.
 *
 * <p>The curve never rises, so the points read so far put a ceiling over every weight, constant
 * between them. An index is proposed in proportion to its ceiling and kept with the chance weight /
 * ceiling. Whatever has been read, a round thus ends at an index in proportion to its weight; a
 * round that fails leaves one more point and a lower ceiling.
 *
 * <p>A slope and an interval never share a sampler. Were one to start from the other's points, its
 * draw would change when a query drops the other.
 */
public final class RejectionSampler implements Sampler {
  private static final int USUAL_POINTS = 16;

  // Exponents: the span that counts as loose, and where to aim. These gave the fewest readings.
  private static final double LOOSE = 14;
  private static final double AIM = 2.5;

  private static final double LOG_OF_2 = 0.693;

  private final Curve curve;

  // The points read, in order. They serve later draws too, which must score and absorb alike.
  private long[] points = new long[USUAL_POINTS];
  private double[] values = new double[USUAL_POINTS];
  private int count;

  public RejectionSampler(Curve curve) {
    this.curve = curve;
  }

  @Override
  public long draw(WideMechanism mechanism, RandomGenerator random) {
    return new Draw(mechanism, random).run();
  }

  /** The position of the first point read at or after an index. */
  private int firstFrom(long index) {
    int position = 0;
    while (position < count && points[position] < index) {
      position++;
    }
    return position;
  }

  private final class Draw {
    private final WideMechanism mechanism;
    private final RandomGenerator random;
    private final long widening;

    /** The weight of an index whose window ends at the point, on the side nearer the target. */
    private double[] weights = new double[points.length];

    private double[] masses = new double[points.length + 2];

    /** The number of points at or above the target. Piece {@code split} holds the crossing. */
    private int split;

    /** A sketch holds only near T = 0, and would mislead the search for another target. */
    private final Sketch sketch;

    Draw(WideMechanism mechanism, RandomGenerator random) {
      this.mechanism = mechanism;
      this.random = random;
      widening = mechanism.widening();
      sketch = mechanism.target() == 0 ? curve.sketch() : Sketch.NONE;
      for (int position = 0; position < count; position++) {
        weigh(position);
      }
    }

    long run() {
      long reach = Math.min(mechanism.absorbing(), mechanism.last() + widening);
      read(-reach);
      read(reach);
      if (mechanism.target() != 0 && reach == mechanism.absorbing()) {
        // Such a target often lies past every slope, which one reading just inside the end shows.
        read(mechanism.target() > 0 ? 1 - reach : reach - 1);
      }
      double atom = mechanism.massOfAtom(this::valueAt);
      for (int round = 1; ; round++) {
        // Aiming can stall on a curve of few steps, so every fourth round proposes regardless.
        if (round % 4 != 0 && readNearCrossing()) {
          continue;
        }
        for (int piece = 0; piece <= count; piece++) {
          masses[piece] = ceiling(piece) * (double) (start(piece + 1) - start(piece));
        }
        masses[count + 1] = atom;
        int piece = Draws.weighted(random, masses, count + 2);
        if (piece > count) {
          return mechanism.atomIndex();
        }
        long index = random.nextLong(start(piece), start(piece + 1));
        if (accepts(index, ceiling(piece))) {
          return index;
        }
      }
    }

    /**
     * While the ceiling around the crossing is so loose that a proposal would almost surely fail, a
     * point chosen by interpolation lowers it more than a random one. Any points give the same law.
     */
    private boolean readNearCrossing() {
      if (split == 0 || split == count) {
        return false;
      }
      long gap = points[split] - points[split - 1];
      double above = mechanism.rate() * (values[split - 1] - mechanism.target());
      double below = mechanism.rate() * (mechanism.target() - values[split]);
      boolean unbounded = Double.isInfinite(above + below);
      if (gap <= 2 * widening + 1
          || (unbounded ? Math.min(above, below) < 1 : above + below < LOOSE)) {
        return false;
      }
      double share =
          unbounded
              ? sketchedShare(above, below)
              : (above + (above > below ? -AIM : AIM)) / (above + below);
      read(points[split - 1] + Math.max(1, Math.min(gap - 1, (long) (share * (double) gap))));
      return true;
    }

    /**
     * How far across the gap to read while one of its ends absorbs: where the sketch expects the
     * weights to have fallen so far that all beyond hold little of the mass, or else halfway.
     */
    private double sketchedShare(double above, double below) {
      double left = (double) points[split - 1];
      double gap = (double) points[split] - left;
      // The number of indices over which the exponent grows by 1.
      double stride = sketch.run() / (mechanism.rate() * mechanism.score().of(1));
      double strides = (double) mechanism.last() / (stride + (double) widening);
      double aim = Math.max(1, 0.5 + LOG_OF_2 * Math.getExponent(strides));
      double share;
      if (Double.isFinite(above)) {
        share = Math.min(0.5, (above + aim) * stride / gap);
      } else if (Double.isFinite(below)) {
        share = Math.max(0.5, 1 - (below + aim) * stride / gap);
      } else {
        share = (sketch.zero() - left - Math.copySign(aim * stride, sketch.zero())) / gap;
      }
      return share > 0 && share < 1 ? share : 0.5;
    }

    private long start(int piece) {
      long last = mechanism.last();
      if (piece == 0 || piece > count) {
        return piece == 0 ? -last : last + 1;
      }
      long start = points[piece - 1] + (piece <= split ? 1 - widening : widening);
      return Math.max(-last, Math.min(last + 1, start));
    }

    private double ceiling(int piece) {
      return piece == split ? 1 : weights[piece < split ? piece : piece - 1];
    }

    /** The points also put a floor under the weight, which often settles it without a reading. */
    private boolean accepts(long index, double ceiling) {
      int before = firstFrom(index + widening + 1) - 1;
      int after = firstFrom(index - widening);
      double floorIfLeft = before < split ? weights[before] : 1;
      double floorIfRight = after >= split ? weights[after] : 1;
      double floor = Math.min(floorIfLeft, floorIfRight);
      if (Draws.bernoulli(random, floor / ceiling)) {
        return true;
      }
      // The window lies left of the crossing, right of it, or on it. Try the likelier side first.
      boolean leftFirst = floorIfRight == 1 || (floorIfLeft < 1 && looksLeft(index));
      double weight = weightIf(leftFirst, index);
      if (weight == 1 && Math.max(floorIfLeft, floorIfRight) < 1) {
        weight = weightIf(!leftFirst, index);
      }
      return Draws.bernoulli(random, (weight - floor) / (ceiling - floor));
    }

    private double weightIf(boolean left, long index) {
      int position = read(left ? index + widening : index - widening);
      return left == (position < split) ? weights[position] : 1;
    }

    /** A straight-line guess between the two points around the crossing. */
    private boolean looksLeft(long index) {
      double fromLeft = (double) (index - points[split - 1]);
      double toRight = (double) (points[split] - index);
      double above = values[split - 1] - mechanism.target();
      double below = mechanism.target() - values[split];
      return Double.isInfinite(above + below)
          ? fromLeft < toRight
          : fromLeft * below < toRight * above;
    }

    private double valueAt(long index) {
      int position = read(index);
      return values[position];
    }

    /** Reads the curve, unless that has been done, and returns the point's position. */
    private int read(long index) {
      int position = firstFrom(index);
      if (position < count && points[position] == index) {
        return position;
      }
      if (count == points.length) {
        points = Arrays.copyOf(points, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
        weights = Arrays.copyOf(weights, 2 * count);
        masses = new double[2 * count + 2];
      }
      for (int i = count++; i > position; i--) {
        points[i] = points[i - 1];
        values[i] = values[i - 1];
        weights[i] = weights[i - 1];
      }
      points[position] = index;
      values[position] = mechanism.read(curve, index);
      weigh(position);
      return position;
    }

    private void weigh(int position) {
      double value = values[position];
      weights[position] = WideMechanism.weightOf(mechanism.exponent(value, value));
      split += value >= mechanism.target() ? 1 : 0;
    }
  }
}
