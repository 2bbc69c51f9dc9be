package io.dptheilsen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dptheilsen.BadInputException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line, for the launcher and for spark-submit. */
@Command(
    name = "dp-theilsen",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {ExactCommand.class, PlanCommand.class, EvaluateCommand.class})
public final class Main {
  private final Supplier<SparkSession> spark;

  private Main(Supplier<SparkSession> spark) {
    this.spark = spark;
  }

  /** Starts Spark on first use, so that a command which needs none never pays for it. */
  SparkSession spark() {
    return spark.get();
  }

  public static void main(String[] args) {
    System.exit(
        run(
            args,
            new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
            () ->
                SparkSession.builder()
                    .master("local[*]")
                    .config("spark.driver.host", "127.0.0.1")
                    .config("spark.driver.bindAddress", "127.0.0.1")
                    .config("spark.ui.enabled", "false")
                    .getOrCreate()));
  }

  static int run(String[] args, PrintWriter out, PrintWriter err, Supplier<SparkSession> spark) {
    return new CommandLine(new Main(spark))
        .setOut(out)
        .setErr(err)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof BadInputException)) {
                throw failure;
              }
              err.println(failure.getMessage());
              return 2;
            })
        .execute(args);
  }
}
