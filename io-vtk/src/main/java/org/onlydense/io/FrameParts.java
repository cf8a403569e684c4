package org.onlydense.io;

import java.util.List;

/**
 * Reads ranges of a frame's particles, at a cost in proportion to their length. Threads may share
 * it.
 */
public interface FrameParts {
  /**
   * Fills an array for each field with the particles from {@code first} on, as many as the arrays
   * hold.
   */
  void read(int first, List<float[]> into);
}
