package io.dptheilsen.input;

/**
 * Something wrong in a row. A task reads one part of a file and so cannot know the line's number;
 * the driver adds the file and the line.
 */
final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long line;

  /** The line counts from 0 at the start of the part. */
  Fault(long line, String template, Object... values) {
    super(Text.format(template, values), null, false, false);
    this.line = line;
  }

  Sighting sighting() {
    return new Sighting(String.valueOf(getMessage()), line, "");
  }
}
