package org.onlydense.rom.measure;

import java.util.Arrays;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * The principal axes of some points, longest first.
 *
 * @param axes unit vectors
 */
record Principal(double[] variances, double[][] axes) {
  static Principal of(double[] positions, int[] members) {
    Matrices.Eigen eigen = Matrices.eigen(covariance(positions, positions, members));
    return new Principal(eigen.values(), eigen.vectors());
  }

  static double[] centre(double[] positions, int[] members) {
    double[] sum = new double[3];
    for (int i : members) {
      for (int c = 0; c < 3; c++) {
        sum[c] += positions[3 * i + c];
      }
    }
    return Vectors.times(1.0 / members.length, sum);
  }

  /** Returns the mean of a bᵀ, where both are taken from their centres. */
  static double[][] covariance(double[] a, double[] b, int[] members) {
    double[] centreA = centre(a, members);
    double[] centreB = centre(b, members);
    double[][] sum = new double[3][3];
    for (int i : members) {
      for (int e = 0; e < 9; e++) {
        sum[e / 3][e % 3] +=
            (a[3 * i + e / 3] - centreA[e / 3])
                * (b[3 * i + e % 3] - centreB[e % 3])
                / members.length;
      }
    }
    return sum;
  }

  /**
   * Returns two unit vectors across a unit normal, the second nearest to a direction, and then the
   * normal.
   */
  static double[][] across(double[] normal, double[] direction) {
    double[] along = Vectors.plus(direction, -Vectors.dot(direction, normal), normal);
    double[] second = Vectors.times(1 / Vectors.norm(along), along);
    double[] first = new double[3];
    Arrays.setAll(
        first,
        c -> second[(c + 1) % 3] * normal[(c + 2) % 3] - second[(c + 2) % 3] * normal[(c + 1) % 3]);
    return new double[][] {first, second, normal};
  }
}
