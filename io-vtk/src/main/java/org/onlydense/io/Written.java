package org.onlydense.io;

import java.time.Instant;
import java.util.List;

/** What a solver has written so far. */
public record Written(List<Entry> frames, TimeSource timeSource, Ending ending) {
  /**
   * A frame.
   *
   * @param number by which a {@link FrameRange} knows it
   * @param version changes if it is written again
   * @param modified the date of its first file
   */
  public record Entry(double time, int number, String version, Instant modified) {}

  /** What the last of the frames is like. */
  public enum Ending {
    WHOLE,
    /**
     * It has fewer particles than the one before: some have left, or rows or files are yet to come.
     */
    SMALLER,
    /** Likewise, and the one before has as many as the first, so none has left yet. */
    SHORT,
    /** It cannot be decoded. */
    DAMAGED,
    /** A later one has been begun, whose time is not known yet. */
    UNLISTED
  }

  public boolean isCutOff() {
    return ending == Ending.SHORT || ending == Ending.DAMAGED || ending == Ending.UNLISTED;
  }
}
