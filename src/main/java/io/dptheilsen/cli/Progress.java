package io.dptheilsen.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.apache.spark.sql.SparkSession;

/** A line now and then while Spark is at work. Short jobs print none. */
final class Progress implements AutoCloseable {
  private final Timer timer = new Timer("dp-theilsen-progress", true);
  private final long start = System.nanoTime();

  Progress(SparkSession spark, PrintWriter err) {
    this(spark, err, Duration.ofSeconds(10));
  }

  Progress(SparkSession spark, PrintWriter err, Duration period) {
    JavaSparkStatusTracker tracker = new JavaSparkContext(spark.sparkContext()).statusTracker();
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            report(tracker, err);
          }
        },
        period.toMillis(),
        period.toMillis());
  }

  private void report(JavaSparkStatusTracker tracker, PrintWriter err) {
    for (int id : tracker.getActiveStageIds()) {
      SparkStageInfo stage = tracker.getStageInfo(id);
      if (stage != null) {
        err.printf(
            Locale.ROOT,
            "Working, %d s: stage %d, %d of %d tasks done%n",
            Duration.ofNanos(System.nanoTime() - start).toSeconds(),
            id,
            stage.numCompletedTasks(),
            stage.numTasks());
      }
    }
  }

  @Override
  public void close() {
    timer.cancel();
  }
}
