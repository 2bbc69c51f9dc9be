package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.SparkSession;

/**
 * Checks that Parquet files are whole and agree, from their footers alone. Spark takes one file's
 * schema for all, and would read a column that another lacks as NULL without a word.
 */
final class ParquetFooters {
  private static final String ABSENT = "absent";

  private ParquetFooters() {}

  static void check(
      SparkSession spark, Storage storage, List<SourceFile> files, InputSpec spec, Wanted wanted) {
    List<List<String>> types = Storage.lookAtEach(spark, files, f -> types(storage, f, wanted));
    boolean merged =
        spec.options().entrySet().stream()
            .anyMatch(option -> option.toString().equalsIgnoreCase("mergeSchema=true"));
    SourceFile first = files.get(0);
    for (int f = 1; f < files.size(); f++) {
      if (!files.get(f).folderColumns().keySet().equals(first.folderColumns().keySet())) {
        throw new BadInputException(
            Text.format(
                "%s and %s lie under different column=value folders. Partition all files alike.",
                first.name(), files.get(f).name()));
      }
      for (int i = 0; i < wanted.size() && !merged; i++) {
        String expected = types.get(0).get(i);
        String found = types.get(f).get(i);
        if (!found.equals(expected)) {
          throw new BadInputException(
              Text.format(
                  "Column %s is %s in %s but %s in %s. Write the files with one schema%s.",
                  wanted.quoted(i),
                  expected,
                  first.name(),
                  found,
                  files.get(f).name(),
                  found.equals(ABSENT) || expected.equals(ABSENT)
                      ? ", or give --option mergeSchema=true to read it as missing"
                      : ""));
        }
      }
    }
  }

  private static List<String> types(Storage storage, SourceFile file, Wanted wanted)
      throws IOException {
    Path path = new Path(file.uri());
    List<Type> fields;
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(path, storage.configuration()),
            HadoopReadOptions.builder(storage.configuration(), path).build())) {
      fields = reader.getFileMetaData().getSchema().getFields();
    } catch (RuntimeException damaged) {
      throw new BadInputException(
          file.name() + " is cut short, damaged or not Parquet. Copy it again, or move it away.",
          damaged);
    }
    return IntStream.of(wanted.places(fields.stream().map(Type::getName).toList(), file.name()))
        .mapToObj(place -> place == Wanted.ABSENT ? ABSENT : describe(fields.get(place)))
        .toList();
  }

  private static String describe(Type field) {
    if (!field.isPrimitive()) {
      return "nested";
    }
    PrimitiveType type = field.asPrimitiveType();
    // Writers differ in whether they annotate strings and plain integers.
    String annotation = String.valueOf(type.getLogicalTypeAnnotation());
    if (annotation.matches("null|STRING|INTEGER\\((32|64),true\\)")) {
      PrimitiveTypeName name = type.getPrimitiveTypeName();
      return name == PrimitiveTypeName.BINARY ? "STRING" : name.toString();
    }
    return annotation;
  }
}
