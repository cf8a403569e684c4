package org.onlydense.rom.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.math.Loops;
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

  private final double[][] inputs;

  private final double[][] points;
  private final Map<Integer, LeftOut> leftOut = new ConcurrentHashMap<>();

  private final Map<BitSet, Restricted> restricted = new ConcurrentHashMap<>();

  /** The weights that predict a point from the others, and the variance of that. */
  record LeftOut(double[] weights, double variance) {}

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
    this.inputs = inputs;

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
    return Matrices.symmetric(
        at.length,
        (i, j) ->
            covariance.between(at[i], at[j])
                - Vectors.dot(white[i], white[j])
                + missing[i] * missing[j]);
  }

  /** Leaves out a point together with those that repeat it. */
  LeftOut leftOut(int point) {
    return leftOut.computeIfAbsent(point, this::without);
  }

  private LeftOut without(int point) {
    int[] repeats = DesignSpace.of(inputs).repeats(point);
    double[] weights = new double[points.length];
    if (repeats.length == 1) {
      double[] row = precision[point];
      Arrays.setAll(weights, j -> j == point ? 0 : -row[j] / row[point]);
      return new LeftOut(weights, 1 / row[point]);
    }
    // Repeats make the precision too nearly singular for that, but not its square root.
    List<double[]> others = new ArrayList<>(List.of(Vectors.times(1 / Vectors.norm(ones), ones)));
    for (int other : repeats) {
      if (other != point) {
        double[] rest = beside(others, other);
        others.add(Vectors.times(1 / Vectors.norm(rest), rest));
      }
    }
    double[] own = beside(others, point);
    double variance = 1 / Vectors.dot(own, own);
    double[] row = Vectors.combine(own, whitening);
    Arrays.setAll(weights, j -> Arrays.binarySearch(repeats, j) < 0 ? -row[j] * variance : 0);
    return new LeftOut(weights, variance);
  }

  /** Returns the part of a point's column of L⁻¹ that is normal to some orthonormal vectors. */
  private double[] beside(List<double[]> others, int point) {
    double[] column = Arrays.stream(whitening).mapToDouble(row -> row[point]).toArray();
    for (int pass = 0; pass < 2; pass++) {
      others.forEach(other -> Loops.add(column, -Vectors.dot(column, other), other));
    }
    return column;
  }

  /**
   * What is left once some points may have no weight.
   *
   * @param shifts for each of those points, where its weight goes
   */
  record Restricted(double[][] shifts, double[][] precision) {}

  /** Costs O(n³) for each new set of points. */
  Restricted restricted(BitSet excluded) {
    return restricted.computeIfAbsent(
        excluded,
        key -> {
          double[][] rows = key.stream().mapToObj(i -> precision[i]).toArray(double[][]::new);
          if (rows.length == 0) {
            return new Restricted(rows, precision);
          }
          double[][] among =
              Arrays.stream(rows)
                  .map(row -> key.stream().mapToDouble(j -> row[j]).toArray())
                  .toArray(double[][]::new);
          double[][] shifts = Matrices.solve(among, 0, rows);
          double[][] rest = Matrices.cross(rows, shifts);
          Arrays.setAll(rest, i -> Vectors.plus(precision[i], -1, rest[i]));
          return new Restricted(shifts, rest);
        });
  }

  private double[] whitened(double[] point) {
    double[] near =
        Arrays.stream(points).mapToDouble(known -> covariance.between(known, point)).toArray();
    return Matrices.multiply(whitening, near);
  }
}
