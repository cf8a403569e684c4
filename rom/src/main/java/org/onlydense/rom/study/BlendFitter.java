package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.NelderMead;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * Chooses a {@link Blend} by leaving runs out: whether the covariance is smooth or rough, whether
 * to scale amplitudes, how to scale time, and how far to trust runs past their ends.
 *
 * @param curves in coordinates whose lengths are those of the field over the part
 * @param scales for each run, what its errors are relative to
 */
record BlendFitter(List<DesignPoint> designs, List<Curve> curves, double[] scales) {
  private static final int TIMES = 16;

  /** The search for a time scaling costs the square of the runs, and this many settle it. */
  private static final int MOST_SEARCH_RUNS = 32;

  /**
   * A time scaling is fitted to the left-out errors, so it must lower them by more than chance
   * would.
   */
  private static final double CLEAR_GAIN = 0.98;

  /**
   * With fewer runs than this to a parameter, the runs at the ends decide, and it must gain more.
   */
  private static final int FEW_RUNS = 5;

  private static final double CLEAR_GAIN_WITH_FEW = 0.75;

  /** The other choices cost the cube of the runs, and are made on this many. */
  private static final int MOST_CHOOSING_RUNS = 64;

  /** Smooth and rough, and then both with scaled amplitudes. */
  private static final int KINDS = 4;

  /** Powers that physics often gives. Trying them first finds the time scaling of a vibration. */
  private static final double[] POWERS = {-2, -1, -0.5, 0.5, 1, 2};

  private static final double[] DISTRUSTS = {0, 0.03, 0.3, 3};

  /** The share of the mean size that is added to each, since a part may not move in some runs. */
  private static final double SIZE_FLOOR = 0.02;

  /** Takes each run's errors relative to its own size. */
  static BlendFitter of(List<DesignPoint> designs, List<Curve> curves) {
    double[] sizes =
        curves.stream()
            .mapToDouble(
                curve ->
                    Math.sqrt(
                        Arrays.stream(curve.rows())
                            .mapToDouble(row -> Vectors.dot(row, row))
                            .average()
                            .orElseThrow()))
            .toArray();
    // A run in which a field stays near zero must not outweigh all the others.
    double floor = 0.1 * Arrays.stream(sizes).average().orElseThrow() + Double.MIN_NORMAL;
    return new BlendFitter(
        designs, curves, Arrays.stream(sizes).map(size -> Math.max(floor, size)).toArray());
  }

  private BlendFitter only(int[] runs) {
    return new BlendFitter(
        Arrays.stream(runs).mapToObj(designs::get).toList(),
        Arrays.stream(runs).mapToObj(curves::get).toList(),
        Arrays.stream(runs).mapToDouble(r -> scales[r]).toArray());
  }

  /** Every choice is made on these. */
  private int[] wholeRuns() {
    return IntStream.range(0, designs.size()).filter(r -> !curves.get(r).cutShort()).toArray();
  }

  /** Fits a blend with a time scaling of its own. */
  Blend fit() {
    int[] whole = wholeRuns();
    int[] some =
        Arrays.stream(Vectors.spread(0, whole.length, MOST_SEARCH_RUNS))
            .map(k -> whole[k])
            .toArray();
    BlendFitter few = only(some);
    Blend best = few.fit(TimeScaling.steady(designs));
    int width = timed().length;
    // Each stage has a number for each parameter, and needs runs to spare for them.
    for (int stage = 1;
        stage <= 2 && width > 0 && whole.length >= (stage + 1) * width + 2;
        stage++) {
      Blend timed = few.fit(few.searchTiming(best, stage == 2));
      double gain = whole.length < FEW_RUNS * width ? CLEAR_GAIN_WITH_FEW : CLEAR_GAIN;
      best = few.loss(timed) < gain * few.loss(best) ? timed : best;
    }
    return some.length == designs.size() ? best : fit(best.timing);
  }

  /** Fits a blend with a given time scaling. */
  Blend fit(TimeScaling timing) {
    int[] whole = wholeRuns();
    if (whole.length < designs.size()) {
      Blend chosen = only(whole).fit(timing);
      double[][] all = DesignPoint.matrix(designs);
      return new Blend(
          designs,
          curves,
          timing,
          chosen.process.among(all, whole),
          chosen.amplitude == null ? null : chosen.amplitude.among(all, whole),
          chosen.distrust);
    }
    BlendFitter few = only(Vectors.spread(0, whole.length, MOST_CHOOSING_RUNS));
    List<Blend> candidates = new ArrayList<>();
    for (int kind = 0; kind < KINDS; kind++) {
      candidates.addAll(few.variants(timing, kind));
    }
    int best = Least.index(candidates.size(), k -> few.loss(candidates.get(k)));
    return whole.length > MOST_CHOOSING_RUNS
        ? variants(timing, best / DISTRUSTS.length).get(best % DISTRUSTS.length)
        : candidates.get(best);
  }

  /** Returns a blend for each distrust; none if amplitudes are to be scaled, and nothing moves. */
  private List<Blend> variants(TimeScaling timing, int kind) {
    double[][] outputs = sampled(timing);
    double[] sizes = sizes(outputs);
    boolean scaled = kind >= KINDS / 2;
    if (scaled && !(sizes[0] > 0)) {
      return List.of();
    }
    Arrays.setAll(outputs, r -> scaled ? Vectors.times(1 / sizes[r], outputs[r]) : outputs[r]);
    GaussianProcess amplitude = scaled ? GaussianProcess.fit(designs, logs(sizes)) : null;
    GaussianProcess process =
        GaussianProcess.fit(designs, outputs, kind % 2 == 1)
            .withOutputs(new double[designs.size()][0]);
    return Arrays.stream(DISTRUSTS)
        .mapToObj(distrust -> new Blend(designs, curves, timing, process, amplitude, distrust))
        .toList();
  }

  /** Returns each run at the same scaled times, which three quarters of the runs reach. */
  private double[][] sampled(TimeScaling timing) {
    double[] ends = new double[designs.size()];
    Arrays.setAll(
        ends,
        r ->
            (curves.get(r).duration() - timing.delay(designs.get(r)))
                * timing.pace(designs.get(r)));
    double window = Quantile.of(Arrays.stream(ends), 0.25);
    double[][] rows = new double[designs.size()][];
    for (int r = 0; r < rows.length; r++) {
      double step = window / timing.pace(designs.get(r)) / TIMES;
      double delay = timing.delay(designs.get(r));
      Curve curve = curves.get(r);
      rows[r] =
          Vectors.join(
              IntStream.rangeClosed(0, TIMES)
                  .mapToObj(j -> curve.at(delay + j * step))
                  .toArray(double[][]::new));
    }
    return rows;
  }

  private static double[] sizes(double[][] rows) {
    double floor =
        SIZE_FLOOR * Arrays.stream(rows).mapToDouble(Vectors::norm).average().orElseThrow();
    return Arrays.stream(rows).mapToDouble(row -> Math.hypot(Vectors.norm(row), floor)).toArray();
  }

  private static double[][] logs(double[] sizes) {
    return Arrays.stream(sizes)
        .mapToObj(size -> new double[] {Math.log(size)})
        .toArray(double[][]::new);
  }

  /** Returns the time scaling with the least loss under a blend's covariances. */
  private TimeScaling searchTiming(Blend start, boolean delayed) {
    int[] timed = timed();
    int width = timed.length;
    double duration = curves.stream().mapToDouble(Curve::duration).min().orElseThrow();
    Function<double[], TimeScaling> timing =
        x ->
            start.timing.with(
                spread(Arrays.copyOf(x, width)),
                spread(Vectors.times(duration / 2, Arrays.copyOfRange(x, width, 2 * width))));
    ToDoubleFunction<double[]> cost = x -> loss(retimed(start, timing.apply(x)));
    double[] best =
        Arrays.copyOf(
            IntStream.of(timed).mapToDouble(p -> start.timing.exponents()[p]).toArray(),
            delayed ? 2 * width : width);
    double least = cost.applyAsDouble(best);
    for (int p = 0; p < width && !delayed; p++) {
      double unit = start.timing.logs().deviation(timed[p]);
      for (int k = 0; k < POWERS.length && start.timing.logs().logarithmic()[timed[p]]; k++) {
        double[] trial = best.clone();
        trial[p] = POWERS[k] * unit;
        double loss = cost.applyAsDouble(trial);
        if (loss < least) {
          least = loss;
          best = trial;
        }
      }
    }
    return timing.apply(NelderMead.minimize(cost, best, 0.1, 10 + 8 * best.length));
  }

  /** Returns the parameters that may set the pace, as the particle spacing does not. */
  private int[] timed() {
    List<String> names = designs.get(0).names();
    return IntStream.range(0, names.size())
        .filter(p -> !names.get(p).equals(DesignPoint.SPACING))
        .toArray();
  }

  /** Puts a value for each of those in its place among all parameters. */
  private double[] spread(double[] values) {
    int[] timed = timed();
    double[] all = new double[designs.get(0).size()];
    IntStream.range(0, timed.length).forEach(k -> all[timed[k]] = values[k]);
    return all;
  }

  private Blend retimed(Blend blend, TimeScaling timing) {
    GaussianProcess amplitude = blend.amplitude;
    if (amplitude != null) {
      amplitude = amplitude.withOutputs(logs(sizes(sampled(timing))));
    }
    // With no scaling and runs of equal length, none is extrapolated and every distrust scores the
    // same. The search will extrapolate some, so it takes a middle value.
    return new Blend(
        designs,
        curves,
        timing,
        blend.process,
        amplitude,
        blend.distrust > 0 ? blend.distrust : DISTRUSTS[1]);
  }

  /** Returns the sum over runs of the relative error of each when it is left out. */
  private double loss(Blend blend) {
    double loss = 0;
    for (int r = 0; r < designs.size(); r++) {
      Blend.Mixture mixture = blend.leftOut(r);
      double squares = 0;
      for (int j = 0; j <= TIMES; j++) {
        double time = curves.get(r).duration() * j / TIMES;
        double[] error = mixture.at(time);
        curves.get(r).addTo(error, -1, time);
        squares += Vectors.dot(error, error);
      }
      loss += Math.sqrt(squares / (TIMES + 1)) / scales[r];
    }
    return Double.isNaN(loss) ? Double.MAX_VALUE : loss;
  }
}
