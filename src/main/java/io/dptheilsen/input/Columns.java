package io.dptheilsen.input;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;

/** Refers to columns whose names Spark would otherwise parse. */
public final class Columns {
  private Columns() {}

  /** The column of exactly this name, which may hold spaces, dots, stars and backticks. */
  public static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }
}
