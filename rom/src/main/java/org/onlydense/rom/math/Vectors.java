package org.onlydense.rom.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Arithmetic on vectors. No method but {@link #clear} changes its arguments. */
public final class Vectors {
  private Vectors() {}

  /** Returns a vector whose entries all have one value. */
  public static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double dot(float[] a, float[] b) {
    // Independent sums, which the processor can overlap.
    double p = 0;
    double q = 0;
    double r = 0;
    double s = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      p += (double) a[i] * b[i];
      q += (double) a[i + 1] * b[i + 1];
      r += (double) a[i + 2] * b[i + 2];
      s += (double) a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      p += (double) a[i] * b[i];
    }
    return (p + q) + (r + s);
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  public static double distance(double[] a, double[] b) {
    return Math.sqrt(squaredDistance(a, b));
  }

  public static double squaredDistance(double[] a, double[] b) {
    double[] gap = plus(a, -1, b);
    return dot(gap, gap);
  }

  public static double squaredDistance(float[] a, float[] b) {
    float[] gap = plus(a, -1, b);
    return dot(gap, gap);
  }

  /** Returns {@code a + factor * b}. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    Loops.add(sum, factor, b);
    return sum;
  }

  /** Returns {@code a + factor * b}. */
  public static float[] plus(float[] a, double factor, float[] b) {
    float[] sum = a.clone();
    Loops.add(sum, factor, b);
    return sum;
  }

  public static double[] times(double factor, double[] a) {
    return plus(new double[a.length], factor, a);
  }

  public static float[] times(double factor, float[] a) {
    return plus(new float[a.length], factor, a);
  }

  /** Returns the sum of {@code weights[k] * rows[k]}. */
  public static double[] combine(double[] weights, double[][] rows) {
    double[] sum = new double[rows[0].length];
    Loops.combine(sum, rows, weights);
    return sum;
  }

  /** Returns the sum of {@code weights[k] * rows[k]}, over as many rows as there are weights. */
  public static float[] combine(double[] weights, float[][] rows) {
    float[] sum = new float[rows[0].length];
    Loops.combine(sum, rows, weights);
    return sum;
  }

  public static double[] join(double[]... parts) {
    double[] whole = new double[Arrays.stream(parts).mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, whole, at, part.length);
      at += part.length;
    }
    return whole;
  }

  /** Returns the values of some points from an array with {@code width} values a point. */
  public static float[] select(float[] values, int width, int[] points) {
    float[] chosen = new float[points.length * width];
    for (int j = 0; j < points.length; j++) {
      for (int c = 0; c < width; c++) {
        chosen[j * width + c] = values[points[j] * width + c];
      }
    }
    return chosen;
  }

  /** Returns which of some points are in a set, by their places among those points. */
  public static BitSet select(BitSet set, int[] points) {
    var chosen = new BitSet();
    for (int j = 0; j < points.length && !set.isEmpty(); j++) {
      chosen.set(j, set.get(points[j]));
    }
    return chosen;
  }

  /** Sets the {@code width} values of some points to zero, in place, and returns the array. */
  public static float[] clear(float[] values, int width, BitSet points) {
    points.stream().forEach(i -> Arrays.fill(values, i * width, (i + 1) * width, 0));
    return values;
  }

  /** Returns the length of each point's {@code width} values. */
  public static float[] lengths(float[] values, int width) {
    float[] lengths = new float[values.length / width];
    for (int i = 0; i < lengths.length; i++) {
      double square = 0;
      for (int at = i * width; at < (i + 1) * width; at++) {
        square += (double) values[at] * values[at];
      }
      lengths[i] = (float) Math.sqrt(square);
    }
    return lengths;
  }

  public static float[] toFloats(double[] values) {
    float[] narrow = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      narrow[i] = (float) values[i];
    }
    return narrow;
  }

  public static double[] toDoubles(float[] values) {
    double[] wide = new double[values.length];
    Arrays.setAll(wide, i -> values[i]);
    return wide;
  }

  /** Returns the index of the last of the ascending {@code knots} not above x, or 0. */
  public static int floorIndex(double[] knots, double x) {
    int found = Arrays.binarySearch(knots, x + 0.0);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /** Interpolates rows linearly between ascending knots, and holds the end rows outside them. */
  public static double[] interpolate(double[] knots, double[][] rows, double x) {
    int j = floorIndex(knots, x);
    if (j == knots.length - 1 || x <= knots[0]) {
      return rows[j].clone();
    }
    double share = (x - knots[j]) / (knots[j + 1] - knots[j]);
    return plus(times(1 - share, rows[j]), share, rows[j + 1]);
  }

  /** Returns up to {@code most} evenly spread integers of [from, to), ending with the last. */
  public static int[] spread(int from, int to, int most) {
    int count = Math.min(most, to - from);
    return IntStream.rangeClosed(1, count)
        .map(j -> from - 1 + (int) ((long) j * (to - from) / count))
        .toArray();
  }

  /** Returns the chosen points of a list that has three coordinates for each. */
  public static double[] selectPoints(double[] xyz, int[] chosen) {
    double[] result = new double[3 * chosen.length];
    Arrays.setAll(result, i -> xyz[3 * chosen[i / 3] + i % 3]);
    return result;
  }

  /** Returns up to {@code most} indices below {@code size}: the last, the first, and even steps. */
  public static int[] evenly(int size, int most) {
    int count = Math.min(most, size);
    return count == 1
        ? new int[] {size - 1}
        : IntStream.range(0, count).map(j -> (int) (j * (size - 1L) / (count - 1))).toArray();
  }

  /** Returns a copy with one value replaced; with none, for a negative index. */
  public static double[] with(double[] values, int index, double value) {
    return IntStream.range(0, values.length)
        .mapToDouble(k -> k == index ? value : values[k])
        .toArray();
  }
}
