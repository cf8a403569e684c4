package org.onlydense.rom.regression;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Gaussian process regression of one or many outputs on a few parameters, in their own units.
 *
 * <p>The outputs share one covariance, chosen by likelihood, in which larger outputs count for
 * more. Each has its own variance, set so that its left-out errors have the predicted size (Bachoc,
 * 2013). Left-out values are in closed form (Dubrule, 1983) and keep the covariance. Instances are
 * immutable. A prediction costs O(n²) for n runs, plus O(n) for each output.
 */
public final class GaussianProcess {
  /** The search for a covariance is cubic in the runs. Half this many can miss a wave. */
  private static final int MOST_LIKELIHOOD_RUNS = 96;

  private final double[][] inputs;
  private final double[][] outputs;
  private final double[] scales;
  private final KrigingSystem system;

  private GaussianProcess(
      double[][] inputs, double[][] outputs, double[] scales, KrigingSystem system) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.scales = scales;
    this.system = system;
  }

  /** Fits one output, whose index is then 0, to at least two runs. */
  public static GaussianProcess fit(double[][] inputs, double[] output) {
    return fit(
        inputs, Arrays.stream(output).mapToObj(y -> new double[] {y}).toArray(double[][]::new));
  }

  /** Fits finite outputs to at least two runs; both tables have a row for each run. */
  public static GaussianProcess fit(double[][] inputs, double[][] outputs) {
    return fit(inputs, outputs, false, -1);
  }

  /**
   * Likewise for a study's designs, whose particle spacing gets a correction only if the runs show
   * one.
   */
  public static GaussianProcess fit(List<DesignPoint> designs, double[][] outputs) {
    return fit(designs, outputs, false);
  }

  /**
   * Fits outputs as {@code rough} if they wander between runs with no slope, as chaotic ones do.
   */
  public static GaussianProcess fit(List<DesignPoint> designs, double[][] outputs, boolean rough) {
    return fit(
        DesignPoint.matrix(designs),
        outputs,
        rough,
        designs.get(0).names().indexOf(DesignPoint.SPACING));
  }

  private static GaussianProcess fit(
      double[][] inputs, double[][] outputs, boolean rough, int ignored) {
    if (inputs.length < 2 || inputs[0].length == 0 || outputs.length != inputs.length) {
      throw new IllegalArgumentException("needs two runs, each with parameters and outputs");
    }
    int[] used = Vectors.spread(0, inputs.length, MOST_LIKELIHOOD_RUNS);
    // The likelihood ignores the mean, so subtract one run: a large mean would only add rounding.
    double[][] centred =
        Arrays.stream(used)
            .mapToObj(r -> Vectors.plus(outputs[r], -1, outputs[0]))
            .toArray(double[][]::new);
    double[][] gram =
        Matrices.symmetric(used.length, (i, j) -> Vectors.dot(centred[i], centred[j]));
    return of(Likelihood.maximize(inputs, used, gram, rough, ignored), inputs, outputs);
  }

  private static GaussianProcess of(Covariance covariance, double[][] inputs, double[][] outputs) {
    return of(new KrigingSystem(covariance, inputs), inputs, outputs);
  }

  private static GaussianProcess of(KrigingSystem system, double[][] inputs, double[][] outputs) {
    var process = new GaussianProcess(inputs, outputs, new double[outputs[0].length], system);
    for (int run = 0; run < inputs.length && outputs[0].length > 0; run++) {
      double[] errors = Vectors.plus(process.leftOutMean(run), -1, outputs[run]);
      for (int k = 0; k < errors.length; k++) {
        process.scales[k] +=
            errors[k] * errors[k] / process.leftOutUnitVariance(run) / inputs.length;
      }
    }
    return process;
  }

  /** Reads what {@link #write} stored. */
  public static GaussianProcess read(Section section) {
    double[][] inputs = section.matrix("inputs");
    double[][] outputs =
        section.has("outputs") ? section.matrix("outputs") : new double[inputs.length][0];
    Section.require(
        inputs.length >= 2
            && outputs.length == inputs.length
            && Stream.of(inputs, outputs)
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .allMatch(Double::isFinite),
        "regression");
    return of(Covariance.read(section, inputs), inputs, outputs);
  }

  /** Reads a regression that must be on these designs. */
  public static GaussianProcess read(Section section, List<DesignPoint> designs) {
    GaussianProcess process = read(section);
    Section.require(
        process.runs() == designs.size() && process.parameters() == designs.get(0).size(),
        "regression");
    return process;
  }

  public void write(Section section) {
    system.covariance.write(section.putMatrix("inputs", inputs));
    if (scales.length > 0) {
      section.putMatrix("outputs", outputs);
    }
  }

  /** Returns a process with this covariance for other outputs of the same runs, or for none. */
  public GaussianProcess withOutputs(double[][] others) {
    return of(system, inputs, others);
  }

  /**
   * Returns this process among more runs, whose outputs are what it predicts.
   *
   * @param own where its own runs are among them all, in ascending order
   */
  public GaussianProcess among(double[][] all, int[] own) {
    double[][] values = new double[all.length][];
    Arrays.setAll(
        values,
        run ->
            Arrays.binarySearch(own, run) < 0
                ? mean(all[run])
                : outputs[Arrays.binarySearch(own, run)]);
    return of(system.covariance.on(all), all, values);
  }

  /**
   * Returns the process as if runs at further points had given just what it predicts: the means
   * stay and the variances shrink (the kriging believer of Ginsbourger and others, 2010).
   */
  public GaussianProcess believing(double[]... points) {
    double[][] more = Stream.of(inputs, points).flatMap(Arrays::stream).toArray(double[][]::new);
    double[][] believed =
        Stream.concat(Arrays.stream(outputs), Arrays.stream(points).map(this::mean))
            .toArray(double[][]::new);
    return new GaussianProcess(more, believed, scales, new KrigingSystem(system.covariance, more));
  }

  /** Returns the number of known runs. */
  public int runs() {
    return inputs.length;
  }

  /** Returns the outputs of a known run; do not change them. */
  public double[] outputs(int run) {
    return outputs[run];
  }

  /** Returns the number of parameters. */
  public int parameters() {
    return inputs[0].length;
  }

  /** Tells, for each parameter, whether its logarithm is what the covariance sees. */
  public boolean[] logarithmic() {
    return system.covariance.scaling().logarithmic();
  }

  /** Returns each run's weight in the mean at a point. They sum to 1, and some are negative. */
  public double[] weights(double[] point) {
    return system.weights(point);
  }

  /**
   * Returns the weights of least variance that still sum to 1, are 0 for some runs, and whose
   * products with a few rows are the targets. It costs O(n²) once it has seen the {@code excluded}
   * runs.
   */
  public double[] constrain(double[] free, BitSet excluded, double[][] rows, double[] targets) {
    KrigingSystem.Restricted rest = system.restricted(excluded);
    double[] weights =
        excluded.isEmpty()
            ? free
            : Vectors.plus(
                free,
                -1,
                Vectors.combine(
                    excluded.stream().mapToDouble(run -> free[run]).toArray(), rest.shifts()));
    if (rows.length == 0) {
      return weights;
    }
    double[][] pulls = Matrices.multiply(rows, rest.precision());
    double[] gaps = Vectors.plus(targets, -1, Matrices.multiply(rows, weights));
    double[] factors = Matrices.solve(Matrices.multiply(pulls, Matrices.transpose(rows)), 0, gaps);
    return Vectors.plus(weights, 1, Vectors.combine(factors, pulls));
  }

  /** Returns the predicted value of each output. */
  public double[] mean(double[] point) {
    return Vectors.combine(weights(point), outputs);
  }

  /** Returns the variance of each output's error, were a run made at the point. */
  public double[] variance(double[] point) {
    return Vectors.times(unitVariance(point), scales);
  }

  /** Returns the factor that the variances of all outputs share. */
  public double unitVariance(double[] point) {
    return system.variance(point);
  }

  /** Returns the covariances of the errors at some points, for unit scale and with no noise. */
  public double[][] unitCovariance(double[][] points) {
    return system.covariances(points);
  }

  /** Returns the part of {@link #unitVariance} that more runs would not remove: the nugget. */
  public double unitNoise() {
    return system.covariance.nugget();
  }

  /** Returns the process with each run trusted less, by a variance at unit scale. */
  public GaussianProcess withNoise(double[] noise) {
    return new GaussianProcess(
        inputs, outputs, scales, new KrigingSystem(system.covariance, inputs, noise));
  }

  /**
   * Returns the weights that predict a run from the others; its own is 0, as are those of its
   * repeats.
   */
  public double[] leftOutWeights(int run) {
    return system.leftOut(run).weights().clone();
  }

  /** Returns a run's outputs as the other runs predict them. */
  public double[] leftOutMean(int run) {
    return Vectors.combine(leftOutWeights(run), outputs);
  }

  /** Returns the variances of {@link #leftOutMean}. */
  public double[] leftOutVariance(int run) {
    return Vectors.times(leftOutUnitVariance(run), scales);
  }

  /** Returns {@link #unitVariance} at a run that is left out. */
  public double leftOutUnitVariance(int run) {
    return system.leftOut(run).variance();
  }
}
