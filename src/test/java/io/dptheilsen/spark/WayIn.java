package io.dptheilsen.spark;

import io.dptheilsen.DpTheilSen;
import io.dptheilsen.LocalSpark;
import java.util.EnumMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** The two ways to get the functions, each in a session that shares no extensions with another. */
enum WayIn {
  REGISTER,
  EXTENSION;

  private static final Map<WayIn, SparkSession> SESSIONS = new EnumMap<>(WayIn.class);

  /** Holds the view t: 6 groups g of the same 30 rows, with y2 a copy of y. */
  SparkSession session() {
    return SESSIONS.computeIfAbsent(this, WayIn::start);
  }

  private SparkSession start() {
    SparkSession spark =
        this == REGISTER ? unrelatedSession(LocalSpark.builder()) : withExtension();
    // Used before register, as a notebook's session is, so that its analyser already exists.
    spark
        .sql(
            "SELECT id % 6 AS g, double(id DIV 6) AS x, sin(id DIV 6) AS y, sin(id DIV 6) AS y2"
                + " FROM range(0, 180, 1, 3)")
        .createOrReplaceTempView("t");
    if (this == REGISTER) {
      DpTheilSen.register(spark);
    }
    return spark;
  }

  private static SparkSession withExtension() {
    return unrelatedSession(LocalSpark.builder().withExtensions(new DpTheilSenExtensions()));
  }

  /** A new session on the shared context, which neither is nor becomes the default one. */
  static SparkSession unrelatedSession(SparkSession.Builder builder) {
    SparkSession shared = LocalSpark.builder().getOrCreate();
    SparkSession.clearActiveSession();
    SparkSession.clearDefaultSession();
    try {
      return builder.getOrCreate();
    } finally {
      SparkSession.setDefaultSession(shared);
      SparkSession.setActiveSession(shared);
    }
  }
}
