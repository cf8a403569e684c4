package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The elements of a mesh that are alive in one frame.
 *
 * @param ends where each element's corners end in {@code corners}
 * @param corners indices of particles
 */
public record Elements(int[] ends, int[] corners) {
  public static final Elements NONE = new Elements(new int[0], new int[0]);

  int size() {
    return ends.length;
  }

  int[] corners(int element) {
    return Arrays.copyOfRange(corners, element == 0 ? 0 : ends[element - 1], ends[element]);
  }

  /** Returns the particles that are a corner of some element. */
  BitSet nodes() {
    var nodes = new BitSet();
    IntStream.of(corners).forEach(nodes::set);
    return nodes;
  }

  /**
   * Returns these elements among some ascending particles, less the corners that are not among
   * them.
   */
  Elements among(int[] particles) {
    IntStream.Builder kept = IntStream.builder();
    IntStream.Builder stops = IntStream.builder();
    int count = 0;
    for (int e = 0, c = 0; e < ends.length; e++) {
      int before = count;
      for (; c < ends[e]; c++) {
        int place = Arrays.binarySearch(particles, corners[c]);
        if (place >= 0) {
          kept.add(place);
          count++;
        }
      }
      if (count > before) {
        stops.add(count);
      }
    }
    return new Elements(stops.build().toArray(), kept.build().toArray());
  }

  /** Returns these elements and more, with each corner renumbered. */
  Elements and(Elements more, IntUnaryOperator renumber) {
    return new Elements(
        IntStream.concat(
                IntStream.of(ends), IntStream.of(more.ends).map(end -> end + corners.length))
            .toArray(),
        IntStream.concat(IntStream.of(corners), IntStream.of(more.corners).map(renumber))
            .toArray());
  }
}
