package io.dptheilsen.cli;

import io.dptheilsen.input.Input;
import io.dptheilsen.release.Release;
import io.dptheilsen.release.Released;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "release",
    description = {
      "Write one private slope for each group, ready to publish.",
      "DIR gets estimates.csv, manifest.json and report.html, whole or not at all. Choose every"
          + " number below without a look at the private rows; 'plan' helps with that."
    },
    preprocessor = ConfigFile.class,
    sortOptions = false,
    customSynopsis = {
      "dp-theilsen release --input PATH --group A,B --x X --y Y --eps E",
      "         --range R --theta T --output DIR [OPTIONS]"
    },
    footer = {
      "%nExamples:",
      "  dp-theilsen release --input tracts.csv --group tract --x parent_rank \\",
      "      --y child_rank --eps 4 --range 2 --theta 0.01 --output released",
      "%n  With intervals, private choice of groups, and a budget:",
      "  dp-theilsen release --input tracts.csv --group tract --x parent_rank \\",
      "      --y child_rank --eps 4 --range 2 --theta 0.01 --output second \\",
      "      --alpha 0.05 --delta 1e-7 --ledger ledger --budget 10",
      "%n  dp-theilsen release --config conf/release.conf --eps 2 --output third"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReleaseCommand implements Runnable {
  @ParentCommand private Main main;
  @Spec private CommandSpec spec;

  @Option(names = "--output", required = true, paramLabel = "DIR", description = "A new folder.")
  private String output;

  @Option(names = "--overwrite", description = "Replace an earlier release in DIR.")
  private boolean overwrite;

  @Option(
      names = ConfigFile.FLAG,
      paramLabel = "FILE",
      description = "Take flags from a file such as conf/release.conf. Flags given here win.")
  @SuppressWarnings("UnusedVariable") // ConfigFile has read it before the flags are parsed.
  private String config;

  @Mixin private InputFlags input;
  @Mixin private EstimateFlags estimate;
  @Mixin private ProtectionFlags protection;

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    Release release = protection.applyTo(estimate.release(input.groups(), input.x(), input.y()));
    if (overwrite) {
      release = release.withOverwrite();
    }
    SparkSession spark = main.spark();
    List<String> notes = new ArrayList<>();
    if (protection.keys != null) {
      Input keys = input.readKeys(spark, protection.keys);
      keys.notes().forEach(note -> notes.add("--keys: " + note));
      release = release.withKeys(keys.rows());
    }
    // Before the input is opened, which for a large file already takes a while.
    release.check(spark, output).forEach(warning -> err.println("Warning: " + warning));
    Input table =
        protection.id == null ? input.read(spark) : input.readByPerson(spark, protection.id);
    notes.addAll(table.notes());
    Released released = release.publish(table.rows(), output);
    notes.addAll(released.curatorNotes());

    released.guarantee().forEach(err::println);
    err.println();
    err.println("For the curator only. These notes are NOT PRIVATE; do not publish them:");
    notes.forEach(note -> err.println("  " + note));
    err.println();
    err.println("Wrote estimates.csv, manifest.json and report.html to " + output);
  }
}
