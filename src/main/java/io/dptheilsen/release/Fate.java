package io.dptheilsen.release;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import org.apache.spark.sql.Column;

/**
 * What becomes of an input row. Rows are marked and never filtered out, so that the curator's
 * counts come from the same pass as the draws.
 */
enum Fate {
  USED("used"),
  UNUSABLE("skipped for a missing or infinite x or y"),
  UNLISTED("left out for a group that is not in the list of keys"),
  NO_ID("left out for a missing id"),
  OVER_LIMIT("left out by the limits for each person");

  static final String COLUMN = "fate";

  final String description;

  Fate(String description) {
    this.description = description;
  }

  @SuppressWarnings("EnumOrdinal") // It is never stored, and an int is the cheapest to compare.
  Column mark() {
    return lit(ordinal());
  }

  Column applies() {
    return col(COLUMN).equalTo(mark());
  }
}
