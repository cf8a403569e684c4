package org.onlydense.rom.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * Predicts one quantity from its measured values in a study's runs: a Gaussian process on the
 * values, their square roots or their logarithms, whichever predicts left-out runs best.
 *
 * <p>With a few runs, a covariance that was tuned on all of them predicts each left-out one too
 * well: on simulated impacts such errors were as little as a third of those on new designs. So runs
 * are left out of the tuning too, and the intervals are scaled to those errors.
 */
public final class Surrogate implements Regression {
  /** With fewer runs, leaving one out says nothing about the error. */
  public static final int LEAST_RUNS = 3;

  /** Runs are left out of the tuning in this many groups; in half as many if there are many. */
  private static final int FOLDS = 10;

  private static final int MANY_RUNS = 40;

  /**
   * Runs that agree, or lie on a line, leave a fold no variance at all, and the one run that
   * differs then seems infinitely far off. So a fold keeps this share of the variance that all runs
   * give.
   */
  private static final double LEAST_SHARE = 0.25;

  private final double[] values;
  private final Transform transform;
  private final GaussianProcess process;

  /**
   * Each run's left-out prediction, on the transformed scale, and its variance over {@link
   * #factor}.
   */
  private final double[] means;

  private final double[] variances;

  private final double factor;

  /**
   * The runs cannot tell a solver's scatter from smooth change, since none is close to another. So
   * no design is taken to be surer than the median run that was left out.
   */
  private final double leastVariance;

  private Surrogate(
      double[] values,
      Transform transform,
      GaussianProcess process,
      double[] means,
      double[] variances,
      double leastVariance) {
    this.leastVariance = leastVariance;
    this.values = values;
    this.transform = transform;
    this.process = process;
    this.means = means;
    this.variances = variances;
    factor =
        IntStream.range(0, values.length)
            .filter(run -> variances[run] > 0)
            .mapToDouble(
                run -> Math.pow(means[run] - transform.apply(values[run]), 2) / variances[run])
            .average()
            .orElse(1);
  }

  /** A regression on one scale, with its error when runs are left out of all but the tuning. */
  private record Trial(Transform transform, GaussianProcess process, double error) {
    static Trial of(double[][] designs, double[] values, Transform transform) {
      var process =
          GaussianProcess.fit(designs, Arrays.stream(values).map(transform::apply).toArray());
      double error =
          IntStream.range(0, values.length)
              .mapToDouble(
                  run -> Math.pow(transform.inverse(process.leftOutMean(run)[0]) - values[run], 2))
              .sum();
      // A scale that predicts nothing for a quantity that every run has would say that all is well.
      boolean vanishes =
          Arrays.stream(values).allMatch(value -> value > 0)
              && IntStream.range(0, values.length)
                  .anyMatch(run -> transform.inverse(process.leftOutMean(run)[0]) == 0);
      return new Trial(transform, process, vanishes ? Double.POSITIVE_INFINITY : error);
    }
  }

  /**
   * Fits the finite values of at least {@link #LEAST_RUNS} designs.
   *
   * @param signed false for a quantity that cannot be negative, such as a count or a mass
   */
  public static Surrogate fit(double[][] designs, double[] values, boolean signed) {
    if (values.length < LEAST_RUNS || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("needs " + LEAST_RUNS + " finite values");
    }
    var known = Arrays.stream(values).summaryStatistics();
    List<Transform> transforms = new ArrayList<>();
    transforms.add(signed || known.getMin() < 0 ? Transform.NONE : Transform.CLIPPED);
    // A signed quantity may change sign between the runs, even if it has one sign in them all.
    if (!signed && known.getMin() >= 0 && known.getMax() > known.getMin()) {
      transforms.add(Transform.SQUARE_ROOT);
      if (known.getMin() > 0) {
        transforms.add(Transform.LOGARITHM);
      }
    }
    Trial best =
        transforms.stream()
            .map(transform -> Trial.of(designs, values, transform))
            .min(Comparator.comparingDouble(Trial::error))
            .orElseThrow();
    return validated(designs, values, best);
  }

  /** Repeats of a design share a fold, unless that would leave too few runs to tune on. */
  private static int[] folds(double[][] designs) {
    int most = designs.length > MANY_RUNS ? FOLDS / 2 : FOLDS;
    var space = DesignSpace.of(designs);
    int[] folds = new int[designs.length];
    int groups = 0;
    for (int run = 0; run < folds.length; run++) {
      int first = space.repeats(run)[0];
      folds[run] = first < run ? folds[first] : groups++ % most;
    }
    return groups < LEAST_RUNS
        ? IntStream.range(0, folds.length).map(run -> run % most).toArray()
        : folds;
  }

  private static Surrogate validated(double[][] designs, double[] values, Trial trial) {
    int count = values.length;
    int[] foldOf = folds(designs);
    int folds = IntStream.of(foldOf).max().orElseThrow() + 1;
    double[] means = new double[count];
    double[] variances = new double[count];
    IntStream.range(0, folds)
        .parallel()
        .forEach(
            fold -> {
              int[] order =
                  IntStream.range(0, count)
                      .boxed()
                      .sorted(Comparator.comparing(run -> foldOf[run] == fold))
                      .mapToInt(run -> run)
                      .toArray();
              int kept = (int) IntStream.of(order).filter(run -> foldOf[run] != fold).count();
              double[][] x =
                  IntStream.of(order).mapToObj(run -> designs[run]).toArray(double[][]::new);
              double[][] y =
                  IntStream.of(order)
                      .mapToObj(run -> new double[] {trial.transform.apply(values[run])})
                      .toArray(double[][]::new);
              GaussianProcess tuned =
                  GaussianProcess.fit(Arrays.copyOf(x, kept), Arrays.copyOf(y, kept));
              double scale = tuned.variance(x[0])[0] / tuned.unitVariance(x[0]);
              // The fold's covariance on all runs, so that each is predicted from all the others.
              GaussianProcess whole =
                  tuned.believing(Arrays.copyOfRange(x, kept, count)).withOutputs(y);
              for (int k = kept; k < count; k++) {
                means[order[k]] = whole.leftOutMean(k)[0];
                variances[order[k]] =
                    Math.max(
                        scale * whole.leftOutUnitVariance(k),
                        LEAST_SHARE * trial.process.leftOutVariance(order[k])[0]);
              }
            });
    double least =
        Quantile.of(
            IntStream.range(0, count).mapToDouble(run -> trial.process.leftOutVariance(run)[0]),
            0.5);
    return new Surrogate(values, trial.transform, trial.process, means, variances, least);
  }

  @Override
  public Estimate at(double[] design) {
    // Weights sum to 1 only up to rounding, which must not break a limit that every run meets.
    if (Arrays.stream(values).allMatch(value -> value == values[0])) {
      return Estimate.exact(values[0]);
    }
    return estimate(process.mean(design)[0], Math.max(leastVariance, process.variance(design)[0]));
  }

  @Override
  public double[][] correlations(double[][] designs) {
    double scale = process.variance(designs[0])[0] / process.unitVariance(designs[0]);
    return Response.correlations(
        Matrices.scaleRows(Vectors.filled(designs.length, scale), process.unitCovariance(designs)),
        Arrays.stream(designs)
            .mapToDouble(design -> Math.max(leastVariance, process.variance(design)[0]))
            .toArray());
  }

  @Override
  public Estimate leftOut(int run) {
    return estimate(means[run], variances[run]);
  }

  private Estimate estimate(double mean, double variance) {
    // A trend that runs far below zero would otherwise leave no doubt that the value is zero.
    double centre =
        transform == Transform.CLIPPED || transform == Transform.SQUARE_ROOT
            ? Math.max(0, mean)
            : mean;
    return new Estimate(centre, Math.sqrt(factor * variance), values.length - 1, transform);
  }

  @Override
  public double[] values() {
    return values.clone();
  }

  @Override
  public Response believing(double[] design) {
    // Without the least variance, so that a run is seen to settle its own neighbourhood.
    return new Surrogate(values, transform, process.believing(design), means, variances, 0);
  }
}
