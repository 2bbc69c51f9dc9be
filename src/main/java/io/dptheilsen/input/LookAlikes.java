package io.dptheilsen.input;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds groups that may be one group spelt in two ways. They stay apart, so that keys join back.
 */
public final class LookAlikes {
  private static final Pattern QUOTES = Pattern.compile("[\"`\u00b4\\p{Pi}\\p{Pf}]");
  private static final Pattern DASHES = Pattern.compile("[\\p{Pd}\u2212]");
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final Pattern LEADING_ZEROS = Pattern.compile("^0+(?=\\d+$)");

  private LookAlikes() {}

  /** A note for the curator on the first such pair among distinct keys. */
  public static Optional<String> note(List<List<String>> keys) {
    Map<List<String>, List<String>> seen = new HashMap<>();
    for (List<String> key : keys) {
      List<String> twin = seen.put(key.stream().map(LookAlikes::plain).toList(), key);
      if (twin != null) {
        return Optional.of(
            Text.format(
                "Warning: the groups %s and %s differ only in case, spacing, punctuation or leading"
                    + " zeros. If they are one group, spell it one way in the input.",
                Text.quote(String.join(", ", twin)), Text.quote(String.join(", ", key))));
      }
    }
    return Optional.empty();
  }

  private static String plain(String text) {
    String plain = QUOTES.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("'");
    plain = DASHES.matcher(plain).replaceAll("-");
    plain = SPACES.matcher(plain).replaceAll(" ");
    return LEADING_ZEROS.matcher(plain).replaceFirst("");
  }
}
