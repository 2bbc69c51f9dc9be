package io.dptheilsen.fit.median.likelihood;

import io.dptheilsen.fit.median.scale.Octaves;
import io.dptheilsen.pooling.posterior.Likelihood;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * The likelihood of a draw under one account of the groups' scales.
 *
 * @param level of the scale, for a group whose true value has the typical size
 * @param scatter which of the tables' spreads of the scale between groups
 */
record NoiseModel(DensityTables tables, double level, int scatter, Growth growth, double logOdds)
    implements Likelihood {
  /** None, as in the study's synthetic worlds, or nearly all, as for its incomes and counts. */
  private static final double[] GROWING_SHARES = {0, 0.95};

  /** Growth is twice as likely as none. At even odds the real worlds cover 0.3 points less. */
  private static final double ODDS_OF_GROWTH = 2;

  /**
   * Noise that grows with the true value, as that of incomes and counts does.
   *
   * @param share of a typical group's variance that grows with its value
   * @param zero where the value 0 lies in standard units
   * @param typical the root mean square of the true values' distance from it
   */
  record Growth(double share, double zero, double typical) implements Serializable {
    /** Between the noise of counts, which grows as the square root, and that of amounts. */
    private static final double POWER = 0.75;

    /** Levels are half octaves of the scale, and so octaves of the variance. */
    double levelsAt(double value) {
      if (share == 0) {
        return 0;
      }
      double size = (value - zero) * (1 / typical);
      return POWER * Octaves.log2(1 - share + share * size * size);
    }
  }

  @Override
  public double[] densities(int sizeClass, double draw, double[] truths) {
    DensityTables.Kernel kernel = tables.kernel(sizeClass);
    double[] byDistance = kernel.densities()[scatter];
    double[] factors = kernel.factors()[scatter];
    double[] densities = new double[truths.length];
    for (int i = 0; i < truths.length; i++) {
      double own = level + growth.levelsAt(truths[i]);
      densities[i] =
          tables.read(byDistance, own, Math.abs(draw - truths[i]))
              * tables.read(factors, own, 1 - Math.abs(truths[i]));
    }
    return densities;
  }

  @Override
  public double width(int sizeClass, double truth) {
    double[] table = tables.kernel(sizeClass).densities()[scatter];
    return 1 / (Math.sqrt(2 * Math.PI) * tables.read(table, level + growth.levelsAt(truth), 0));
  }

  @Override
  public double samplingError(int sizeClass) {
    double error = tables.scaleAt(level) * tables.law.samplingError(Sizes.sizeOf(sizeClass));
    return Math.hypot(error, tables.distances.finest());
  }

  /** Each growth with each scatter, at the level where its groups would give the same reading. */
  @Override
  public List<Likelihood> variants(double[] truths) {
    if (truths.length == 0) {
      return List.of(this);
    }
    double squares =
        Arrays.stream(truths).map(truth -> Math.pow(truth - growth.zero, 2)).sum() / truths.length;
    double typical = Math.max(tables.distances.finest(), Math.sqrt(squares));
    List<Likelihood> variants = new ArrayList<>();
    for (double share : GROWING_SHARES) {
      Growth other = new Growth(share, growth.zero, typical);
      double odds = logOdds + (share > 0 ? Math.log(ODDS_OF_GROWTH) : 0);
      for (int i = 0; i < DensityTables.SCATTERS.length; i++) {
        double moved = matching(truths, other, DensityTables.SCATTERS[i]);
        variants.add(new NoiseModel(tables, level + moved, i, other, odds));
      }
    }
    return variants;
  }

  /** In levels. Half of the groups are put one standard deviation to each side. */
  private double matching(double[] truths, Growth other, double deviation) {
    double logScale =
        new BrentSolver(0.01)
            .solve(
                100,
                guess -> {
                  double share = 0;
                  for (int i = 0; i < truths.length; i++) {
                    double own = other.levelsAt(truths[i]) * DensityTables.LEVEL_STEP;
                    own += i % 2 == 0 ? deviation : -deviation;
                    share += tables.law.shareBelow(Math.exp(-guess - own)) / truths.length;
                  }
                  return share - tables.law.shareBelow(1);
                },
                -8,
                8);
    return logScale / DensityTables.LEVEL_STEP;
  }
}
