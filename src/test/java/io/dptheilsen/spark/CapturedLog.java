package io.dptheilsen.spark;

import java.io.StringWriter;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;

/** Everything that Spark and the product log, down to DEBUG, while this is open. */
public final class CapturedLog implements AutoCloseable {
  private static final List<String> LOGGERS = List.of("org.apache.spark", "io.dptheilsen");

  private final StringWriter text = new StringWriter();
  private final LoggerContext context = LoggerContext.getContext(false);

  public CapturedLog() {
    Appender appender = WriterAppender.createAppender(null, null, text, "captured", false, true);
    appender.start();
    for (String name : LOGGERS) {
      LoggerConfig logger = new LoggerConfig(name, Level.DEBUG, false);
      logger.addAppender(appender, Level.DEBUG, null);
      context.getConfiguration().addLogger(name, logger);
    }
    context.updateLoggers();
  }

  public List<String> lines() {
    return text.toString().lines().toList();
  }

  @Override
  public void close() {
    LOGGERS.forEach(context.getConfiguration()::removeLogger);
    context.updateLoggers();
  }
}
