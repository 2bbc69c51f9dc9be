package io.dptheilsen.input;

/** A number in JSON's own notation, to which no decimal mark applies. As a key it is its text. */
record JsonNumber(String text) {
  @Override
  public String toString() {
    return text;
  }
}
