package org.onlydense.io;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The elements of a mesh: its lines, faces and solid cells.
 *
 * @param ends where each element's corners end in {@code corners}
 * @param corners indices of points
 */
public record Connectivity(int[] ends, int[] corners) {
  public static final Connectivity NONE = new Connectivity(new int[0], new int[0]);

  public int size() {
    return ends.length;
  }

  private int start(int element) {
    return element == 0 ? 0 : ends[element - 1];
  }

  /** Returns an element's corners, each once. */
  public int[] distinct(int element) {
    return Arrays.stream(corners, start(element), ends[element]).distinct().toArray();
  }

  /** Returns the elements that pass a test. */
  public Connectivity where(IntPredicate wanted) {
    int[] kept = IntStream.range(0, size()).filter(wanted).toArray();
    if (kept.length == size()) {
      return this;
    }
    int[] stops = new int[kept.length];
    int[] members = new int[IntStream.of(kept).map(e -> ends[e] - start(e)).sum()];
    for (int k = 0, at = 0; k < kept.length; k++) {
      int count = ends[kept[k]] - start(kept[k]);
      System.arraycopy(corners, start(kept[k]), members, at, count);
      at += count;
      stops[k] = at;
    }
    return new Connectivity(stops, members);
  }

  public Connectivity renumbered(IntUnaryOperator number) {
    return new Connectivity(ends, IntStream.of(corners).map(number).toArray());
  }

  /** Returns these elements, and then others among the same points. */
  public Connectivity and(Connectivity more) {
    return size() == 0
        ? more
        : new Connectivity(
            IntStream.concat(
                    IntStream.of(ends), IntStream.of(more.ends).map(end -> end + corners.length))
                .toArray(),
            IntStream.concat(IntStream.of(corners), IntStream.of(more.corners)).toArray());
  }
}
