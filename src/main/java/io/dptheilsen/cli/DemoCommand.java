package io.dptheilsen.cli;

import io.dptheilsen.release.Release;
import io.dptheilsen.release.Released;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Release synthetic tracts, and show the result beside the true slopes.",
    footer = {"%nExamples:", "  dp-theilsen demo", "  dp-theilsen demo --output demo-release"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
  private static final int TRACTS = 200;
  private static final int SHOWN = 10;
  private static final long SEED = 1;
  private static final int EPS = 4;

  @ParentCommand private Main main;
  @Spec private CommandSpec spec;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Where to write the release (default: a new temporary folder).")
  private @Nullable String output;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    err.printf(
        Locale.ROOT,
        "Releasing the slope of children's on parents' income rank in %d synthetic tracts of 40 to"
            + " 400 families, at eps = %d.%n",
        TRACTS,
        EPS);
    String folder =
        output != null ? output : "file://" + Files.createTempDirectory("dp-theilsen-demo-");
    Released released =
        Release.of(List.of(SyntheticTracts.TRACT), SyntheticTracts.X, SyntheticTracts.Y, EPS, 2)
            .withWidening(0.01)
            .withInterval(0.05)
            .publish(SyntheticTracts.generate(main.spark(), TRACTS, SEED), folder);
    show(released.estimates().takeAsList(SHOWN), spec.commandLine().getOut());
    err.println(
        "These are the first tracts, with 95% intervals. Small tracts get wide ones, and each run"
            + " draws anew.");
    err.println("See them all in " + folder + "/report.html");
    return 0;
  }

  private static void show(List<Row> tracts, PrintWriter out) {
    out.printf("%-11s  %10s  %7s  %7s  %7s%n", "tract", "true_slope", "slope", "lower", "upper");
    for (Row tract : tracts) {
      out.printf(
          Locale.ROOT,
          "%s  %10.3f  %7.3f  %7.3f  %7.3f%n",
          tract.getString(0),
          SyntheticTracts.trueSlope(tract.getString(0), SEED),
          tract.getDouble(1),
          tract.getDouble(2),
          tract.getDouble(3));
    }
  }
}
