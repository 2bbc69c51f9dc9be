package io.dptheilsen.planning;

import io.dptheilsen.estimator.Checks;
import io.dptheilsen.slopes.Rows;
import java.util.Locale;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;

/** Internal. Public guesses about a group: y = slope x + sigmaE e, with x on [0, deltaX]. */
public record Model(XDesign xDesign, ErrorLaw errors, double slope, double sigmaE, double deltaX) {
  /** Where x lies in its stretch. */
  public enum XDesign {
    UNIFORM,
    /** Half of the rows at each end, as the paper's closed-form bounds assume. */
    ENDPOINTS;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The law of e. */
  public enum ErrorLaw {
    NORMAL,
    CAUCHY;

    public double draw(RandomGenerator random) {
      return this == NORMAL
          ? random.nextGaussian()
          : Math.tan(Math.PI * (random.nextDouble() - 0.5));
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Model {
    Checks.finite("slope", slope);
    Checks.positive("sigma_e", sigmaE);
    Checks.positive("delta_x", deltaX);
  }

  public Rows sample(int n, RandomGenerator random) {
    double[] x = new double[n];
    double[] y = new double[n];
    for (int row = 0; row < n; row++) {
      x[row] = deltaX * (xDesign == XDesign.UNIFORM ? random.nextDouble() : row % 2);
      y[row] = slope * x[row] + sigmaE * errors.draw(random);
    }
    return Rows.of(x, y);
  }

  /** The x of a typical group: the design without its randomness. */
  double[] typicalX(int n) {
    return IntStream.range(0, n)
        .mapToDouble(row -> deltaX * (xDesign == XDesign.UNIFORM ? (row + 0.5) / n : row % 2))
        .toArray();
  }

  RealDistribution errorDistribution() {
    return errors == ErrorLaw.NORMAL
        ? new NormalDistribution(null, 0, sigmaE)
        : new CauchyDistribution(null, 0, sigmaE);
  }
}
