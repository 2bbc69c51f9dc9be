package io.dptheilsen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dptheilsen.BadInputException;
import io.dptheilsen.release.storage.Location;
import io.dptheilsen.release.storage.Staging;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = {
      "Write synthetic tracts to try the other commands on.",
      "Each tract has 40 to 400 rows of tract, parent_rank and child_rank."
    },
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  dp-theilsen simulate --groups 500 --output tracts.csv",
      "  dp-theilsen simulate --groups 73000 --output tracts.parquet"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SimulateCommand implements Runnable {
  @ParentCommand private Main main;
  @Spec private CommandSpec spec;

  @Option(names = "--groups", required = true, paramLabel = "G", description = "How many tracts.")
  private int groups;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "F",
      description = "NAME.csv for one CSV file, NAME.parquet for a folder of Parquet files.")
  private String output;

  @Option(
      names = "--seed",
      defaultValue = "1",
      paramLabel = "S",
      description = "The same seed gives the same rows (default: ${DEFAULT-VALUE}).")
  private long seed;

  @Option(names = "--overwrite", description = "Replace F if it exists.")
  private boolean overwrite;

  @Override
  public void run() {
    boolean csv = output.toLowerCase(Locale.ROOT).endsWith(".csv");
    if (!csv && !output.toLowerCase(Locale.ROOT).matches(".*\\.parquet/?")) {
      throw new BadInputException("--output must end in .csv or .parquet, but is " + output);
    }
    Dataset<Row> tracts = SyntheticTracts.generate(main.spark(), groups, seed);
    Location target = Location.of(main.spark(), output);
    try {
      Staging.checkTarget(target, overwrite, name -> name.matches("part-.*\\.parquet"), csv);
      try (Staging staging = Staging.beside(target)) {
        staging.publish(csv ? csv(tracts, staging) : parquet(tracts, staging), overwrite);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + output + ": " + e.getMessage(), e);
    }
    spec.commandLine().getErr().println("Wrote " + groups + " synthetic tracts to " + output);
  }

  private static Location parquet(Dataset<Row> tracts, Staging staging) throws IOException {
    Location parts = staging.child("parts");
    tracts.write().parquet(parts.toString());
    for (String name : parts.list()) {
      if (!name.startsWith("part-")) {
        parts.child(name).delete();
      }
    }
    return parts;
  }

  private static Location csv(Dataset<Row> tracts, Staging staging) throws IOException {
    Location parts = staging.child("parts");
    tracts.write().csv(parts.toString());
    Location file = staging.child("joined");
    try (OutputStream out = file.create()) {
      out.write((String.join(",", tracts.columns()) + "\n").getBytes(UTF_8));
      for (String name : parts.list()) {
        if (name.startsWith("part-")) {
          try (InputStream part = parts.child(name).open()) {
            part.transferTo(out);
          }
        }
      }
    }
    return file;
  }
}
