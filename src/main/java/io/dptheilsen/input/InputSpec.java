package io.dptheilsen.input;

import io.dptheilsen.BadInputException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a table is, and what the user has said about its form. Whatever is null is detected.
 *
 * @param location a file, folder, glob or table name
 * @param missing markers of a missing number, beyond the usual ones
 * @param headerLine the line that names the columns, counted from 1
 * @param footerRows how many rows at the end of each file are not data
 * @param options passed to the format's reader
 */
public record InputSpec(
    String location,
    @Nullable String format,
    List<String> missing,
    @Nullable Character delimiter,
    @Nullable DecimalMark decimal,
    @Nullable String encoding,
    @Nullable Integer headerLine,
    @Nullable Integer footerRows,
    Map<String, String> options)
    implements Serializable {
  private static final int MAX_FOOTER_ROWS = 100;

  public InputSpec {
    missing = List.copyOf(missing);
    options = Map.copyOf(options);
    if (location.isBlank()) {
      throw new BadInputException("The input's name is empty. Give a file, a folder or a table.");
    }
    if (delimiter != null && (delimiter > '~' || "\"\r\n\0".indexOf(delimiter) >= 0)) {
      throw new BadInputException(
          "--delimiter must be an ASCII character other than a quote or a line end, but is "
              + Text.quote(delimiter.toString())
              + ".");
    }
    if (headerLine != null && headerLine < 1) {
      throw new BadInputException("--header-line counts from 1, but is " + headerLine + ".");
    }
    if (footerRows != null && (footerRows < 0 || footerRows > MAX_FOOTER_ROWS)) {
      throw new BadInputException(
          "--footer-rows must be from 0 to " + MAX_FOOTER_ROWS + ", but is " + footerRows + ".");
    }
    if (encoding != null) {
      try {
        encoding = Charset.forName(encoding).name();
      } catch (IllegalArgumentException unknown) {
        throw new BadInputException(
            "--encoding must be a name such as utf-8, windows-1250 or shift_jis, but is "
                + Text.quote(encoding)
                + ".",
            unknown);
      }
    }
  }

  /** A table whose whole form is detected. */
  public static InputSpec of(String location) {
    return new InputSpec(location, null, List.of(), null, null, null, null, null, Map.of());
  }

  /**
   * Another table in the same form. Its titles and footer are its own. Nothing is kept that could
   * point back at this one, as a JDBC source's options do: private rows would pass for public keys.
   */
  InputSpec at(String other) {
    boolean table = format != null && Format.named(format).equals(Format.TABLE);
    Map<String, String> quoting = new HashMap<>(options);
    quoting.keySet().retainAll(Dialect.OPTIONS);
    return new InputSpec(
        other, table ? format : null, missing, delimiter, decimal, encoding, null, null, quoting);
  }
}
