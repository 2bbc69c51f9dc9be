package io.dptheilsen.input;

import java.io.Serializable;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Some text and where it was seen.
 *
 * @param line counted from 0 at the start of the part that a task read
 * @param place the file and its line in words, once the driver knows them
 */
record Sighting(String text, long line, String place) implements Serializable {
  /** The earlier of two sightings, of which the later has yet to be placed. */
  static @Nullable Sighting first(
      @Nullable Sighting earlier, @Nullable Sighting later, LongFunction<String> places) {
    return earlier != null || later == null
        ? earlier
        : new Sighting(later.text, later.line, places.apply(later.line));
  }

  static Sighting first(@Nullable Sighting earlier, String text, long line) {
    return earlier != null ? earlier : new Sighting(text, line, "");
  }

  String described() {
    return Text.quote(text) + " (" + place + ")";
  }
}
