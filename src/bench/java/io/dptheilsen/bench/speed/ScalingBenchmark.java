package io.dptheilsen.bench.speed;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** Ten times the groups, in the same heap. */
public final class ScalingBenchmark {
  private ScalingBenchmark() {}

  public static void main(String[] args) {
    SparkSession spark = Workload.spark();
    for (boolean shuffled : new boolean[] {false, true}) {
      Map<Integer, Runnable> jobs = new LinkedHashMap<>();
      for (int groups : new int[] {7_300, 73_000}) {
        String folder = Workload.tracts(spark, groups, shuffled);
        jobs.put(groups, () -> Workload.drain(Workload.perTract(spark, folder, Workload.slope())));
      }
      Map<Integer, Double> seconds = Workload.medianSeconds(jobs);
      System.out.printf(
          "%-9s 7,300 groups %.2f s, 73,000 groups %.2f s, ratio %.1f%n",
          shuffled ? "shuffled" : "clustered",
          seconds.get(7_300),
          seconds.get(73_000),
          seconds.get(73_000) / seconds.get(7_300));
    }
    spark.stop();
  }
}
