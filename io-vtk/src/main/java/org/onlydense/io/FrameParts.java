package org.onlydense.io;

import java.util.List;

/**
 * Reads ranges of a frame's particles, at a cost in proportion to their length. Threads may share
 * it. Unless the frame has been read whole, its rows may be other particles until {@link #confirms}
 * has passed them, and its values may be NaN.
 */
public interface FrameParts {
  /**
   * Fills an array for each field with some particles.
   *
   * @param ranges the start and the end of each range, ascending
   */
  void read(int[] ranges, List<float[]> into);

  /**
   * Checks some rows as a reading of the whole frame would: their ids and constant arrays, and with
   * the last row the motion from the frames beside it. If this fails, read the frame whole, which
   * deals with the cause or names it.
   */
  boolean confirms(int from, int to);
}
