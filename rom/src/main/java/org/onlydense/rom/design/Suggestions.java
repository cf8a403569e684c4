package org.onlydense.rom.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * Chooses the next designs to simulate from a cloud of candidates, each in view of those before.
 */
public final class Suggestions {
  /** The most designs at once, which leaves five candidates for each. */
  public static final int MOST = 200;

  private static final int CANDIDATES = 1024;

  /** About a thousandth of a range, so that the values are easy to type into a solver's deck. */
  private static final int DIGITS = 3;

  /** Designs nearer than this share of the ranges to a known one would only repeat it. */
  private static final double NEAREST = 0.02;

  /** Promising designs keep this far apart, or a batch would simulate one optimum over and over. */
  private static final double APART = 0.1;

  /** A design is taken to meet its limits if it does so with this probability. */
  private static final double SURE = 0.95;

  /** The number of equally likely values over which an improvement is averaged. */
  private static final int QUANTILES = 32;

  private final GaussianProcess process;
  private final double[][] known;
  private final Ranges ranges;
  private final long seed;
  private final FailedRuns failed;
  private final RunCosts costs;

  /**
   * Prepares to choose within ranges that have a free parameter, away from the runs that failed.
   *
   * @param process the regression of the motion on the {@code known} designs
   */
  public Suggestions(
      GaussianProcess process,
      double[][] known,
      Ranges ranges,
      long seed,
      FailedRuns failed,
      RunCosts costs) {
    this.costs = costs;
    this.failed = failed;
    this.process = process;
    this.known = known;
    this.ranges = ranges;
    this.seed = seed;
  }

  /**
   * Returns the designs that most lower the variance of predictions, averaged over the ranges
   * (Cohn, 1996). Taking those of greatest variance instead would spend the runs on the corners.
   */
  public List<double[]> mostInformative(int count) {
    return fill(new ArrayList<>(), count);
  }

  private List<double[]> fill(List<double[]> chosen, int count) {
    double[][] candidates = failed.avoid(ranges.sample(CANDIDATES, DIGITS, seed));
    GaussianProcess current = process.believing(chosen.toArray(double[][]::new));
    double[][] covariance = current.unitCovariance(candidates);
    double noise = current.unitNoise();
    int[] wanted =
        IntStream.range(0, candidates.length).filter(c -> costs.isWanted(candidates[c])).toArray();
    while (chosen.size() < count) {
      double[] gains = new double[candidates.length];
      Arrays.setAll(
          gains,
          c ->
              IntStream.of(wanted).mapToDouble(w -> covariance[c][w] * covariance[c][w]).sum()
                  / (covariance[c][c] + noise)
                  / costs.of(candidates[c]));
      int best = best(candidates, gains, chosen);
      if (best < 0) {
        best = farthest(candidates, chosen);
      }
      if (distance(candidates[best], chosen) == 0) {
        // Listed values have no combination left.
        break;
      }
      chosen.add(candidates[best]);
      double[] row = covariance[best].clone();
      double variance = row[best] + noise;
      Arrays.setAll(covariance, c -> Vectors.plus(covariance[c], -row[c] / variance, row));
    }
    return chosen;
  }

  /**
   * Returns the designs of greatest expected improvement on the best one that surely meets the
   * limits, times the probability of meeting them (Schonlau, Welch and Jones, 1998). Once nothing
   * more is expected, the rest are the most informative.
   */
  public List<double[]> mostPromising(Goal goal, int count) {
    double[][] candidates = failed.avoid(around(Optimizer.search(goal, ranges, 0.5).design()));
    List<double[]> chosen = new ArrayList<>();
    Goal current = goal;
    while (chosen.size() < count) {
      double[] gains = gains(current, candidates);
      Arrays.setAll(gains, c -> distance(candidates[c], chosen.stream()) < APART ? 0 : gains[c]);
      int best = best(candidates, gains, chosen);
      if (best < 0) {
        return fill(chosen, count);
      }
      chosen.add(candidates[best]);
      current = current.believing(candidates[best]);
    }
    return chosen;
  }

  /** Returns candidates all over the ranges, and as many ever nearer to the predicted optimum. */
  private double[][] around(double[] optimum) {
    double[] centre = ranges.unit(optimum);
    double[][] points = ranges.sobol(2 * CANDIDATES, new Random(seed));
    for (int i = 0; i < CANDIDATES; i++) {
      double reach = (double) i / CANDIDATES;
      double[] point = points[i];
      Arrays.setAll(point, p -> centre[p] + reach * (point[p] - 0.5));
    }
    return Arrays.stream(points).map(unit -> ranges.design(unit, DIGITS)).toArray(double[][]::new);
  }

  private static double[] gains(Goal goal, double[][] candidates) {
    double[] chances = Arrays.stream(candidates).mapToDouble(goal::probability).toArray();
    Estimate[] values =
        Arrays.stream(candidates).map(goal.objective()::at).toArray(Estimate[]::new);
    double incumbent =
        IntStream.range(0, candidates.length)
            .filter(c -> chances[c] >= SURE)
            .mapToDouble(c -> goal.cost(values[c].median()))
            .min()
            .orElse(Double.NaN);
    if (Double.isNaN(incumbent)) {
      return chances;
    }
    double[] scores = new double[QUANTILES];
    Arrays.setAll(scores, q -> values[0].score((q + 0.5) / QUANTILES));
    double[] gains = new double[candidates.length];
    for (int c = 0; c < gains.length; c++) {
      for (double score : scores) {
        gains[c] +=
            chances[c] * Math.max(0, incumbent - goal.cost(values[c].at(score))) / QUANTILES;
      }
    }
    return gains;
  }

  /** Returns the new candidate that gains most, or -1 if none gains anything. */
  private int best(double[][] candidates, double[] gains, List<double[]> chosen) {
    return IntStream.range(0, gains.length)
        .filter(c -> gains[c] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -gains[c]))
        .filter(c -> distance(candidates[c], chosen) >= NEAREST)
        .findFirst()
        .orElse(-1);
  }

  private int farthest(double[][] candidates, List<double[]> chosen) {
    return Least.index(candidates.length, c -> -distance(candidates[c], chosen));
  }

  /** Returns the distance to the nearest design that is known or chosen. */
  private double distance(double[] design, List<double[]> chosen) {
    return distance(
        design, Stream.concat(Arrays.stream(known).filter(ranges::contains), chosen.stream()));
  }

  /** Returns the distance in the unit cube to the nearest of some designs, or 1 for none. */
  private double distance(double[] design, Stream<double[]> others) {
    double[] unit = ranges.unit(design);
    return others
        .mapToDouble(other -> Math.sqrt(Vectors.squaredDistance(unit, ranges.unit(other))))
        .min()
        .orElse(1);
  }
}
