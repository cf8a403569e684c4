package org.onlydense.rom.data;

/** Data, settings or a model file that cannot be used. The message is written for the user. */
public final class DataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DataException(String message) {
    super(message);
  }

  public DataException(String message, Throwable origin) {
    super(message, origin);
  }
}
