package org.onlydense.plugin.cli;

/** A command line that cannot be followed. The message is written for the user. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }
}
