package io.dptheilsen.bench.speed;

import com.sun.management.ThreadMXBean;
import io.dptheilsen.estimator.DpSlope;
import io.dptheilsen.estimator.PairDesign;
import io.dptheilsen.estimator.SlopeRange;
import io.dptheilsen.random.SecureStream;
import io.dptheilsen.slopes.Rows;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.spark.sql.SparkSession;

/** One group of 100,000 rows and one of a million: the draw alone, and the whole query. */
public final class LargeGroupBenchmark {
  private static final int[] SIZES = {100_000, 1_000_000};

  /** The number of readings of the curve varies from draw to draw. */
  private static final int DRAWS = 5;

  private static final DpSlope SLOPE =
      new DpSlope(
          Workload.EPS, new SlopeRange(Workload.HALF_RANGE, Workload.THETA), PairDesign.all());

  private LargeGroupBenchmark() {}

  public static void main(String[] args) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    SplittableRandom random = new SplittableRandom(1);
    SparkSession spark = Workload.spark();
    Map<Integer, Runnable> draws = new LinkedHashMap<>();
    Map<Integer, Runnable> queries = new LinkedHashMap<>();
    for (int size : SIZES) {
      double[] x = random.doubles(size).toArray();
      double[] y = Arrays.stream(x).map(value -> value / 2 + 0.2 * random.nextGaussian()).toArray();
      Runnable draw = () -> SLOPE.draw(Rows.of(x, y), SecureStream.fresh());
      draws.put(size, repeated(draw));
      String rows =
          "SELECT x AS parent_rank, x / 2 + 0.2 * randn(2) AS child_rank FROM (SELECT rand(1) AS x FROM range(%d))";
      queries.put(
          size, repeated(() -> spark.sql(rows.formatted(size)).agg(Workload.slope()).head()));
      long before = threads.getCurrentThreadAllocatedBytes();
      draw.run();
      System.out.printf(
          "%,9d rows: a draw allocates %d bytes a row%n",
          size, (threads.getCurrentThreadAllocatedBytes() - before) / size);
    }
    report("draw", Workload.medianSeconds(draws));
    report("query", Workload.medianSeconds(queries));
    System.out.printf("heap limit %d MB%n", Runtime.getRuntime().maxMemory() >> 20);
    spark.stop();
  }

  private static Runnable repeated(Runnable job) {
    return () -> {
      for (int i = 0; i < DRAWS; i++) {
        job.run();
      }
    };
  }

  private static void report(String what, Map<Integer, Double> seconds) {
    double small = seconds.get(SIZES[0]) / DRAWS;
    double large = seconds.get(SIZES[1]) / DRAWS;
    System.out.printf("%-5s %.3f s and %.3f s, ratio %.1f%n", what, small, large, large / small);
  }
}
