package io.dptheilsen.cli;

import io.dptheilsen.BadInputException;
import io.dptheilsen.spark.ScalaLine;
import io.dptheilsen.spark.catalyst.SparkLogging;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.security.UserGroupInformation;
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
    HeadStart.await();
    ScalaLine.requireMatch();
    SparkSession spark = existing().orElseGet(this::start);
    progress = new Progress(spark, err);
    return spark;
  }

  private SparkSession start() {
    if (!hasLoggingSettings()) {
      SparkLogging.loadDefaultsNow();
      silenceLogging();
    }
    requireHadoopRunsOnThisJava();
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "dp-theilsen");
    if (!conf.contains("spark.master")) {
      embed(conf);
    }
    started = SparkSession.builder().config(conf).getOrCreate();
    return started;
  }

  private static void embed(SparkConf conf) {
    int cores = Runtime.getRuntime().availableProcessors();
    conf.setMaster("local[*]")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .setIfMissing("spark.ui.enabled", "false")
        // The driver is the only machine, so its heap is the limit.
        .setIfMissing("spark.driver.maxResultSize", "0")
        // A task that runs out of memory then fails its job, and does not end the JVM unexplained.
        .setIfMissing("spark.executor.killOnFatalError.depth", "0")
        // They serve only to tell a faulty network from a faulty disk, after a fetch has failed.
        .setIfMissing("spark.shuffle.checksum.enabled", "false")
        .setIfMissing("spark.sql.shuffle.partitions", String.valueOf(8 * cores));
    // Nothing crosses a network here, and what is shuffled is mostly doubles, which do not shrink.
    for (String what : List.of("broadcast", "shuffle", "shuffle.spill")) {
      conf.setIfMissing("spark." + what + ".compress", "false");
    }
  }

  /** Hadoop before 3.4.3 asks for its user in a way that Java 23 took away (HADOOP-19212). */
  private static void requireHadoopRunsOnThisJava() {
    int java = Runtime.version().feature();
    if (java < 23) {
      return;
    }
    try {
      UserGroupInformation.getCurrentUser();
    } catch (UnsupportedOperationException e) {
      throw new BadInputException(
          "This Spark does not run on Java %d. Set JAVA_HOME to Java 17 or 21, or use Spark 4.2 or later."
              .formatted(java),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
