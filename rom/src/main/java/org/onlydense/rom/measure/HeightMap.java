package org.onlydense.rom.measure;

import java.util.Arrays;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;

/**
 * The least and the greatest depth of some particles, in square columns through a wall. Points are
 * u and v across the wall, and then the depth.
 */
final class HeightMap {
  /** A wall's rim may shrink or fray by this many columns, and what passes there has gone round. */
  private static final int RIM = 2;

  private final double[] corner;
  private final double side;
  private final int[] counts;
  private final double[] fronts;
  private final double[] backs;

  /**
   * For each axis and each line of columns along it, the first and the last that hold a particle.
   */
  private final int[][] firsts;

  private final int[][] lasts;

  private HeightMap(double[] corner, double side, int[] counts) {
    this.corner = corner;
    this.side = side;
    this.counts = counts;
    fronts = Vectors.filled(counts[0] * counts[1], Double.POSITIVE_INFINITY);
    backs = Vectors.filled(fronts.length, Double.NEGATIVE_INFINITY);
    firsts = new int[][] {new int[counts[1]], new int[counts[0]]};
    lasts = new int[][] {new int[counts[1]], new int[counts[0]]};
    Arrays.stream(firsts).forEach(line -> Arrays.fill(line, Integer.MAX_VALUE / 2));
  }

  /** Returns an empty map that covers some points, with room for them to spread. */
  static HeightMap around(double[] points, double spacing) {
    double[] box = Body.of(points).bounds();
    double[] widths = {box[3] - box[0], box[4] - box[1]};
    // Scattered points must not take more memory than a solid of as many.
    double side =
        Math.max(
            spacing,
            Math.max(
                Math.sqrt(widths[0] * widths[1] / points.length),
                (widths[0] + widths[1]) / points.length));
    double[] corner = new double[2];
    int[] counts = new int[2];
    for (int axis = 0; axis < 2; axis++) {
      int margin = 1 + (int) (0.25 * widths[axis] / side);
      corner[axis] = box[axis] - (margin + 0.5) * side;
      counts[axis] = (int) (widths[axis] / side) + 2 * margin + 2;
    }
    return new HeightMap(corner, side, counts);
  }

  HeightMap emptied() {
    return new HeightMap(corner, side, counts);
  }

  /** Returns the column of a place, or -1 beyond the map. */
  int column(double u, double v) {
    double i = Math.floor((u - corner[0]) / side);
    double j = Math.floor((v - corner[1]) / side);
    return i >= 1 && j >= 1 && i < counts[0] - 1 && j < counts[1] - 1
        ? ((int) j) * counts[0] + (int) i
        : -1;
  }

  int columns() {
    return fronts.length;
  }

  /** Returns the middle of a column, at depth 0. */
  double[] middle(int column) {
    int row = column / counts[0];
    return new double[] {
      corner[0] + (column % counts[0] + 0.5) * side, corner[1] + (row + 0.5) * side, 0
    };
  }

  /** Adds a depth to every column of a rectangle, from its least u and v to its greatest. */
  void fill(double u0, double v0, double u1, double v1, double depth) {
    int from = column(u0, v0);
    int to = u0 == u1 && v0 == v1 ? from : column(u1, v1);
    if (from == to) {
      add(from, depth);
      return;
    }
    for (int row = from / counts[0]; from >= 0 && to >= 0 && row <= to / counts[0]; row++) {
      for (int i = from % counts[0]; i <= to % counts[0]; i++) {
        add(row * counts[0] + i, depth);
      }
    }
  }

  void add(int column, double depth) {
    if (column >= 0) {
      boolean first = isEmpty(column);
      fronts[column] = Math.min(fronts[column], depth);
      backs[column] = Math.max(backs[column], depth);
      if (!first) {
        return;
      }
      int i = column % counts[0];
      int j = column / counts[0];
      firsts[0][j] = Math.min(firsts[0][j], i);
      lasts[0][j] = Math.max(lasts[0][j], i);
      firsts[1][i] = Math.min(firsts[1][i], j);
      lasts[1][i] = Math.max(lasts[1][i], j);
    }
  }

  boolean isEmpty(int column) {
    return column < 0 || fronts[column] > backs[column];
  }

  /** Returns the least depth in a column and the eight round it, or +∞. */
  double front(int column) {
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < 9 && column >= 0; k++) {
      least = Math.min(least, fronts[neighbour(column, k)]);
    }
    return least;
  }

  /** Returns the greatest depth in a column and the eight round it, or −∞. */
  double back(int column) {
    double most = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < 9 && column >= 0; k++) {
      most = Math.max(most, backs[neighbour(column, k)]);
    }
    return most;
  }

  double ownBack(int column) {
    return backs[column];
  }

  boolean bordersEmpty(int column) {
    for (int k = 0; k < 9 && column >= 0; k++) {
      if (isEmpty(neighbour(column, k))) {
        return true;
      }
    }
    return false;
  }

  private int neighbour(int column, int k) {
    return column + (k / 3 - 1) * counts[0] + k % 3 - 1;
  }

  /**
   * Tells whether the wall goes on to both sides of a column, along each axis in which it is more
   * than a slice.
   */
  boolean encloses(int column) {
    if (column < 0) {
      return false;
    }
    int[] at = {column % counts[0], column / counts[0]};
    for (int axis = 0; axis < 2; axis++) {
      int line = at[1 - axis];
      boolean slice = counts[axis] < 10 && counts[1 - axis] > 2 * counts[axis];
      if (!slice && (at[axis] < firsts[axis][line] + RIM || at[axis] > lasts[axis][line] - RIM)) {
        return false;
      }
    }
    return true;
  }
}
