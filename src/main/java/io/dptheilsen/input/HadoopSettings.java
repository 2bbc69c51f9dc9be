package io.dptheilsen.input;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** The settings with which a session reaches its file systems. */
public final class HadoopSettings {
  private HadoopSettings() {}

  public static Configuration of(SparkSession spark) {
    Configuration settings = new Configuration(spark.sparkContext().hadoopConfiguration());
    // Notebooks give a store's settings to the session, as Spark's own readers allow.
    for (var all = spark.conf().getAll().iterator(); all.hasNext(); ) {
      var setting = all.next();
      if (setting._2() != null) {
        settings.set(setting._1(), setting._2());
      }
    }
    return settings;
  }
}
