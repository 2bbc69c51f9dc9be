package io.dptheilsen.release.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** The name and version that stored files are signed with. */
public final class Software {
  private Software() {}

  public static String nameAndVersion() {
    try (InputStream in = Software.class.getResourceAsStream("/io/dptheilsen/version.properties")) {
      Properties properties = new Properties();
      properties.load(in);
      return "dp-theilsen " + properties.getProperty("version");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
