package org.onlydense.rom.regression;

import java.util.Arrays;
import org.onlydense.rom.math.Bobyqa;
import org.onlydense.rom.math.Vectors;

/**
 * Chooses a covariance by restricted maximum likelihood (Patterson and Thompson, 1971), with its
 * scale profiled out. Outputs enter only through their inner products, so their number is free.
 */
record Likelihood(double[][] inputs, double[][] gram, boolean rough) {
  /**
   * Logarithms of the nugget, the trend and each length, in standard deviations of a parameter. The
   * least nugget keeps the covariance positive definite when two runs have the same parameters.
   */
  private static final double[] START = {-7, -2, 1};

  private static final double[] LOWER = {-20, -8, -1};
  private static final double[] UPPER = {1, 3, 4};

  /** Deviations of a wide normal prior about the start, which decides where few runs cannot. */
  private static final double[] PRIOR = {8, 4, 1.5};

  private static final int MOST_EVALUATIONS = 400;

  /** The gain in deviance that one more number must earn, by the criterion of Akaike. */
  private static final double CLEAR = 2;

  /**
   * Returns the likeliest covariance, trying each positive parameter with and without its
   * logarithm.
   *
   * @param gram the inner products of the outputs of the runs {@code used}
   * @param doubted a column that is left out unless it clearly has an effect, or −1
   */
  static Covariance maximize(
      double[][] all, int[] used, double[][] gram, boolean rough, int doubted) {
    Covariance whole = likeliest(all, used, gram, rough, -1);
    if (doubted < 0 || all[0].length == 1 || used.length < 3) {
      return whole;
    }
    Covariance without = likeliest(all, used, gram, rough, doubted);
    var likelihood =
        new Likelihood(
            Arrays.stream(used).mapToObj(r -> all[r]).toArray(double[][]::new), gram, rough);
    return likelihood.deviance(whole.scaling(), whole.logs())
            < likelihood.deviance(without.scaling(), without.logs()) - CLEAR
        ? whole
        : without;
  }

  private static Covariance likeliest(
      double[][] all, int[] used, double[][] gram, boolean rough, int ignored) {
    double[][] inputs = Arrays.stream(used).mapToObj(r -> all[r]).toArray(double[][]::new);
    int width = inputs[0].length;
    var scaling = Standardization.of(all).ignoring(ignored);
    double[] best = expand(START, width);
    // Two points, or equal outputs, say nothing about a covariance.
    if (inputs.length < 3 || Arrays.stream(gram).allMatch(row -> Vectors.norm(row) == 0)) {
      return new Covariance(scaling, rough, best);
    }
    var likelihood = new Likelihood(inputs, gram, rough);
    best = likelihood.optimize(scaling, best, 1);
    for (int p = 0; p < width; p++) {
      boolean[] flags = scaling.logarithmic();
      flags[p] = !flags[p];
      var trial = Standardization.of(all, flags).ignoring(ignored);
      if (trial.logarithmic()[p] == flags[p]) {
        double[] other = likelihood.optimize(trial, best, 0.4);
        if (likelihood.deviance(trial, other) < likelihood.deviance(scaling, best)) {
          best = other;
          scaling = trial;
        }
      }
    }
    return new Covariance(scaling, rough, best);
  }

  private double[] optimize(Standardization scaling, double[] start, double radius) {
    int width = inputs[0].length;
    return Bobyqa.minimize(
        logs -> deviance(scaling, logs),
        start,
        expand(LOWER, width),
        expand(UPPER, width),
        radius,
        0.03,
        MOST_EVALUATIONS);
  }

  /** Returns −2 log of the posterior, up to a constant. */
  private double deviance(Standardization scaling, double[] logs) {
    var system = new KrigingSystem(new Covariance(scaling, rough, logs), inputs);
    double misfit = 0;
    for (int i = 0; i < gram.length; i++) {
      misfit += Vectors.dot(system.precision[i], gram[i]);
    }
    double value =
        (gram.length - 1) * Math.log(Math.max(misfit, Double.MIN_NORMAL)) + system.logDeterminant;
    for (int k = 0; k < logs.length; k++) {
      int kind = Math.min(k, Covariance.LENGTHS);
      value += Math.pow((logs[k] - START[kind]) / PRIOR[kind], 2);
    }

    return value;
  }

  private static double[] expand(double[] byKind, int width) {
    double[] all = new double[Covariance.LENGTHS + width];
    Arrays.setAll(all, k -> byKind[Math.min(k, Covariance.LENGTHS)]);
    return all;
  }
}
