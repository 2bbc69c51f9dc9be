package io.dptheilsen;

/**
 * A mistake in a call or its input. The message names the cause and the cure, and is all that the
 * command line prints before it exits with status 2.
 */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
