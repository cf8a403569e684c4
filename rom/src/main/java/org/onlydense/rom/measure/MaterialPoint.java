package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Finds the particle that a gauge is fixed to. */
public final class MaterialPoint {
  /**
   * A place is in the material if it is no further from a particle than so many of that particle's
   * neighbours are.
   */
  private static final int NEIGHBOURS = 8;

  private MaterialPoint() {}

  /**
   * Returns the particle nearest to a place, the first of several, unless no material is there. It
   * takes two passes over the positions.
   */
  public static OptionalInt nearest(double[] positions, List<Double> place) {
    double[] from = place.stream().mapToDouble(x -> x).toArray();
    int nearest = 0;
    for (int i = 1; i < positions.length / 3; i++) {
      nearest = square(positions, i, from) < square(positions, nearest, from) ? i : nearest;
    }
    double away = square(positions, nearest, from);
    double[] own = Arrays.copyOfRange(positions, 3 * nearest, 3 * nearest + 3);
    int count = positions.length / 3;
    long closer =
        IntStream.range(0, count)
            .mapToDouble(i -> square(positions, i, own))
            .filter(gap -> gap < away)
            .count();
    return closer <= Math.min(NEIGHBOURS, count - 1)
        ? OptionalInt.of(nearest)
        : OptionalInt.empty();
  }

  private static double square(double[] positions, int i, double[] from) {
    double x = positions[3 * i] - from[0];
    double y = positions[3 * i + 1] - from[1];
    double z = positions[3 * i + 2] - from[2];
    return x * x + y * y + z * z;
  }
}
