package org.onlydense.io;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file that cannot be used. The message names the file and the cause, in words for the user. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean mayBeUnfinished;
  private final transient @Nullable FrameRange soundFrames;

  public InputException(Object file, String cause) {
    this(file + ": " + cause, null, false, null);
  }

  public InputException(Object file, String cause, Throwable origin) {
    this(file + ": " + cause, origin, false, null);
  }

  private InputException(
      String message,
      @Nullable Throwable origin,
      boolean mayBeUnfinished,
      @Nullable FrameRange soundFrames) {
    super(message, origin);
    this.soundFrames = soundFrames;
    this.mayBeUnfinished = mayBeUnfinished;
  }

  /** Reports a fault that a file has while it is being written: it is missing or too short. */
  public static InputException incomplete(Object file, String cause) {
    return new InputException(file + ": " + cause, null, true, null);
  }

  public boolean mayBeUnfinished() {
    return mayBeUnfinished;
  }

  /** Returns this fault with a sentence of advice. */
  public InputException adding(String advice) {
    return new InputException(getMessage() + ". " + advice, this, false, soundFrames);
  }

  /** Returns this fault as one of the solver, before which the run can be read. */
  public InputException after(FrameRange frames) {
    return new InputException(String.valueOf(getMessage()), getCause(), mayBeUnfinished, frames);
  }

  /**
   * Returns the frames that were written before the solver died or diverged, if that is the fault.
   */
  public Optional<FrameRange> soundFrames() {
    return Optional.ofNullable(soundFrames);
  }
}
