package org.onlydense.rom.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;

/** Small dense problems on arrays of rows, solved by EJML. */
public final class Matrices {
  /** Eigenvalues in descending order; {@code vectors[k]} belongs to {@code values[k]}. */
  public record Eigen(double[] values, double[][] vectors) {}

  private Matrices() {}

  public static double[][] identity(int size) {
    return SimpleMatrix.identity(size).toArray2();
  }

  public static double[][] transpose(double[][] a) {
    return new SimpleMatrix(a).transpose().toArray2();
  }

  public static double[][] multiply(double[][] a, double[][] b) {
    return Arrays.stream(a).map(row -> Vectors.combine(row, b)).toArray(double[][]::new);
  }

  /** Returns the product of the transpose of a with b. */
  public static double[][] cross(double[][] a, double[][] b) {
    return multiply(transpose(a), b);
  }

  /** Decomposes a symmetric matrix. */
  public static Eigen eigen(double[][] symmetric) {
    var matrix = new SimpleMatrix(symmetric);
    int size = symmetric.length;
    var solver = DecompositionFactory_DDRM.eig(size, true, true);
    if (!solver.decompose(matrix.plus(matrix.transpose()).scale(0.5).getDDRM())) {
      throw new ArithmeticException("the eigenvalues did not converge");
    }
    List<Integer> order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -solver.getEigenvalue(k).real))
            .toList();
    return new Eigen(
        order.stream().mapToDouble(k -> solver.getEigenvalue(k).real).toArray(),
        order.stream()
            .map(k -> Objects.requireNonNull(solver.getEigenVector(k)).getData())
            .toArray(double[][]::new));
  }

  /** Returns the inverse of a positive semi-definite matrix, ignoring its null directions. */
  public static double[][] pseudoInverse(double[][] gram, double relativeCutoff) {
    Eigen eigen = eigen(gram);
    double[][] scaled = new double[gram.length][];
    for (int k = 0; k < gram.length; k++) {
      boolean kept = eigen.values[k] > relativeCutoff * eigen.values[0] && eigen.values[k] > 0;
      scaled[k] = Vectors.times(kept ? 1 / eigen.values[k] : 0, eigen.vectors[k]);
    }
    return cross(eigen.vectors, scaled);
  }

  /** Solves (gram + ridge I) x = right. The ridge is kept large enough for a solution to exist. */
  public static double[][] solve(double[][] gram, double ridge, double[][] right) {
    var matrix = new SimpleMatrix(gram);
    double shift = Math.max(ridge, 1e-14 * matrix.trace() + Double.MIN_NORMAL);
    matrix = matrix.plus(shift, SimpleMatrix.identity(gram.length));
    return matrix.solve(new SimpleMatrix(right)).toArray2();
  }

  /** Returns the mean of the diagonal. */
  public static double meanDiagonal(double[][] square) {
    return IntStream.range(0, square.length).mapToDouble(k -> square[k][k]).average().orElse(0);
  }
}
