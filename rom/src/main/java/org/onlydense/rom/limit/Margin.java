package org.onlydense.rom.limit;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Normal;
import org.onlydense.rom.math.Vectors;

/**
 * How far beyond the limit a design is, for one setting of the hyperparameters: a Gaussian process
 * that has seen the margins of some shots and only the signs of the others. It is solved by
 * expectation propagation (Minka, 2001), in O(n m²) for n shots and m features.
 */
final class Margin {
  private static final int MOST_SWEEPS = 12;

  /** Sweeps end once no shot's margin moves by this share of its deviation. */
  private static final double SETTLED = 0.05;

  private static final double SWINGING = 1;

  /** A normal belief about the margin of a shot, scatter included. */
  record Belief(double mean, double variance) {
    double score() {
      return mean / Math.sqrt(variance);
    }

    double chance() {
      return Normal.below(score());
    }
  }

  final Prior prior;
  final @Nullable Warp warp;

  /** Each shot as the others predict it. */
  final Belief[] leftOut;

  /** The logarithm of the probability of the shots. */
  final double evidence;

  private final List<Site> sites;
  private final double[] weights;
  private final double[][] covariance;

  /**
   * {@code points} are the shots' standardized designs; without a warp only their outcomes count.
   */
  Margin(Shots shots, double[][] points, Prior prior, @Nullable Warp warp) {
    this.prior = prior;
    this.warp = warp;
    sites =
        IntStream.range(0, shots.size())
            .mapToObj(shot -> new Site(prior.at(points[shot]), shots, shot, warp))
            .toList();
    int width = sites.get(0).features.values().length;
    weights = new double[width];
    covariance = Matrices.identity(width);
    double logDeterminant = 0;
    double moved = Double.MAX_VALUE;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved > SETTLED; sweep++) {
      moved = 0;
      for (Site site : sites) {
        double[] pull = Vectors.combine(site.features.values(), covariance);
        double mean = Vectors.dot(weights, site.features.values());
        double variance = Vectors.dot(pull, site.features.values());
        double precision = site.precision;
        double shift = site.shift;
        site.match(mean, variance);
        double factor = 1 + (site.precision - precision) * variance;
        double step = (site.shift - shift - (site.precision - precision) * mean) / factor;
        update(weights, covariance, pull, step, (site.precision - precision) / factor);
        logDeterminant -= Math.log(factor);
        moved = Math.max(moved, Math.abs(step) * Math.sqrt(variance) + Math.abs(factor - 1));
      }
    }
    double sum = logDeterminant / 2;
    leftOut = new Belief[shots.size()];
    for (int shot = 0; shot < leftOut.length; shot++) {
      Site site = sites.get(shot);
      double[] values = site.features.values();
      double mean = Vectors.dot(weights, values);
      double variance = Vectors.dot(Vectors.combine(values, covariance), values);
      leftOut[shot] = site.cavity(mean, variance);
      sum += site.evidence(mean, variance);
    }
    // Sweeps that swing to and fro can claim any evidence, and would then win every comparison.
    evidence = Double.isNaN(sum) || moved > SWINGING ? Double.NEGATIVE_INFINITY : sum;
  }

  /** Returns a shot's margin without it and its repeats, which include it. */
  Belief without(int shot, int[] repeats) {
    if (repeats.length == 1) {
      return leftOut[shot];
    }
    double[] mean = weights.clone();
    double[][] spread = Stream.of(covariance).map(double[]::clone).toArray(double[][]::new);
    for (int other : repeats) {
      Site site = sites.get(other);
      double[] values = site.features.values();
      double[] pull = Vectors.combine(values, spread);
      double factor = Math.max(1e-12, 1 - site.precision * Vectors.dot(pull, values));
      update(
          mean,
          spread,
          pull,
          (site.precision * Vectors.dot(mean, values) - site.shift) / factor,
          -site.precision / factor);
    }
    return belief(sites.get(shot).features, mean, spread);
  }

  /** Moves a belief about the weights along {@code pull}, and narrows it there. */
  private static void update(
      double[] mean, double[][] spread, double[] pull, double step, double narrowing) {
    Loops.add(mean, step, pull);
    for (int k = 0; k < mean.length; k++) {
      Loops.add(spread[k], -narrowing * pull[k], pull);
    }
  }

  Belief at(double[] point) {
    return belief(prior.at(point), weights, covariance);
  }

  private static Belief belief(Prior.Features features, double[] weights, double[][] covariance) {
    double[] values = features.values();
    return new Belief(
        features.offset() + Vectors.dot(weights, values),
        Vectors.dot(Vectors.combine(values, covariance), values) + features.noise());
  }

  /** Returns the covariances of the margins at some points, without the scatter. */
  double[][] covariances(double[][] points) {
    double[][] features =
        Stream.of(points).map(point -> prior.at(point).values()).toArray(double[][]::new);
    return Matrices.multiply(Matrices.multiply(features, covariance), Matrices.transpose(features));
  }
}
