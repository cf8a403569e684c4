package org.onlydense.rom.study;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * Predicts one field of one part as a weighted sum of the runs' coefficients, each scaled in time
 * and in amplitude. The weights are those of a Gaussian process on the parameters.
 */
final class Blend {
  /** Scaled times, between the first and the last run's end, at which weights are worked out. */
  private static final int KNOTS = 8;

  /** A run that is cut short loses its weight over this last share of its length. */
  private static final double FADE = 0.4;

  /** The noise of a run that has no weight, at unit scale. */
  private static final double IGNORED = 1e9;

  final TimeScaling timing;
  final GaussianProcess process;

  /** Of the logarithm of the field's size, or null to blend the runs as they are. */
  final @Nullable GaussianProcess amplitude;

  /**
   * How fast a run loses weight after its end: its noise, once it is extrapolated by its own
   * length.
   */
  final double distrust;

  private final List<DesignPoint> designs;
  private final List<Curve> curves;
  private final double[] paces;
  private final double[] delays;
  private final double[] sizes;
  private final double[] ends;

  /** The scaled times between which weights change linearly; none if they never do. */
  private final double[] knots;

  private final Map<Integer, GaussianProcess> late = new ConcurrentHashMap<>();

  Blend(
      List<DesignPoint> designs,
      List<Curve> curves,
      TimeScaling timing,
      GaussianProcess process,
      @Nullable GaussianProcess amplitude,
      double distrust) {
    this.designs = designs;
    this.curves = curves;
    this.timing = timing;
    this.process = process;
    this.amplitude = amplitude;
    this.distrust = distrust;
    paces = designs.stream().mapToDouble(timing::pace).toArray();
    delays = designs.stream().mapToDouble(timing::delay).toArray();
    sizes =
        IntStream.range(0, designs.size())
            .mapToDouble(r -> size(known -> known.outputs(r)))
            .toArray();
    ends =
        IntStream.range(0, designs.size())
            .mapToDouble(r -> (curves.get(r).duration() - delays[r]) * paces[r])
            .toArray();
    knots = knots();
  }

  private double[] knots() {
    DoubleSummaryStatistics whole =
        IntStream.range(0, ends.length)
            .filter(r -> !curves.get(r).cutShort())
            .mapToDouble(r -> ends[r])
            .summaryStatistics();
    double span = whole.getMax() - whole.getMin();
    return DoubleStream.concat(
            IntStream.rangeClosed(0, distrust == 0 || span < 1e-6 * whole.getMax() ? -1 : KNOTS)
                .mapToDouble(knot -> whole.getMin() + span * knot / KNOTS),
            IntStream.range(0, ends.length)
                .filter(r -> curves.get(r).cutShort())
                .boxed()
                .flatMapToDouble(
                    r ->
                        DoubleStream.of(
                            ends[r] - FADE * paces[r] * curves.get(r).duration(), ends[r])))
        .sorted()
        .distinct()
        .toArray();
  }

  static Blend read(Section section, List<DesignPoint> designs, List<Curve> curves) {
    return new Blend(
        designs,
        curves,
        TimeScaling.steady(designs)
            .with(section.get("exponents", double[].class), section.get("delays", double[].class)),
        GaussianProcess.read(section.section("process"), designs),
        section.has("amplitude")
            ? GaussianProcess.read(section.section("amplitude"), designs)
            : null,
        section.number("distrust"));
  }

  void write(Section section) {
    section
        .put("exponents", timing.exponents())
        .put("delays", timing.delays())
        .put("distrust", distrust);
    process.write(section.add("process"));
    if (amplitude != null) {
      amplitude.write(section.add("amplitude"));
    }
  }

  /** Returns this blend of other coefficients of the same runs. */
  Blend of(List<Curve> others) {
    return new Blend(designs, others, timing, process, amplitude, distrust);
  }

  private double size(Function<GaussianProcess, double[]> query) {
    return amplitude == null ? 1 : Math.exp(query.apply(amplitude)[0]);
  }

  Mixture mix(Target target) {
    DesignPoint design = target.design();
    double size = size(target::meanOfSide);
    // A displacement's speed scales with the pace too.
    IntToDoubleFunction scales =
        run ->
            size
                / sizes[run]
                * (curves.get(run).ballistic() ? timing.pace(design) / paces[run] : 1);
    return new Mixture(
        design, known -> target.weights(known, scales), size, target.unitVariance(process));
  }

  Mixture leftOut(int run) {
    return mix(new Target(designs.get(run), run, null));
  }

  /**
   * Returns the process at a knot. Runs that have ended count for less, but as many of the longest
   * as a linear trend needs always count in full.
   */
  private GaussianProcess atKnot(int knot) {
    double time = knots[knot];
    double[] beyond =
        IntStream.range(0, ends.length)
            .mapToDouble(r -> Math.max(0, time - ends[r]) / paces[r] / curves.get(r).duration())
            .toArray();
    double[] whole =
        IntStream.range(0, ends.length)
            .filter(r -> !curves.get(r).cutShort())
            .mapToDouble(r -> beyond[r])
            .sorted()
            .toArray();
    double trusted = whole[Math.min(whole.length - 1, designs.get(0).size())];
    return process.withNoise(
        IntStream.range(0, ends.length)
            .mapToDouble(
                r ->
                    curves.get(r).cutShort() && time >= ends[r]
                        ? IGNORED
                        : Math.pow(distrust * Math.max(0, beyond[r] - trusted), 2))
            .toArray());
  }

  /** The blend for one design. */
  final class Mixture {
    final double size;
    final double variance;
    private final double pace;
    private final double delay;
    private final Function<GaussianProcess, double[]> weigh;
    private final double[] early;
    private final Map<Integer, double[]> atKnots = new ConcurrentHashMap<>();

    private Mixture(
        DesignPoint design,
        Function<GaussianProcess, double[]> weigh,
        double size,
        double variance) {
      this.pace = timing.pace(design);
      this.delay = timing.delay(design);
      this.weigh = weigh;
      this.early = weigh.apply(process);
      this.size = size;
      this.variance = variance;
    }

    /** Returns the time in a run that matches a time of the design. */
    double timeIn(int run, double elapsed) {
      return (elapsed - delay) * pace / paces[run] + delays[run];
    }

    double[] weights(double elapsed) {
      double time = (elapsed - delay) * pace;
      if (knots.length == 0 || time <= knots[0]) {
        return early;
      }
      int knot = Math.min(knots.length - 2, Vectors.floorIndex(knots, time));
      double share = Math.min(1, (time - knots[knot]) / (knots[knot + 1] - knots[knot]));
      double[] before = weightsAt(knot);
      return Vectors.plus(before, share, Vectors.plus(weightsAt(knot + 1), -1, before));
    }

    private double[] weightsAt(int knot) {
      return atKnots.computeIfAbsent(
          knot, key -> weigh.apply(late.computeIfAbsent(key, Blend.this::atKnot)));
    }

    double[] at(double elapsed) {
      double[] weights = weights(elapsed);
      double[] sum = new double[curves.get(0).width()];
      for (int r = 0; r < weights.length; r++) {
        curves.get(r).addTo(sum, weights[r] * size / sizes[r], timeIn(r, elapsed));
      }
      return sum;
    }
  }
}
