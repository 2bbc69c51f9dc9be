package io.dptheilsen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public data sets, which live beside the checkout and never in it. */
public final class RealData {
  private static final Path SHARED = Path.of("../shared");

  private RealData() {}

  /** Skips the test where the file is absent, unless CI has the folder and so should have it. */
  public static Path file(String name) {
    Path file = SHARED.resolve("data").resolve(name).toAbsolutePath().normalize();
    if ("true".equals(System.getenv("CI")) && Files.isDirectory(SHARED)) {
      assertThat(file).isRegularFile();
    }
    assumeTrue(Files.isRegularFile(file), () -> "needs the public data set " + file);
    return file;
  }
}
