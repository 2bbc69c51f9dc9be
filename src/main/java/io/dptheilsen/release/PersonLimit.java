package io.dptheilsen.release;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.dense_rank;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;

/**
 * Keeps at most {@code maxGroups} groups of each person, and {@code maxRows} rows in each.
 *
 * <p><b>Privacy.</b> For every seed, what a person keeps is a function of that person's rows alone,
 * and the groups kept do not depend on x or y. So the seed need not be secret: it only makes the
 * choice fair. Being a hash of the rows, the choice is the same in every attempt at a task.
 */
record PersonLimit(String column, int maxRows, int maxGroups) {
  static final String ID = "id";

  /** Taken for a person, such a marker would let real people in a second time. */
  private static final String NO_ID = "(?i)^\\s*(|\\.|na|n/a|nan|null|none)\\s*$";

  PersonLimit {
    Settings.atLeastOne("max-rows", maxRows);
    Settings.atLeastOne("max-groups", maxGroups);
  }

  /** Gives the fate NO_ID or OVER_LIMIT to the used rows that must go. */
  Dataset<Row> apply(Dataset<Row> rows, Column[] key, long seed) {
    Column[] group = join(new Column[] {col(ID)}, key);
    Column[] row = join(group, col(Table.X), col(Table.Y));
    Column[] salt = {lit(seed)};

    Column[] groupOrder = join(new Column[] {Fate.UNLISTED.applies(), hash(salt, group)}, key);
    Column groupRank = dense_rank().over(Window.partitionBy(ID).orderBy(groupOrder));
    // Equal rows get different numbers, or together they would have the chance of one.
    Column copy = row_number().over(Window.partitionBy(row).orderBy(col(Fate.COLUMN)));
    Column rowRank =
        row_number()
            .over(
                Window.partitionBy(group)
                    .orderBy(
                        Fate.USED.applies().desc(),
                        hash(salt, join(row, col("copy"))),
                        col(Table.X),
                        col(Table.Y)));

    Column noId = col(ID).isNull().or(col(ID).cast("string").rlike(NO_ID));
    Column overLimit = col("groupRank").gt(maxGroups).or(col("rowRank").gt(maxRows));
    // One shuffle serves all three windows.
    return rows.repartition(col(ID))
        .withColumn("groupRank", groupRank)
        .withColumn("copy", copy)
        .withColumn("rowRank", rowRank)
        .withColumn(
            Fate.COLUMN,
            when(Fate.USED.applies().and(noId), Fate.NO_ID.mark())
                .when(Fate.USED.applies().and(overLimit), Fate.OVER_LIMIT.mark())
                .otherwise(col(Fate.COLUMN)))
        .drop("groupRank", "copy", "rowRank");
  }

  private static Column hash(Column[] salt, Column[] values) {
    return xxhash64(join(salt, values));
  }

  private static Column[] join(Column[] first, Column... more) {
    return Stream.concat(Arrays.stream(first), Arrays.stream(more)).toArray(Column[]::new);
  }
}
