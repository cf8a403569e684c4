package org.onlydense.rom.morph;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * One part of the common shape, with the standard coordinates z in which it has zero mean and unit
 * variance along each axis: x = centre + Σ deviation[a] z[a] axes[a].
 *
 * @param axes orthonormal; those of the files, unless the part lies askew to them
 * @param extended false for the axis across a flat, 2-D study
 * @param box the least z along each axis, then the greatest
 */
public record Template(
    double[] centre, double[][] axes, double[] deviation, boolean[] extended, double[] box) {
  /** A correlation this weak is a lattice's noise, and principal axes would follow it anywhere. */
  private static final double ASKEW = 0.1;

  /** Points that fill a part: enough for moments within 0.1%, and at most what is affordable. */
  static final int LEAST_POINTS = 8000;

  static final int MOST_POINTS = 200_000;

  public Template {
    Section.require(
        centre.length == 3
            && axes.length == 3
            && Arrays.stream(axes).allMatch(axis -> axis != null && axis.length == 3)
            && deviation.length == 3
            && Arrays.stream(deviation).allMatch(d -> d > 0)
            && extended.length == 3
            && box.length == 6,
        "common shape");
  }

  public static Template of(Body common, int part) {
    boolean[] extended = extended(common);
    Solid solid = Solid.of(common, part, extended, LEAST_POINTS, MOST_POINTS);
    double[][] axes = axes(solid.covariance(), extended);
    double[] deviation = new double[3];
    for (int a = 0; a < 3; a++) {
      deviation[a] =
          extended[a]
              ? Math.sqrt(Vectors.dot(axes[a], Vectors.combine(axes[a], solid.covariance())))
              : common.spacing();
    }
    double[] z =
        new Template(solid.centre(), axes, deviation, extended, new double[6])
            .standard(solid.points());
    return new Template(solid.centre(), axes, deviation, extended, Body.of(z).bounds());
  }

  /** Tells along which axes a body extends by more than rounding. */
  public static boolean[] extended(Body body) {
    double[] box = body.bounds();
    double[] widths = {box[3] - box[0], box[4] - box[1], box[5] - box[2]};
    boolean[] extended = new boolean[3];
    for (int a = 0; a < 3; a++) {
      // The diagonal bounds the spacing, which takes a search tree to find.
      extended[a] =
          widths[a] > 1e-3 * Vectors.norm(widths)
              || (widths[a] > 0 && widths[a] > 1e-3 * body.spacing());
    }
    return extended;
  }

  private static double[][] axes(double[][] covariance, boolean[] extended) {
    int[] live = IntStream.range(0, 3).filter(a -> extended[a]).toArray();
    double[][] block = new double[live.length][live.length];
    boolean askew = false;
    for (int i = 0; i < live.length; i++) {
      for (int j = 0; j < live.length; j++) {
        block[i][j] = covariance[live[i]][live[j]];
        askew |=
            j < i
                && Math.abs(block[i][j])
                    > ASKEW * Math.sqrt(covariance[live[i]][live[i]] * block[j][j]);
      }
    }
    double[][] axes = Matrices.identity(3);
    if (askew) {
      double[][] principal = Matrices.eigen(block).vectors();
      for (int i = 0; i < live.length; i++) {
        for (int j = 0; j < live.length; j++) {
          axes[live[i]][live[j]] = principal[i][j];
        }
      }
    }
    return axes;
  }

  /** Returns the standard coordinates of positions in the common shape. */
  public double[] standard(double[] xyz) {
    double[][] rows = new double[3][];
    Arrays.setAll(rows, a -> Vectors.times(extended[a] ? 1 / deviation[a] : 0, axes[a]));
    return Points.affine(rows, new double[3], Points.from(centre, xyz));
  }

  /** Returns the positions in the common shape that have these standard coordinates. */
  public double[] positions(double[] z) {
    return Points.affine(Matrices.transpose(Matrices.scaleRows(deviation, axes)), centre, z);
  }

  /** Returns the RMS distance of the part from its centre. */
  double radius() {
    return Vectors.norm(deviation);
  }
}
