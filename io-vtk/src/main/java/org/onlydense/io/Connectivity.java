package org.onlydense.io;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The elements of a mesh: its lines, faces and solid cells.
 *
 * @param ends where each element's corners end in {@code corners}
 * @param corners indices of points
 * @param types VTK's number for the shape of each, or 0 where that is not known
 */
public record Connectivity(int[] ends, int[] corners, byte[] types) {
  public static final Connectivity NONE = new Connectivity(new int[0], new int[0]);

  /** Describes elements of unknown shapes. */
  public Connectivity(int[] ends, int[] corners) {
    this(ends, corners, new byte[ends.length]);
  }

  /** Returns a vertex cell for each of some points. */
  public static Connectivity vertices(int[] points) {
    return new Connectivity(IntStream.rangeClosed(1, points.length).toArray(), points)
        .typed((cell, size) -> 1);
  }

  /**
   * Returns these elements with the type that follows from each one's index and number of corners.
   */
  public Connectivity typed(IntBinaryOperator type) {
    byte[] found = new byte[size()];
    IntStream.range(0, size())
        .forEach(e -> found[e] = (byte) type.applyAsInt(e, ends[e] - start(e)));
    return new Connectivity(ends, corners, found);
  }

  /**
   * Returns these elements, and a vertex for each of so many points that none of them has, so that
   * all are drawn.
   */
  public Connectivity covering(int points) {
    var used = new BitSet();
    IntStream.of(corners).forEach(used::set);
    return and(vertices(IntStream.range(0, points).filter(i -> !used.get(i)).toArray()));
  }

  public int size() {
    return ends.length;
  }

  /** Returns where an element's corners start. */
  public int start(int element) {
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
    return new Connectivity(stops, members).typed((k, size) -> types[kept[k]]);
  }

  public Connectivity renumbered(IntUnaryOperator number) {
    return new Connectivity(ends, IntStream.of(corners).map(number).toArray(), types);
  }

  /** Returns these elements, and then others among the same points. */
  public Connectivity and(Connectivity more) {
    return size() == 0
        ? more
        : new Connectivity(
                IntStream.concat(
                        IntStream.of(ends),
                        IntStream.of(more.ends).map(end -> end + corners.length))
                    .toArray(),
                IntStream.concat(IntStream.of(corners), IntStream.of(more.corners)).toArray())
            .typed((e, count) -> e < size() ? types[e] : more.types[e - size()]);
  }
}
