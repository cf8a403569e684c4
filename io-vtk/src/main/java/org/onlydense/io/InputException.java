package org.onlydense.io;

import org.jspecify.annotations.Nullable;

/** A file that cannot be used. The message names the file and the cause, in words for the user. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean mayBeUnfinished;

  public InputException(Object file, String cause) {
    this(file + ": " + cause, null, false);
  }

  public InputException(Object file, String cause, Throwable origin) {
    this(file + ": " + cause, origin, false);
  }

  private InputException(String message, @Nullable Throwable origin, boolean mayBeUnfinished) {
    super(message, origin);
    this.mayBeUnfinished = mayBeUnfinished;
  }

  /** Reports a fault that a file has while it is being written: it is missing or too short. */
  public static InputException incomplete(Object file, String cause) {
    return new InputException(file + ": " + cause, null, true);
  }

  public boolean mayBeUnfinished() {
    return mayBeUnfinished;
  }

  /** Returns this fault with a sentence of advice. */
  public InputException adding(String advice) {
    return new InputException(getMessage() + ". " + advice, this, false);
  }
}
