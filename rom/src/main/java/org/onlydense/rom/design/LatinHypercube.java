package org.onlydense.rom.design;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/**
 * Lays out a first study. Each parameter takes evenly spaced values from one end of its range to
 * the other, paired so that no two designs are close: a maximin Latin hypercube, by the criterion
 * of Morris and Mitchell (1995).
 */
public final class LatinHypercube {
  /** Each distance counts as its inverse to twice this power, so the closest pairs decide. */
  private static final int POWER = 5;

  private static final int SWAPS = 20_000;

  private LatinHypercube() {}

  /** Returns at least two designs in ranges with a free parameter. */
  public static List<double[]> of(Ranges ranges, int count, long seed) {
    var random = new Random(seed);
    int dimensions = ranges.dimensions();
    if (count < 2 || dimensions == 0) {
      throw new IllegalArgumentException("needs two designs and a range");
    }
    double[][] points = new double[count][dimensions];
    for (int p = 0; p < dimensions; p++) {
      for (int i = 0; i < count; i++) {
        points[i][p] = i / (count - 1.0);
        swap(points[i], points[random.nextInt(i + 1)], p);
      }
    }
    for (int k = 0; k < SWAPS; k++) {
      double[] a = points[random.nextInt(count)];
      double[] b = points[random.nextInt(count)];
      int p = random.nextInt(dimensions);
      double before = crowding(points, a, b);
      swap(a, b, p);
      if (crowding(points, a, b) > before) {
        swap(a, b, p);
      }
    }
    Arrays.sort(points, Arrays::compare);
    // Enough digits to keep neighbouring values apart.
    int digits = Math.max(3, 2 + (int) Math.log10(count));
    // Listed values may not have as many combinations.
    Set<String> seen = new HashSet<>();
    return Arrays.stream(points)
        .map(point -> ranges.design(point, digits))
        .filter(design -> seen.add(Arrays.toString(design)))
        .toList();
  }

  private static void swap(double[] a, double[] b, int p) {
    double kept = a[p];
    a[p] = b[p];
    b[p] = kept;
  }

  /** Returns the terms of the criterion that a swap between two points changes. */
  private static double crowding(double[][] points, double[] a, double[] b) {
    double sum = 0;
    for (double[] other : points) {
      if (other != a && other != b) {
        double toA = 0;
        double toB = 0;
        for (int p = 0; p < a.length; p++) {
          toA += (a[p] - other[p]) * (a[p] - other[p]);
          toB += (b[p] - other[p]) * (b[p] - other[p]);
        }
        sum += Math.pow(toA, -POWER) + Math.pow(toB, -POWER);
      }
    }
    return sum;
  }
}
