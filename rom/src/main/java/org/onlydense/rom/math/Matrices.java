package org.onlydense.rom.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;

/** Small dense problems on arrays of rows, solved by EJML. */
public final class Matrices {
  /** Eigenvalues in descending order; {@code vectors[k]} belongs to {@code values[k]}. */
  public record Eigen(double[] values, double[][] vectors) {
    /** Returns the symmetric matrix with these eigenvectors and a function of each eigenvalue. */
    public double[][] map(DoubleUnaryOperator function) {
      return cross(vectors, scaled(function));
    }

    /** Returns each eigenvector times a function of its eigenvalue. */
    public double[][] scaled(DoubleUnaryOperator function) {
      return scaleRows(Arrays.stream(values).map(function).toArray(), vectors);
    }
  }

  private Matrices() {}

  public static double[][] identity(int size) {
    return SimpleMatrix.identity(size).toArray2();
  }

  /** Returns the symmetric matrix whose entries are asked for once each, with row ≥ column. */
  public static double[][] symmetric(int size, ToDoubleBiFunction<Integer, Integer> entry) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = entry.applyAsDouble(i, j);
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }

  public static double[][] transpose(double[][] a) {
    return new SimpleMatrix(a).transpose().toArray2();
  }

  public static double[][] multiply(double[][] a, double[][] b) {
    return Arrays.stream(a).map(row -> Vectors.combine(row, b)).toArray(double[][]::new);
  }

  public static double[] multiply(double[][] a, double[] x) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = Vectors.dot(a[i], x);
    }
    return product;
  }

  /** Returns each row times its factor. */
  public static double[][] scaleRows(double[] factors, double[][] rows) {
    return IntStream.range(0, rows.length)
        .mapToObj(i -> Vectors.times(factors[i], rows[i]))
        .toArray(double[][]::new);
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
    // The solver stalls on entries near underflow, as a field that is all but zero gives.
    double largest = matrix.elementMaxAbs();
    double scale = largest > Double.MIN_NORMAL ? Math.scalb(1.0, Math.getExponent(largest)) : 1;
    var scaled = matrix.plus(matrix.transpose()).divide(2 * scale).getDDRM();
    Arrays.setAll(scaled.data, i -> Math.abs(scaled.data[i]) < 1e-30 ? 0 : scaled.data[i]);
    if (!solver.decompose(scaled.copy())) {
      // Many eigenvalues at rounding level stall it too. A shift lifts them off zero.
      return shifted(new SimpleMatrix(scaled), scale);
    }
    List<Integer> order =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -solver.getEigenvalue(k).real))
            .toList();
    return new Eigen(
        order.stream().mapToDouble(k -> scale * solver.getEigenvalue(k).real).toArray(),
        order.stream()
            .map(k -> Objects.requireNonNull(solver.getEigenVector(k)).getData())
            .toArray(double[][]::new));
  }

  private static Eigen shifted(SimpleMatrix matrix, double scale) {
    double shift = 2 * matrix.normF();
    if (!Double.isFinite(shift)) {
      throw new ArithmeticException("the eigenvalues did not converge");
    }
    // With the shift the matrix is positive definite, so its singular vectors are its eigenvectors.
    var svd = matrix.plus(shift, SimpleMatrix.identity(matrix.getNumRows())).svd();
    return new Eigen(
        Arrays.stream(svd.getSingularValues()).map(value -> scale * (value - shift)).toArray(),
        svd.getU().transpose().toArray2());
  }

  /** Returns the inverse of a positive semi-definite matrix, ignoring its null directions. */
  public static double[][] pseudoInverse(double[][] gram, double relativeCutoff) {
    Eigen eigen = eigen(gram);
    return eigen.map(
        value -> value > relativeCutoff * eigen.values[0] && value > 0 ? 1 / value : 0);
  }

  /** Solves (gram + ridge I) x = right. The ridge is kept large enough for a solution to exist. */
  public static double[][] solve(double[][] gram, double ridge, double[][] right) {
    var matrix = new SimpleMatrix(gram);
    double shift = Math.max(ridge, 1e-14 * matrix.trace() + Double.MIN_NORMAL);
    matrix = matrix.plus(shift, SimpleMatrix.identity(gram.length));
    return matrix.solve(new SimpleMatrix(right)).toArray2();
  }

  /** Does the same for one right-hand side. */
  public static double[] solve(double[][] gram, double ridge, double[] right) {
    return Vectors.join(solve(gram, ridge, transpose(new double[][] {right})));
  }

  /** Returns the mean of the diagonal. */
  public static double meanDiagonal(double[][] square) {
    return IntStream.range(0, square.length).mapToDouble(k -> square[k][k]).average().orElse(0);
  }

  /**
   * Returns the rotation nearest to a 3 × 3 matrix (Kabsch, 1976). It turns as little as it can
   * about axes that the matrix leaves open.
   */
  public static double[][] nearestRotation(double[][] matrix) {
    var given = new SimpleMatrix(matrix);
    var svd = given.plus(1e-3 * given.normF() + Double.MIN_NORMAL, SimpleMatrix.identity(3)).svd();
    double sign = Math.signum(svd.getU().determinant() * svd.getV().determinant());
    return svd.getU().mult(SimpleMatrix.diag(1, 1, sign)).mult(svd.getV().transpose()).toArray2();
  }

  /** Returns the rows of L⁻¹, where a positive definite matrix is LLᵀ. */
  public static double[][] whitening(double[][] matrix) {
    int size = matrix.length;
    if (size == 0) {
      return matrix;
    }
    var cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!cholesky.decompose(new DMatrixRMaj(matrix))) {
      throw new ArithmeticException("the matrix is not positive definite");
    }
    DMatrixRMaj lower = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(lower.data, size);
    return lower.get2DData();
  }
}
