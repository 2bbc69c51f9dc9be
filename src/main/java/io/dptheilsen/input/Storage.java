package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** The session's file systems, for the driver and for tasks. */
record Storage(SerializableConfiguration settings) implements Serializable {
  /** Up to this many files, the driver looks at each sooner than a job would start. */
  private static final int FEW_FILES = 32;

  /** A look at one file's first or last bytes. */
  interface Look<T> extends Serializable {
    T at(SourceFile file) throws IOException;
  }

  static Storage of(SparkSession spark) {
    return new Storage(new SerializableConfiguration(HadoopSettings.of(spark)));
  }

  Configuration configuration() {
    return settings.value();
  }

  FSDataInputStream open(SourceFile file) throws IOException {
    Path path = new Path(file.uri());
    return path.getFileSystem(configuration()).open(path);
  }

  /** The results in the files' order. */
  static <T> List<T> lookAtEach(SparkSession spark, List<SourceFile> files, Look<T> look) {
    if (files.size() <= FEW_FILES) {
      return files.stream().map(file -> lookAt(file, look)).toList();
    }
    try {
      return JavaSparkContext.fromSparkContext(spark.sparkContext())
          .parallelize(new ArrayList<>(files))
          .map(file -> lookAt(file, look))
          .collect();
    } catch (Exception failure) {
      BadInputException mistake = ExceptionUtils.throwableOfType(failure, BadInputException.class);
      if (mistake != null) {
        throw mistake;
      }
      throw failure;
    }
  }

  static <T> T lookAt(SourceFile file, Look<T> look) {
    try {
      return look.at(file);
    } catch (IOException failure) {
      throw new BadInputException(file.name() + " " + TextFile.unreadable(failure), failure);
    }
  }

  /** The first line of an exception's message, which is where libraries put the cause. */
  static String reason(Throwable failure) {
    String message = failure.getMessage();
    return message == null || message.isBlank()
        ? failure.getClass().getSimpleName()
        : message.strip().lines().findFirst().orElseThrow();
  }
}
