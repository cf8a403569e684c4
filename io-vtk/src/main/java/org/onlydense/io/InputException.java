package org.onlydense.io;

/** A file that cannot be used. The message names the file and the cause, in words for the user. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(Object file, String cause) {
    super(file + ": " + cause);
  }

  public InputException(Object file, String cause, Throwable origin) {
    super(file + ": " + cause, origin);
  }
}
