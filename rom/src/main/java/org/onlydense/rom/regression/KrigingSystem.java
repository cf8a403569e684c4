package org.onlydense.rom.regression;

import java.util.Arrays;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * The solved equations of ordinary kriging, a Gaussian process whose constant mean is unknown
 * (Cressie, Statistics for Spatial Data, 1993, section 3.2). Solving costs O(n³) for n points.
 */
final class KrigingSystem {
  final Covariance covariance;

  /** K⁻¹ − K⁻¹11ᵀK⁻¹ / 1ᵀK⁻¹1, from which the likelihood and all left-out errors follow. */
  final double[][] precision;

  /** log |K| + log 1ᵀK⁻¹1. */
  final double logDeterminant;

  private final double[][] points;

  /** The rows of L⁻¹, where K = LLᵀ. */
  private final double[][] whitening;

  /** L⁻¹1. */
  private final double[] ones;

  KrigingSystem(Covariance covariance, double[][] inputs) {
    this(covariance, inputs, new double[inputs.length]);
  }

  /** Each point's observation has a variance of its own, {@code noise}, besides the nugget. */
  KrigingSystem(Covariance covariance, double[][] inputs, double[] noise) {
    this.covariance = covariance;
    this.points = Arrays.stream(inputs).map(covariance.scaling()::apply).toArray(double[][]::new);
    int n = points.length;
    double[][] matrix = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double value = covariance.between(points[i], points[j]);
        matrix[j][i] = value;
        matrix[i][j] = i == j ? value + covariance.nugget() + noise[i] : value;
      }
    }
    try {
      whitening = Matrices.whitening(matrix);
    } catch (ArithmeticException e) {
      throw new DataException("the covariance of the runs' parameters is singular", e);
    }
    ones = Arrays.stream(whitening).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    double total = Vectors.dot(ones, ones);
    double[] mean = Vectors.combine(ones, whitening);
    precision = new double[n][];
    double logs = Math.log(total);
    for (int i = 0; i < n; i++) {
      logs -= 2 * Math.log(whitening[i][i]);
      precision[i] = Vectors.times(-mean[i] / total, mean);
      for (int k = i; k < n; k++) {
        for (int j = 0; j <= k; j++) {
          precision[i][j] += whitening[k][i] * whitening[k][j];
        }
      }
    }
    logDeterminant = logs;
  }

  /** Returns the weight of each known point in the prediction; they sum to 1. */
  double[] weights(double[] input) {
    double[] white = whitened(covariance.scaling().apply(input));
    double missing = (1 - Vectors.dot(white, ones)) / Vectors.dot(ones, ones);
    return Vectors.combine(Vectors.plus(white, missing, ones), whitening);
  }

  /** Returns the variance of a new observation, for a process of unit scale. */
  double variance(double[] input) {
    double[] point = covariance.scaling().apply(input);
    double[] white = whitened(point);
    double missing = 1 - Vectors.dot(white, ones);
    double unexplained = covariance.between(point, point) - Vectors.dot(white, white);
    return Math.max(0, unexplained + missing * missing / Vectors.dot(ones, ones))
        + covariance.nugget();
  }

  /** Returns the covariances of the errors at some inputs, for unit scale and with no nugget. */
  double[][] covariances(double[][] inputs) {
    double[][] at = Arrays.stream(inputs).map(covariance.scaling()::apply).toArray(double[][]::new);
    double[][] white = Arrays.stream(at).map(this::whitened).toArray(double[][]::new);
    double[] missing =
        Arrays.stream(white)
            .mapToDouble(w -> (1 - Vectors.dot(w, ones)) / Vectors.norm(ones))
            .toArray();
    double[][] result = new double[at.length][at.length];
    for (int i = 0; i < at.length; i++) {
      for (int j = 0; j <= i; j++) {
        result[i][j] =
            covariance.between(at[i], at[j])
                - Vectors.dot(white[i], white[j])
                + missing[i] * missing[j];
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  private double[] whitened(double[] point) {
    double[] near =
        Arrays.stream(points).mapToDouble(known -> covariance.between(known, point)).toArray();
    return Matrices.multiply(whitening, near);
  }
}
