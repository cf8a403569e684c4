package org.onlydense.rom.math;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Two boxes around some 3-D points. One follows the coordinate axes and is exact, which a lattice's
 * ties need. The other follows the points' principal axes, and so stays thin on a tilted plate.
 */
final class Bounds {
  /** Far more than rounding can move a point along turned axes, relative to its distance. */
  private static final double SLACK = 1e-12;

  private static final double CLEARLY = 0.7;

  /** The least x, y and z, then the greatest. */
  private final double[] box = empty();

  /** The same along {@link #axes}, from the least corner of the first box. */
  private final double[] turned;

  private final double[] axes;

  /**
   * Encloses the points from {@code order[from]} to before {@code order[to]}.
   *
   * @param outer bounds of these points and more. Their axes are kept unless new ones are clearly
   *     better, since a small piece of a plate shows its normal less well than all of it.
   */
  Bounds(double[] xyz, int[] order, int from, int to, @Nullable Bounds outer) {
    double[] mean = new double[3];
    for (int slot = from; slot < to; slot++) {
      for (int c = 0; c < 3; c++) {
        widen(box, c, xyz[3 * order[slot] + c]);
        mean[c] += xyz[3 * order[slot] + c] / (to - from);
      }
    }
    double size = box[3] - box[0] + (box[4] - box[1]) + (box[5] - box[2]);
    double scale = 1 / size;
    double[][] moments = new double[3][3];
    for (int slot = from; slot < to; slot++) {
      int at = 3 * order[slot];
      for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
          moments[i][j] += (xyz[at + i] - mean[i]) * scale * ((xyz[at + j] - mean[j]) * scale);
        }
      }
    }
    boolean spread = Double.isFinite(size) && Double.isFinite(Matrices.meanDiagonal(moments));
    double[] own = Vectors.join(spread ? Matrices.eigen(moments).vectors() : Matrices.identity(3));
    double[] inherited = outer == null ? own : outer.axes;
    double[] byOwn = extents(own, xyz, order, from, to);
    double[] byInherited = extents(inherited, xyz, order, from, to);
    boolean better = thickness(byOwn) < CLEARLY * thickness(byInherited);
    axes = better ? own : inherited;
    turned = better ? byOwn : byInherited;
    Arrays.setAll(turned, i -> turned[i] + (i < 3 ? -SLACK : SLACK) * size);
  }

  private double[] extents(double[] frame, double[] xyz, int[] order, int from, int to) {
    double[] extents = empty();
    for (int slot = from; slot < to; slot++) {
      int at = 3 * order[slot];
      for (int a = 0; a < 3; a++) {
        widen(extents, a, along(frame, a, xyz[at], xyz[at + 1], xyz[at + 2]));
      }
    }
    return extents;
  }

  /** The last principal axis is that of the least spread. */
  private static double thickness(double[] extents) {
    return extents[5] - extents[2];
  }

  /** Returns at most the sum of squares, taken from x to z, between a place and any point. */
  double squaredDistance(double x, double y, double z) {
    double straight = square(box, 0, x) + square(box, 1, y) + square(box, 2, z);
    double oblique = 0;
    for (int a = 0; a < 3; a++) {
      oblique += square(turned, a, along(axes, a, x, y, z));
    }
    oblique *= 1 - SLACK;
    return oblique > straight ? oblique : straight;
  }

  private double along(double[] frame, int a, double x, double y, double z) {
    return frame[3 * a] * (x - box[0])
        + frame[3 * a + 1] * (y - box[1])
        + frame[3 * a + 2] * (z - box[2]);
  }

  private static double square(double[] box, int axis, double at) {
    double below = box[axis] - at;
    double above = at - box[3 + axis];
    return below > 0 ? below * below : above > 0 ? above * above : 0;
  }

  private static double[] empty() {
    double[] box = Vectors.filled(6, Double.POSITIVE_INFINITY);
    Arrays.fill(box, 3, 6, Double.NEGATIVE_INFINITY);
    return box;
  }

  private static void widen(double[] box, int axis, double at) {
    box[axis] = Math.min(box[axis], at);
    box[3 + axis] = Math.max(box[3 + axis], at);
  }
}
