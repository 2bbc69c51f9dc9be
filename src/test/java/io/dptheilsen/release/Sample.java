package io.dptheilsen.release;

import io.dptheilsen.estimator.SlopeRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Small synthetic tables with the columns g, x, y and person, and releases of them. */
final class Sample {
  static final List<String> FILES = List.of("estimates.csv", "manifest.json", "report.html");

  private Sample() {}

  static Release release(double eps) {
    return Release.of(List.of("g"), "x", "y", eps, 2).withWidening(0.01);
  }

  static Design design(double eps, Consumer<Settings> change) {
    Settings settings = new Settings(List.of("g"), "x", "y", eps, 2);
    settings.range = new SlopeRange(2, 0.01);
    change.accept(settings);
    return new Design(settings);
  }

  static Manifest manifest(Design design) {
    return new Manifest(design, UUID.randomUUID().toString(), LocalDate.of(2026, 1, 1));
  }

  static Row row(String group, Double x, Double y, String person) {
    return RowFactory.create(group, x, y, person);
  }

  /** Rows on the line y = 1 + slope x, each of another person. */
  static List<Row> line(String group, int rows, double slope) {
    List<Row> line = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      line.add(row(group, (double) i, 1 + slope * i, group + "/" + i));
    }
    return line;
  }

  @SafeVarargs
  static Dataset<Row> table(SparkSession spark, List<Row>... parts) {
    return spark.createDataFrame(
        Arrays.stream(parts).flatMap(List::stream).toList(),
        StructType.fromDDL("g string, x double, y double, person string"));
  }

  static Dataset<Row> keys(SparkSession spark, String... groups) {
    return spark.createDataFrame(
        Arrays.stream(groups).map(group -> RowFactory.create(group)).toList(),
        StructType.fromDDL("g string"));
  }

  /** Every name in a folder, hidden ones too; none if there is no folder. */
  static List<String> names(Path folder) {
    if (!Files.exists(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
