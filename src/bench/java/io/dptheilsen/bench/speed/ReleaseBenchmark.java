package io.dptheilsen.bench.speed;

import io.dptheilsen.cli.Main;
import io.dptheilsen.cli.SyntheticTracts;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** The release command beside the bare query and its write, in one running Spark. */
public final class ReleaseBenchmark {
  private ReleaseBenchmark() {}

  public static void main(String[] args) {
    int groups = args.length > 0 ? Integer.parseInt(args[0]) : 20_000;
    SparkSession spark = Workload.spark();
    String bareOutput = Workload.FOLDER.resolve("bare").toString();
    for (boolean shuffled : new boolean[] {false, true}) {
      String folder = Workload.tracts(spark, groups, shuffled);
      Map<String, Runnable> jobs = new LinkedHashMap<>();
      jobs.put(
          "bare",
          () ->
              Workload.perTract(spark, folder, Workload.slope())
                  .write()
                  .mode("overwrite")
                  .csv(bareOutput));
      jobs.put("release", () -> release(folder));
      Map<String, Double> seconds = Workload.medianSeconds(jobs);
      System.out.printf(
          "%d groups, %-9s bare %.2f s, release %.2f s, ratio %.2f%n",
          groups,
          shuffled ? "shuffled" : "clustered",
          seconds.get("bare"),
          seconds.get("release"),
          seconds.get("release") / seconds.get("bare"));
    }
    spark.stop();
  }

  private static void release(String folder) {
    String[] call = {
      "release",
      "--overwrite",
      "--input=" + folder,
      "--output=" + Workload.FOLDER.resolve("release"),
      "--group=" + SyntheticTracts.TRACT,
      "--x=" + SyntheticTracts.X,
      "--y=" + SyntheticTracts.Y,
      "--eps=" + Workload.EPS,
      "--range=" + Workload.HALF_RANGE,
      "--theta=" + Workload.THETA
    };
    StringWriter console = new StringWriter();
    if (Main.run(call, new PrintWriter(console), new PrintWriter(console)) != 0) {
      throw new IllegalStateException(console.toString());
    }
  }
}
