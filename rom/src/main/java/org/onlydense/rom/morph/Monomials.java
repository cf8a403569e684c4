package org.onlydense.rom.morph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/** The monomials up to a degree in the axes along which a body extends, by ascending degree. */
final class Monomials {
  /** Standardized shapes reach to about 2, so halving keeps all powers near 1. */
  private static final double SCALE = 0.5;

  private final int[][] powers;

  /**
   * Monomial m is monomial {@code lower[m][a]} times coordinate a, or -1 if it has no such factor.
   */
  private final int[][] lower;

  /** Monomial m is monomial {@code parent[m]} times coordinate {@code factor[m]}. */
  private final int[] parent;

  private final int[] factor;

  Monomials(boolean[] extended, int degree) {
    List<int[]> all = new ArrayList<>();
    for (int sum = 0; sum <= degree; sum++) {
      for (int i = sum; i >= 0; i--) {
        for (int j = sum - i; j >= 0; j--) {
          int[] power = {i, j, sum - i - j};
          if (IntStream.range(0, 3).allMatch(a -> extended[a] || power[a] == 0)) {
            all.add(power);
          }
        }
      }
    }
    powers = all.toArray(int[][]::new);
    lower = new int[powers.length][3];
    factor = new int[powers.length];
    parent = new int[powers.length];
    for (int m = 0; m < powers.length; m++) {
      for (int a = 0; a < 3; a++) {
        int[] less = powers[m].clone();
        less[a]--;
        lower[m][a] =
            IntStream.range(0, m).filter(k -> Arrays.equals(powers[k], less)).findAny().orElse(-1);
        factor[m] = lower[m][a] >= 0 ? a : factor[m];
      }
      parent[m] = lower[m][factor[m]];
    }
  }

  int size() {
    return powers.length;
  }

  int degree(int monomial) {
    return Arrays.stream(powers[monomial]).sum();
  }

  /** Writes the value of each monomial at the point that starts at {@code xyz[at]}. */
  void evaluate(double[] xyz, int at, double[] values) {
    values[0] = 1;
    for (int m = 1; m < values.length; m++) {
      values[m] = values[parent[m]] * SCALE * xyz[at + factor[m]];
    }
  }

  /** Returns a monomial's derivative along an axis, from the values of all. */
  double derivative(double[] values, int monomial, int axis) {
    int less = lower[monomial][axis];
    return less < 0 ? 0 : SCALE * powers[monomial][axis] * values[less];
  }

  /** Returns the mean of each monomial over some points: their moments. */
  double[] means(double[] xyz) {
    double[] values = new double[size()];
    double[] sums = new double[size()];
    for (int at = 0; at < xyz.length; at += 3) {
      evaluate(xyz, at, values);
      for (int m = 0; m < sums.length; m++) {
        sums[m] += values[m];
      }
    }
    return Vectors.times(3.0 / xyz.length, sums);
  }
}
