package org.onlydense.rom.basis;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;

/**
 * Ordinary kriging (Matheron, 1963) from a point's nearest neighbours. The weights sum to one, so a
 * constant is reproduced exactly.
 *
 * @param width the kernel's length ℓ over the median distance to the neighbours, so that it follows
 *     a graded mesh
 * @param nugget added to the kernel's diagonal; more of it smooths more
 * @param rough whether the kernel is 1 / (1 + d / ℓ), which suits cracks and noise, and not 1 / (1
 *     + (d / ℓ)²)
 * @param taper a nugget that leaves no jumps in the result. It vanishes at a particle, and grows
 *     without bound towards the distance R of the last neighbour, so that neighbours come and go
 *     with no weight
 */
record Kriging(double width, double nugget, boolean rough, double taper)
    implements Interpolation.Rule {
  static final int NEIGHBOURS = 48;

  /** Well above the rounding of a Cholesky factor of this size, even where points coincide. */
  static final double LEAST_NUGGET = 1e-11;

  /** The taper sets in at a tenth of R, which is a quarter to a half of a particle spacing. */
  private static final double CORE = 0.01;

  /** Over this outer share of R², even a tiny taper rises to 1, so that weights fade gradually. */
  private static final double RIM = 0.1;

  Kriging {
    Section.require(
        width > 1e-3 && nugget >= LEAST_NUGGET && nugget < 1e6 && taper >= 0 && taper <= 1,
        "kernel");
  }

  @Override
  public int neighbours() {
    return NEIGHBOURS;
  }

  @Override
  public void write(Section basis) {
    basis.put("interpolation", "kriging").put("kriging", this);
  }

  /** A point on a fitted one takes its value. */
  @Override
  public double[] weights(Body body, KdTree.Neighbours near) {
    int[] points = near.points();
    double[] distances = near.distances();
    int count = points.length;
    if (distances[0] == 0) {
      return new double[] {1};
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
        double value = kernel(scale * (x * x + y * y + z * z));
        kernel.unsafe_set(i, j, value);
        kernel.unsafe_set(j, i, value);
      }
      kernel.set(i, i, 1 + nugget + taper(distances, i));
      right.set(i, 0, kernel(scale * distances[i] * distances[i]));
      right.set(i, 1, 1);
    }
    var solver = LinearSolverFactory_DDRM.chol(count);
    if (!solver.setA(kernel)) {
      throw new ArithmeticException("the kriging system is not positive definite");
    }
    var solved = new DMatrixRMaj(count, 2);
    solver.solve(right, solved);
    double[] weights = new double[count];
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

  private double kernel(double squaredDistance) {
    return 1 / (1 + (rough ? Math.sqrt(squaredDistance) : squaredDistance));
  }

  private double taper(double[] distances, int neighbour) {
    if (taper == 0 || distances.length < NEIGHBOURS) {
      return 0; // If the whole part is used, no neighbour comes or goes.
    }
    double square = Math.pow(distances[neighbour] / distances[NEIGHBOURS - 1], 2);
    double size = Math.pow(taper, Math.min(1, (1 - square) / RIM));
    // Kept finite for the last neighbour.
    return size * square / (square + CORE) / (1 + 1e-12 - square);
  }
}
