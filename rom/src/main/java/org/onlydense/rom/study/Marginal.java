package org.onlydense.rom.study;

import java.util.stream.IntStream;

/**
 * How some weighted numbers are distributed. It costs one pass, and changes continuously with them.
 */
final class Marginal {
  /**
   * The shares at which quantiles are taken. They crowd into the tails, where a cloud's energy is.
   */
  static final double[] LEVELS =
      IntStream.rangeClosed(-10, 10).mapToDouble(k -> 1 / (1 + Math.exp(-0.75 * k))).toArray();

  static final int MEDIAN = LEVELS.length / 2;

  private static final int BINS = 1024;

  final double[] quantiles = new double[LEVELS.length];

  /**
   * Bins are even in the root of the distance from this, which resolves a body that is mostly at
   * rest.
   */
  private final double centre;

  private final double first;
  private final double step;

  /** Takes the first {@code count} values. */
  Marginal(double[] values, double[] weights, int count) {
    double least = values[0];
    double most = least;
    for (int i = 1; i < count; i++) {
      least = values[i] < least ? values[i] : least;
      most = values[i] > most ? values[i] : most;
    }
    centre = Math.max(least, Math.min(most, 0));
    first = root(least);
    step = Math.max(Double.MIN_NORMAL, (root(most) - first) / BINS);
    double[] bins = new double[BINS + 2];
    double total = 0;
    for (int i = 0; i < count; i++) {
      double place = place(values[i]);
      int bin = (int) place;
      bins[bin] += weights[i] * (bin + 1 - place);
      bins[bin + 1] += weights[i] * (place - bin);
      total += weights[i];
    }
    double below = 0;
    for (int bin = 0, level = 0; level < LEVELS.length && bin < bins.length; below += bins[bin++]) {
      for (; level < LEVELS.length && below + bins[bin] > LEVELS[level] * total; level++) {
        quantiles[level] = value(bin - 0.5 + (LEVELS[level] * total - below) / bins[bin]);
      }
    }
  }

  private double root(double value) {
    return Math.copySign(Math.sqrt(Math.abs(value - centre)), value - centre);
  }

  private double place(double value) {
    double place = (root(value) - first) / step;
    return place > 0 ? place < BINS ? place : BINS : 0;
  }

  private double value(double place) {
    double root = first + step * Math.max(0, Math.min(BINS, place));
    return centre + root * Math.abs(root);
  }

  /**
   * Replaces each value with the least move that gives them other quantiles: the one that keeps
   * their order.
   */
  void toMoves(double[] values, double[] targets) {
    double[] moves = new double[BINS + 2];
    for (int bin = 0, k = 0; bin < moves.length; bin++) {
      double value = value(bin);
      while (k < LEVELS.length - 2 && quantiles[k + 1] < value) {
        k++;
      }
      double gap = quantiles[k + 1] - quantiles[k];
      double share = gap > 0 ? Math.max(0, Math.min(1, (value - quantiles[k]) / gap)) : 0;
      moves[bin] = targets[k] - quantiles[k] + share * (targets[k + 1] - targets[k] - gap);
    }
    for (int i = 0; i < values.length; i++) {
      double place = place(values[i]);
      int bin = (int) place;
      values[i] = moves[bin] + (place - bin) * (moves[bin + 1] - moves[bin]);
    }
  }
}
