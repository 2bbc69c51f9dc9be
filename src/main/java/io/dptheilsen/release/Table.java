package io.dptheilsen.release;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import io.dptheilsen.BadInputException;
import io.dptheilsen.input.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Turns the user's rows into what the draws read: a text key, x, y and each row's {@link Fate}. */
final class Table {
  static final String X = "x";
  static final String Y = "y";

  private final Settings settings;
  private final String[] keyNames;

  Table(Settings settings) {
    this.settings = settings;
    this.keyNames =
        IntStream.range(0, settings.groups.size()).mapToObj(i -> "k" + i).toArray(String[]::new);
  }

  /** The key's columns. They are NULL for rows outside the list of keys, and only for those. */
  Column[] key() {
    return Arrays.stream(keyNames).map(name -> col(name)).toArray(Column[]::new);
  }

  Dataset<Row> of(Dataset<Row> data, long seed) {
    if (data.isStreaming()) {
      throw new BadInputException("A release needs a batch of rows. Read with spark.read.");
    }
    List<Column> columns = keyAsText(data, "data");
    columns.add(number(data, settings.x).as(X));
    columns.add(number(data, settings.y).as(Y));
    if (settings.people != null) {
      columns.add(column(field(data, settings.people.column(), "data")).as(PersonLimit.ID));
    }
    Column usable = isFinite(X).and(isFinite(Y));
    Dataset<Row> rows =
        data.select(columns.toArray(Column[]::new))
            .withColumn(
                Fate.COLUMN, when(usable, Fate.USED.mark()).otherwise(Fate.UNUSABLE.mark()));
    Dataset<Row> listed = settings.keys == null ? null : listed(settings.keys, data);
    if (listed != null) {
      rows = markUnlisted(rows, listed);
    }
    if (settings.people != null) {
      rows = settings.people.apply(rows, key(), seed);
    }
    // One row of NULLs for each listed group: an empty group then takes the same path as any other.
    return listed == null ? rows : rows.unionByName(listed, true);
  }

  /** NULL and the empty text are one key, because CSV cannot tell them apart. */
  private List<Column> keyAsText(Dataset<Row> source, String what) {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < keyNames.length; i++) {
      Column text = column(field(source, settings.groups.get(i), what)).cast("string");
      columns.add(coalesce(text, lit("")).as(keyNames[i]));
    }
    return columns;
  }

  /** The list is fetched once, so that both its uses see the same keys. */
  private Dataset<Row> listed(Dataset<Row> keys, Dataset<Row> data) {
    Dataset<Row> texts = keys.select(keyAsText(keys, "list of keys").toArray(Column[]::new));
    List<Row> distinct = texts.collectAsList().stream().distinct().toList();
    if (distinct.isEmpty()) {
      throw new BadInputException("The list of keys is empty. List the groups to release.");
    }
    Dataset<Row> listed = data.sparkSession().createDataFrame(distinct, texts.schema());
    for (int i = 0; i < keyNames.length; i++) {
      checkSpelling(listed, keyNames[i], field(data, settings.groups.get(i), "data"));
    }
    return listed;
  }

  /** A key such as 01 matches no integer, and its group would come out as pure noise. */
  private static void checkSpelling(Dataset<Row> listed, String key, StructField field) {
    DataType type = field.dataType();
    if (type instanceof StringType) {
      return;
    }
    Column respelled = expr("try_cast(" + key + " AS " + type.sql() + ")").cast("string");
    List<Row> misfits =
        listed.select(key).where(coalesce(respelled, lit("")).notEqual(col(key))).takeAsList(1);
    if (!misfits.isEmpty()) {
      throw new BadInputException(
          "The listed key '%s' can match nothing in the column '%s', whose type is %s. Spell keys as Spark prints that type."
              .formatted(misfits.get(0).get(0), field.name(), type.simpleString()));
    }
  }

  private Dataset<Row> markUnlisted(Dataset<Row> rows, Dataset<Row> listed) {
    Dataset<Row> marked =
        rows.join(broadcast(listed.withColumn("listed", lit(true))), keyNames, "left");
    for (String name : keyNames) {
      marked = marked.withColumn(name, when(col("listed"), col(name)));
    }
    Column fate = when(col("listed"), col(Fate.COLUMN)).otherwise(Fate.UNLISTED.mark());
    return marked.withColumn(Fate.COLUMN, fate).drop("listed");
  }

  /** Spark orders NaN above every number. */
  private static Column isFinite(String name) {
    return abs(col(name)).leq(Double.MAX_VALUE);
  }

  private static Column number(Dataset<Row> data, String name) {
    StructField field = field(data, name, "data");
    if (!(field.dataType() instanceof NumericType)) {
      throw new BadInputException(
          "The column '%s' must be numeric, but its type is %s. Cast it first."
              .formatted(name, field.dataType().simpleString()));
    }
    return column(field).cast("double");
  }

  private static Column column(StructField field) {
    return Columns.named(field.name());
  }

  private static StructField field(Dataset<Row> source, String name, String what) {
    List<StructField> matches =
        Arrays.stream(source.schema().fields())
            .filter(field -> field.name().equalsIgnoreCase(name))
            .toList();
    if (matches.size() != 1) {
      throw new BadInputException(
          "The %s has %s column '%s'. Its columns are: %s."
              .formatted(
                  what,
                  matches.isEmpty() ? "no" : "more than one",
                  name,
                  String.join(", ", source.columns())));
    }
    return matches.get(0);
  }
}
