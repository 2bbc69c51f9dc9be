package io.dptheilsen.bench.speed;

import static io.dptheilsen.bench.speed.Workload.X;
import static io.dptheilsen.bench.speed.Workload.Y;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.regr_slope;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.struct;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;

/** The query beside its peers. Arguments: the number of groups, and --no-textbook to save time. */
public final class QueryBenchmark {
  private QueryBenchmark() {}

  public static void main(String[] args) {
    int groups = args.length > 0 ? Integer.parseInt(args[0]) : 20_000;
    SparkSession spark = Workload.spark();
    for (boolean shuffled : new boolean[] {false, true}) {
      String folder = Workload.tracts(spark, groups, shuffled);
      Function<Column, Runnable> query =
          value -> () -> Workload.drain(Workload.perTract(spark, folder, value));
      Map<String, Runnable> jobs = new LinkedHashMap<>();
      jobs.put("dp_theilsen", query.apply(Workload.slope()));
      jobs.put("collect_list", query.apply(size(collect_list(struct(X, Y)))));
      jobs.put("regr_slope", query.apply(regr_slope(Y, X)));
      Map<String, Double> seconds = Workload.medianSeconds(jobs);
      if (!List.of(args).contains("--no-textbook")) {
        // Long enough that one run is steady.
        seconds.put("textbook", Workload.seconds(query.apply(TextbookAggregator.of(X, Y))));
      }
      double ours = seconds.get("dp_theilsen");
      seconds.forEach(
          (name, time) ->
              System.out.printf(
                  "%d groups, %-9s %-12s %7.2f s   ours / it = %.2f   it / ours = %.2f%n",
                  groups,
                  shuffled ? "shuffled" : "clustered",
                  name,
                  time,
                  ours / time,
                  time / ours));
    }
    spark.stop();
  }
}
