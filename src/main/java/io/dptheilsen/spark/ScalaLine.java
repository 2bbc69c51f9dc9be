package io.dptheilsen.spark;

import io.dptheilsen.BadInputException;

/** Internal. The jar of the other Spark line would otherwise fail obscurely, or just fall back. */
public final class ScalaLine {
  private ScalaLine() {}

  public static void requireMatch() {
    requireMatch(scala.util.Properties.versionNumberString());
  }

  static void requireMatch(String runningVersion) {
    String running = runningVersion.substring(0, runningVersion.lastIndexOf('.'));
    if (!running.equals(BuiltFor.SCALA)) {
      throw new BadInputException(
          ("This jar is built for Scala %s, but Spark runs on Scala %s. Use dp-theilsen-spark_%<s"
                  + " instead: _2.12 is for Spark 3.5, and _2.13 for Spark 4.")
              .formatted(BuiltFor.SCALA, running));
    }
  }
}
