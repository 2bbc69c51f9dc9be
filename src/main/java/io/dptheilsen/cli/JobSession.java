package io.dptheilsen.cli;

import io.dptheilsen.spark.ScalaLine;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The Spark session of one command: a host's if there is one (it is then left running), else a new
 * one on the submitter's master, else an embedded one on loopback.
 */
final class JobSession implements AutoCloseable {
  private final PrintWriter err;
  private @Nullable SparkSession started;
  private @Nullable Progress progress;

  JobSession(PrintWriter err) {
    this.err = err;
  }

  static Optional<SparkSession> existing() {
    return Stream.of(SparkSession.getActiveSession(), SparkSession.getDefaultSession())
        .filter(Option::isDefined)
        .map(Option::get)
        .filter(session -> !session.sparkContext().isStopped())
        .findFirst();
  }

  SparkSession get() {
    ScalaLine.requireMatch();
    SparkSession spark = existing().orElseGet(this::start);
    progress = new Progress(spark, err);
    return spark;
  }

  private SparkSession start() {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "dp-theilsen");
    if (!hasLoggingSettings()) {
      // Spark loads its own settings before its first message, so let that happen now.
      conf.initializeLogIfNecessary(/* isInterpreter= */ false, /* silent= */ true);
      silenceLogging();
    }
    if (!conf.contains("spark.master")) {
      int cores = Runtime.getRuntime().availableProcessors();
      conf.setMaster("local[*]")
          .set("spark.driver.host", "127.0.0.1")
          .set("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", "false")
          // The driver is the only machine, so its heap is the limit.
          .setIfMissing("spark.driver.maxResultSize", "0")
          .setIfMissing("spark.sql.shuffle.partitions", String.valueOf(8 * cores));
    }
    started = SparkSession.builder().config(conf).getOrCreate();
    return started;
  }

  private static boolean hasLoggingSettings() {
    return Stream.of("log4j2.configurationFile", "log4j.configurationFile", "log4j.configuration")
            .anyMatch(property -> System.getProperty(property) != null)
        || Stream.of("log4j2.properties", "log4j2.xml")
            .anyMatch(file -> ClassLoader.getSystemResource(file) != null);
  }

  private static void silenceLogging() {
    var settings = ConfigurationBuilderFactory.newConfigurationBuilder();
    settings.add(settings.newAppender("console", "Console").addAttribute("target", "SYSTEM_ERR"));
    settings.add(settings.newRootLogger(Level.OFF).add(settings.newAppenderRef("console")));
    Configurator.reconfigure(settings.build());
  }

  @Override
  public void close() {
    if (progress != null) {
      progress.close();
    }
    if (started != null) {
      started.stop();
    }
  }
}
