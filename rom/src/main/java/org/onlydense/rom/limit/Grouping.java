package org.onlydense.rom.limit;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Normal;
import org.onlydense.rom.math.Vectors;

/**
 * Tells whether groups of shots, such as those at two alloys, have different limits. It compares
 * the evidence of two probit models, with and without an offset for each group, by Laplace's
 * method.
 */
public final class Grouping {
  /** The prior deviations of the slopes that are tried, from much scatter to none. */
  private static final double[] SLOPES = {1, 3, 9, 27};

  /** Those of the offsets, as shares of that. */
  private static final double[] OFFSETS = {0.3, 1};

  /** That of the squares, which let a limit bend. */
  private static final double BEND = 0.15;

  /**
   * The least gain in the logarithm of the evidence, for each shot. With enough shots, any trifle
   * is significant.
   */
  private static final double MATTERS = 0.015;

  /** The least gain in all, which a column that has no effect seldom reaches. */
  private static final double LUCK = 0.6;

  private static final int STEPS = 20;

  private Grouping() {}

  /**
   * Returns a number that is positive if the groups differ, and greater the more they do.
   *
   * @param groups each shot's, counted from 0
   */
  public static double difference(Shots shots, int[] groups) {
    var axes = new Axes(shots);
    int count = IntStream.of(groups).max().orElseThrow() + 1;
    double[][] shared =
        Stream.of(shots.designs())
            .map(axes::standard)
            .map(
                point ->
                    DoubleStream.concat(
                            DoubleStream.of(1),
                            IntStream.of(axes.varied)
                                .boxed()
                                .flatMapToDouble(
                                    p ->
                                        DoubleStream.of(
                                            point[p], BEND * (point[p] * point[p] - 1))))
                        .toArray())
            .toArray(double[][]::new);
    double apart = Double.NEGATIVE_INFINITY;
    for (double offset : OFFSETS) {
      double[][] features = new double[shots.size()][];
      for (int shot = 0; shot < features.length; shot++) {
        features[shot] = Arrays.copyOf(shared[shot], shared[shot].length + count);
        features[shot][shared[shot].length + groups[shot]] = offset;
      }
      apart = Math.max(apart, evidence(features, shots.fails()));
    }
    return apart - evidence(shared, shots.fails()) - Math.max(LUCK, MATTERS * shots.size());
  }

  private static double evidence(double[][] features, boolean[] fails) {
    return DoubleStream.of(SLOPES)
        .map(slope -> evidence(features, fails, 1 / (slope * slope)))
        .max()
        .orElseThrow();
  }

  /** Newton's method, under a normal prior of some precision. */
  private static double evidence(double[][] features, boolean[] fails, double precision) {
    int width = features[0].length;
    double[] weights = new double[width];
    for (int step = 0; ; step++) {
      double[][] curvature =
          Matrices.scaleRows(Vectors.filled(width, precision), Matrices.identity(width));
      double[] gradient = Vectors.times(-precision, weights);
      double fit = -precision * Vectors.dot(weights, weights) / 2;
      for (int shot = 0; shot < features.length; shot++) {
        double[] row = features[shot];
        int sign = fails[shot] ? 1 : -1;
        double z = sign * Vectors.dot(weights, row);
        double log = Normal.logBelow(z);
        double hazard = Math.exp(Normal.logDensity(z) - log);
        fit += log;
        Loops.add(gradient, sign * hazard, row);
        for (int k = 0; k < width; k++) {
          if (row[k] != 0) {
            Loops.add(curvature[k], Math.max(0, hazard * (z + hazard)) * row[k], row);
          }
        }
      }
      double[] move = Matrices.multiply(Matrices.pseudoInverse(curvature, 1e-14), gradient);
      if (step == STEPS || Vectors.dot(move, gradient) < 1e-4) {
        return fit
            - Arrays.stream(Matrices.eigen(curvature).values())
                    .map(value -> Math.log(value / precision))
                    .sum()
                / 2;
      }
      Loops.add(weights, 1, move);
    }
  }
}
