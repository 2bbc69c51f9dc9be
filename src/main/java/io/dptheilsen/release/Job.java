package io.dptheilsen.release;

import io.dptheilsen.BadInputException;
import io.dptheilsen.random.SecureStream;
import io.dptheilsen.release.storage.Location;
import io.dptheilsen.release.storage.Staging;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one release, in the order that makes any of them safe to die in: refuse, draw into
 * memory, charge, write to a hidden folder, rename it. No drawn value leaves memory uncharged.
 */
final class Job {
  private static final String ESTIMATES = "estimates.csv";
  private static final String MANIFEST = "manifest.json";
  private static final String REPORT = "report.html";
  private static final Set<String> FILES = Set.of(ESTIMATES, MANIFEST, REPORT, ".DS_Store");
  private static final String UNTOUCHED = "Nothing was released or charged";

  private final SparkSession spark;
  private final Manifest manifest;
  private final boolean overwrite;
  private final @Nullable Location output;
  private final @Nullable Ledger ledger;

  Job(SparkSession spark, Design design, @Nullable String folder) {
    this.spark = spark;
    manifest = new Manifest(design, UUID.randomUUID().toString(), LocalDate.now(ZoneOffset.UTC));
    overwrite = design.settings.overwrite;
    output = folder == null ? null : Location.of(spark, folder);
    String ledgerFolder = design.settings.ledger;
    ledger = ledgerFolder == null ? null : new Ledger(Location.of(spark, ledgerFolder), manifest);
  }

  List<String> check() {
    if (output != null
        && ledger != null
        && (output.isWithin(ledger.folder()) || ledger.folder().isWithin(output))) {
      throw new BadInputException("Give --ledger and --output folders apart from each other.");
    }
    List<String> warnings = new ArrayList<>();
    try {
      if (output != null) {
        Staging.checkTarget(output, overwrite, FILES::contains, false);
        if (!output.movesAtomically()) {
          warnings.add(
              "The file system of %s is not known to rename a folder in one step. If the job is killed at its very end, some files may be missing."
                  .formatted(output));
        }
      }
      if (ledger != null) {
        warnings.addAll(ledger.check());
      }
    } catch (IOException e) {
      throw failure(UNTOUCHED, e);
    }
    return warnings;
  }

  Released run(Dataset<Row> data) {
    return run(() -> new Draw(manifest.design(), data, SecureStream.fresh()));
  }

  Released run(Supplier<Draw> drawing) {
    List<String> warnings = check();
    if (ledger != null) {
      try {
        ledger.checkWritable();
      } catch (IOException e) {
        throw failure(UNTOUCHED, e);
      }
    }
    try (Staging staging = output == null ? null : Staging.beside(output)) {
      Draw draw = drawing.get();
      Released released = new Released(spark, manifest, draw.estimates(), draw.notes(), warnings);
      if (staging == null) {
        return charge(released);
      }
      Map<String, String> files = new LinkedHashMap<>();
      files.put(ESTIMATES, released.csv());
      files.put(REPORT, released.report());
      files.put(MANIFEST, released.manifest());
      // Another job may have taken the folder meanwhile, and finding that out now is free.
      check();
      released = charge(released);
      write(files, staging);
      return released;
    }
  }

  private Released charge(Released released) {
    try {
      return ledger == null ? released : released.withNote(ledger.charge());
    } catch (IOException e) {
      throw failure("Nothing was released, but see whether the ledger has a new entry", e);
    }
  }

  private void write(Map<String, String> files, Staging staging) {
    Location folder = staging.child("release");
    try {
      for (Map.Entry<String, String> file : files.entrySet()) {
        folder.child(file.getKey()).write(file.getValue());
      }
      staging.publish(folder, overwrite);
    } catch (IOException e) {
      throw failure(
          (ledger == null ? "" : "The ledger was charged. ") + "Cannot write " + output, e);
    }
  }

  private static UncheckedIOException failure(String state, IOException cause) {
    return new UncheckedIOException(state + ": " + cause.getMessage(), cause);
  }
}
