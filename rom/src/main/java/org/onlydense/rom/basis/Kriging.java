package org.onlydense.rom.basis;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;

/**
 * Ordinary kriging from a point's nearest neighbours, with the kernel 1 / (1 + (d / ℓ)²). The
 * weights sum to one, so a constant is reproduced exactly.
 *
 * @param width ℓ over the median distance to the neighbours, so that it follows a graded mesh
 * @param nugget added to the kernel's diagonal; more of it smooths more
 */
record Kriging(double width, double nugget) {
  static final int NEIGHBOURS = 48;

  /** Well above the rounding of a Cholesky factor of this size, even where points coincide. */
  static final double LEAST_NUGGET = 1e-11;

  /** Returns the weight of each neighbour; a point on a fitted one takes its value. */
  double[] weights(Body body, KdTree.Neighbours near) {
    int[] points = near.points();
    double[] distances = near.distances();
    int count = points.length;
    double[] weights = new double[count];
    if (distances[0] == 0) {
      weights[0] = 1;
      return weights;
    }
    double scale = Math.pow(width * distances[count / 2], -2);
    double[] xyz = body.positions();
    var kernel = new DMatrixRMaj(count, count);
    var right = new DMatrixRMaj(count, 2);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < i; j++) {
        double x = xyz[3 * points[i]] - xyz[3 * points[j]];
        double y = xyz[3 * points[i] + 1] - xyz[3 * points[j] + 1];
        double z = xyz[3 * points[i] + 2] - xyz[3 * points[j] + 2];
        double value = 1 / (1 + scale * (x * x + y * y + z * z));
        kernel.unsafe_set(i, j, value);
        kernel.unsafe_set(j, i, value);
      }
      kernel.set(i, i, 1 + nugget);
      right.set(i, 0, 1 / (1 + scale * distances[i] * distances[i]));
      right.set(i, 1, 1);
    }
    var solver = LinearSolverFactory_DDRM.chol(count);
    if (!solver.setA(kernel)) {
      throw new ArithmeticException("the kriging system is not positive definite");
    }
    var solved = new DMatrixRMaj(count, 2);
    solver.solve(right, solved);
    double[] level = new double[count];
    double missing = 1;
    double total = 0;
    for (int i = 0; i < count; i++) {
      weights[i] = solved.get(i, 0);
      level[i] = solved.get(i, 1);
      missing -= weights[i];
      total += level[i];
    }
    return Vectors.plus(weights, missing / total, level);
  }
}
