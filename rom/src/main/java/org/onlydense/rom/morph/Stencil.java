package org.onlydense.rom.morph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;

/**
 * Carries values from a body's points to other points of the same parts, by moving least squares
 * with a linear polynomial (Lancaster and Salkauskas, 1981). Parts that touch never mix.
 */
public final class Stencil {
  /** Enough for a slope along each axis at a corner of a cubic lattice, and no more. */
  private static final int NEIGHBOURS = 10;

  /** Damps slopes that the neighbours do not determine, as across a flat body. */
  private static final double RIDGE = 2e-3;

  /**
   * The deviation of the Gaussian weights, as a share of the distance to the fourth neighbour,
   * which is about a spacing. Narrower keeps a lattice's noise, and wider blurs the edge of a
   * crack.
   */
  private static final double WIDTH = 0.4;

  private final int size;
  private final int width;
  private final int[] sources;
  private final float[] weights;

  private Stencil(int size, int width) {
    this.size = size;
    this.width = width;
    this.sources = new int[size * width];
    this.weights = new float[size * width];
  }

  /** Returns the stencil that takes each value from the point that is named for it. */
  public static Stencil picking(int[] points) {
    var stencil = new Stencil(points.length, 1);
    System.arraycopy(points, 0, stencil.sources, 0, points.length);
    Arrays.fill(stencil.weights, 1);
    return stencil;
  }

  /** Every part of {@code to} must have points in {@code from}. */
  public static Stencil of(Body from, Body to) {
    var stencil = new Stencil(to.size(), NEIGHBOURS);
    IntStream.range(0, to.size()).parallel().forEach(i -> stencil.solve(from, to, i));
    return stencil;
  }

  private void solve(Body from, Body to, int point) {
    KdTree.Neighbours near = from.tree(to.label(point)).nearest(to.positions(), point, width);
    int count = near.points().length;
    double radius = near.distances()[count - 1];
    Arrays.fill(sources, point * width, (point + 1) * width, near.points()[0]);
    // A point that is a particle, up to single precision, gets exactly its value.
    if (count == 1 || near.distances()[0] <= 1e-3 * radius) {
      weights[point * width] = 1;
      return;
    }
    double[] w = new double[count];
    double[][] offsets = new double[count][3];
    double[] mean = new double[3];
    double total = 0;
    for (int k = 0; k < count; k++) {
      double d = near.distances()[k] / (WIDTH * near.distances()[Math.min(3, count - 1)]);
      w[k] = Math.exp(-0.5 * d * d);
      total += w[k];
      for (int a = 0; a < 3; a++) {
        offsets[k][a] =
            (from.positions()[3 * near.points()[k] + a] - to.positions()[3 * point + a]) / radius;
        mean[a] += w[k] * offsets[k][a];
      }
    }
    var moments = new DMatrix3x3(RIDGE, 0, 0, 0, RIDGE, 0, 0, 0, RIDGE);
    for (int k = 0; k < count; k++) {
      for (int a = 0; a < 3; a++) {
        offsets[k][a] -= mean[a] / total;
        for (int b = 0; b <= a; b++) {
          double sum = moments.get(a, b) + w[k] / total * offsets[k][a] * offsets[k][b];
          moments.set(a, b, sum);
          moments.set(b, a, sum);
        }
      }
    }
    CommonOps_DDF3.invert(moments, moments);
    double[] slope = new double[3];
    for (int a = 0; a < 3; a++) {
      slope[a] =
          -(moments.get(a, 0) * mean[0] + moments.get(a, 1) * mean[1] + moments.get(a, 2) * mean[2])
              / total;
    }
    for (int k = 0; k < count; k++) {
      sources[point * width + k] = near.points()[k];
      weights[point * width + k] = (float) (w[k] / total * (1 + Vectors.dot(slope, offsets[k])));
    }
  }

  /** Returns the source that is nearest to a point. */
  public int nearest(int point) {
    return sources[point * width];
  }

  public float[] apply(float[] values, int components) {
    return apply(values, components, new BitSet());
  }

  /** Carries a frame. A point is absent if its nearest source is. */
  public Snapshot apply(Snapshot frame, List<Field> fields) {
    var absent = new BitSet();
    if (!frame.absent().isEmpty()) {
      IntStream.range(0, size).forEach(i -> absent.set(i, frame.absent().get(nearest(i))));
    }
    return new Snapshot(
        IntStream.range(0, fields.size())
            .mapToObj(f -> apply(frame.values().get(f), fields.get(f).components(), frame.absent()))
            .toList(),
        absent);
  }

  /** Sums differences from the nearest value, so an absent neighbour simply adds nothing. */
  private float[] apply(float[] values, int components, BitSet absent) {
    if (components == 3 && absent.isEmpty()) {
      return applyToVectors(values);
    }
    float[] result = new float[size * components];
    for (int i = 0; i < size; i++) {
      for (int c = 0; c < components; c++) {
        float own = values[nearest(i) * components + c];
        float sum = own;
        for (int k = i * width + 1; k < (i + 1) * width; k++) {
          if (!absent.get(sources[k])) {
            sum += weights[k] * (values[sources[k] * components + c] - own);
          }
        }
        result[i * components + c] = sum;
      }
    }
    return result;
  }

  /** The usual case, which is faster with each neighbour looked up once. */
  private float[] applyToVectors(float[] values) {
    float[] result = new float[3 * size];
    for (int i = 0; i < size; i++) {
      int first = 3 * nearest(i);
      float ownX = values[first];
      float ownY = values[first + 1];
      float ownZ = values[first + 2];
      float x = ownX;
      float y = ownY;
      float z = ownZ;
      for (int k = i * width + 1; k < (i + 1) * width; k++) {
        int at = 3 * sources[k];
        x += weights[k] * (values[at] - ownX);
        y += weights[k] * (values[at + 1] - ownY);
        z += weights[k] * (values[at + 2] - ownZ);
      }
      result[3 * i] = x;
      result[3 * i + 1] = y;
      result[3 * i + 2] = z;
    }
    return result;
  }
}
