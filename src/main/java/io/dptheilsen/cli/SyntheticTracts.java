package io.dptheilsen.cli;

import io.dptheilsen.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Synthetic census tracts of 40 to 400 families, with the income ranks of parents and children in
 * [0, 1]. A tract's rows depend on its code and the seed alone, and lie next to each other.
 */
public final class SyntheticTracts {
  public static final String TRACT = "tract";
  public static final String X = "parent_rank";
  public static final String Y = "child_rank";

  private static final long FIRST_CODE = 1_001_000_000L;
  private static final int TRACTS_PER_TASK = 5_000;

  private SyntheticTracts() {}

  public static Dataset<Row> generate(SparkSession spark, int tracts, long seed) {
    if (tracts < 1) {
      throw new BadInputException("groups must be at least 1, but is " + tracts);
    }
    int tasks = 1 + (tracts - 1) / TRACTS_PER_TASK;
    int cores = spark.sparkContext().defaultParallelism();
    StructType schema = new StructType().add(TRACT, "string").add(X, "double").add(Y, "double");
    return spark
        .range(FIRST_CODE, FIRST_CODE + tracts, 1, Math.min(tracts, Math.max(tasks, cores)))
        .flatMap(
            (FlatMapFunction<Long, Row>) code -> families(code, seed).iterator(),
            Encoders.row(schema));
  }

  /** The slope of the line that the tract's families scatter around, between 0.1 and 0.6. */
  public static double trueSlope(String tract, long seed) {
    return slope(randomOf(Long.parseLong(tract), seed));
  }

  private static List<Row> families(long code, long seed) {
    SplittableRandom random = randomOf(code, seed);
    double slope = slope(random);
    // The widest errors that keep every rank inside [0, 1]; clipping would bend the line.
    double spread = (1 - slope) / 2;
    String tract = "0" + code;
    List<Row> rows = new ArrayList<>();
    for (int left = random.nextInt(40, 401); left > 0; left--) {
      double parent = random.nextDouble();
      double error = random.nextDouble(spread) + random.nextDouble(-spread, 0);
      rows.add(
          RowFactory.create(tract, rounded(parent), rounded(0.5 + slope * (parent - 0.5) + error)));
    }
    return rows;
  }

  private static SplittableRandom randomOf(long code, long seed) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + code).split();
  }

  private static double slope(SplittableRandom random) {
    return random.nextDouble(0.1, 0.6);
  }

  private static double rounded(double rank) {
    return Math.rint(rank * 1e6) / 1e6;
  }
}
