package org.onlydense.rom.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.Covariance;

/**
 * What is believed of the margin before the shots: a power law, which is linear in the {@link
 * Axes}, plus a smooth bend, plus scatter. It is written as a sum of features with independent
 * weights of unit variance.
 */
final class Prior {
  /** The numbers that come before the lengths: scatter, bend and the power law's exponents. */
  static final int LENGTHS = 3;

  /**
   * The bend is spanned by at most this many shots (Snelson and Ghahramani, 2006), so the cost
   * grows only linearly with more.
   */
  private static final int MOST_KNOTS = 128;

  /** Nor are shots taken that lie within a quarter of a deviation of another. */
  private static final double LEAST_GAP = 0.25;

  /**
   * For each factor e in the particle spacing, the deviations of the margin's steady drift, of its
   * wandering, and of the wandering of its exponents.
   */
  private static final double DRIFT = 0.3;

  private static final double WANDER = 0.12;
  private static final double TILT = 0.15;

  /**
   * The error of a margin that is read from one shot by another level's curve of residual speeds.
   */
  private static final double BORROWED = 0.06;

  private final Axes axes;
  final Form form;
  private final double[] sizes;
  private final double[][] knots;
  private final double[][] whitening;

  /**
   * Takes one setting of the hyperparameters.
   *
   * @param logs of the scatter and the bend in the axes' unit, of the exponents' size, and of a
   *     length for each curved axis
   */
  Prior(Axes axes, Form form, double[][] knots, double[] logs) {
    this.axes = axes;
    this.form = form;
    this.knots = knots;
    sizes = Arrays.stream(logs).map(Math::exp).toArray();
    double[][] correlations = Stream.of(knots).map(this::correlations).toArray(double[][]::new);
    IntStream.range(0, knots.length).forEach(k -> correlations[k][k] += 1e-6);
    whitening = Matrices.whitening(correlations);
  }

  /**
   * Returns standardized designs that spread over the curved axes: each is the farthest from those
   * before.
   */
  static double[][] knots(Form form, double[][] points) {
    List<double[]> knots = new ArrayList<>();
    double[] gaps = Vectors.filled(points.length, form.curved().length == 0 ? 0 : Double.MAX_VALUE);
    for (int next = 0;
        gaps[next] > LEAST_GAP * LEAST_GAP && knots.size() < MOST_KNOTS;
        next = Least.index(gaps.length, i -> -gaps[i])) {
      double[] knot = points[next];
      knots.add(knot);
      Arrays.setAll(
          gaps,
          i ->
              Math.min(
                  gaps[i],
                  IntStream.of(form.curved())
                      .mapToDouble(p -> Math.pow(points[i][p] - knot[p], 2))
                      .sum()));
    }
    return knots.toArray(double[][]::new);
  }

  private double[] correlations(double[] point) {
    double[] row = new double[knots.length];
    for (int k = 0; k < row.length; k++) {
      double square = 0;
      for (int c = 0; c < form.curved().length; c++) {
        double gap = (point[form.curved()[c]] - knots[k][form.curved()[c]]) / sizes[LENGTHS + c];
        square += gap * gap;
      }
      row[k] = Covariance.matern(square);
    }
    return row;
  }

  /**
   * The margin at a design, as {@code offset} plus the product of the features with the weights.
   *
   * @param noise the variance that no shot elsewhere can remove
   */
  record Features(double offset, double[] values, double noise) {}

  Features at(double[] point) {
    double[] bend = Matrices.multiply(whitening, correlations(point));

    int pivot = form.pivot();
    // Residual speeds can show a limit that is several times slower than any shot.
    double constant = Math.max(form.isBallistic() ? 1 : 0, 2 * axes.unit * Math.max(1, sizes[2]));
    double[] line = new double[axes.varied.length];
    Arrays.setAll(
        line,
        k -> {
          int p = axes.varied[k];
          // The pivot's own slope is fixed, so its place takes the constant.
          return p == pivot ? constant : sizes[2] * axes.spread(p) * point[p];
        });
    // The exponents of the other monotonic axes bend too: a wall counts for more at some speeds
    // than at others.
    double[] amplitudes = new double[1 + form.straight().length];
    int count = 0;
    amplitudes[count++] = sizes[1] * axes.unit;
    for (int p : form.straight()) {
      if (p != pivot) {
        amplitudes[count++] = sizes[1] * axes.spread(p) * point[p];
      }
    }
    double[] values = Arrays.copyOf(line, line.length + count * bend.length);
    for (int a = 0; a < count; a++) {
      for (int k = 0; k < bend.length; k++) {
        values[line.length + a * bend.length + k] = amplitudes[a] * bend[k];
      }
    }
    double missed = knots.length == 0 ? 0 : Math.max(0, 1 - Vectors.dot(bend, bend));
    return new Features(
        form.sign() * axes.spread(pivot) * point[pivot],
        axes.level < 0 ? values : Vectors.join(values, correction(point)),
        Math.pow(sizes[0] * axes.unit, 2)
            + Vectors.dot(amplitudes, amplitudes) * missed
            + BORROWED * BORROWED * axes.borrowed(point));
  }

  /**
   * Returns the features of what a spacing adds (Kennedy and O'Hagan, 2000): a power of it, and a
   * Brownian motion in its logarithm, which leaves each level its own offset and exponents.
   */
  private double[] correction(double[] point) {
    double[] levels = axes.levels;
    double at = axes.spread(axes.level) * point[axes.level];
    DoubleStream.Builder features = DoubleStream.builder().add(DRIFT * at);
    for (int gap = 0; gap <= levels.length; gap++) {
      // Each is zero at the coarsest level, which has most of the shots.
      double step =
          gap == 0
              ? Math.sqrt(Math.max(0, levels[0] - at))
              : gap == levels.length
                  ? Math.sqrt(Math.max(0, at - levels[gap - 1]))
                  : Math.max(0, levels[gap] - Math.max(at, levels[gap - 1]))
                      / Math.sqrt(levels[gap] - levels[gap - 1]);
      features.add(WANDER * step);
      IntStream.of(axes.varied)
          .filter(p -> p != form.pivot())
          .forEach(p -> features.add(TILT * step * axes.spread(p) * point[p]));
    }
    return features.build().toArray();
  }
}
