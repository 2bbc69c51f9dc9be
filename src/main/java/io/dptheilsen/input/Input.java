package io.dptheilsen.input;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** A table that has been read, and notes for the curator, which are not private. */
public record Input(Dataset<Row> rows, List<String> notes) {
  public static Input read(
      SparkSession spark, InputSpec spec, List<String> textColumns, List<String> numberColumns) {
    Dataset<Row> table =
        spec.location().endsWith(".csv")
            ? spark.read().option("header", true).csv(spec.location())
            : spark.read().parquet(spec.location());
    Stream<Column> texts =
        textColumns.stream().distinct().map(name -> Columns.named(name).cast("string").as(name));
    Stream<Column> numbers =
        numberColumns.stream().distinct().map(name -> number(name, spec.missing()).as(name));
    return new Input(table.select(Stream.concat(texts, numbers).toArray(Column[]::new)), List.of());
  }

  private static Column number(String name, List<String> missing) {
    Column text = Columns.named(name).cast("string");
    return functions.when(functions.not(text.isin(missing.toArray())), text.cast("double"));
  }
}
