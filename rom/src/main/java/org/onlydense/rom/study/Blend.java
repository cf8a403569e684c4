package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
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
  private final double firstEnd;
  private final double lastEnd;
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
    firstEnd = Arrays.stream(ends).min().orElseThrow();
    lastEnd = Arrays.stream(ends).max().orElseThrow();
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

  Mixture design(DesignPoint design) {
    return new Mixture(
        design,
        known -> known.weights(design.coordinates()),
        size(known -> known.mean(design.coordinates())),
        process.unitVariance(design.coordinates()));
  }

  Mixture design(DesignPoint design, Regime regime) {
    double[] point = design.coordinates();
    double size =
        size(
            known ->
                Vectors.combine(
                    regime.weights(known, known.weights(point), run -> 1),
                    IntStream.range(0, known.runs())
                        .mapToObj(known::outputs)
                        .toArray(double[][]::new)));
    // A displacement's speed scales with the pace too.
    IntToDoubleFunction scales =
        run ->
            size
                / sizes[run]
                * (curves.get(run).ballistic() ? timing.pace(design) / paces[run] : 1);
    return new Mixture(
        design,
        known -> regime.weights(known, known.weights(point), scales),
        size,
        process.unitVariance(point));
  }

  Mixture leftOut(int run) {
    return new Mixture(
        designs.get(run),
        known -> known.leftOutWeights(run),
        size(known -> known.leftOutMean(run)),
        process.leftOutUnitVariance(run));
  }

  /**
   * Returns the process at a knot. Runs that have ended count for less, but as many of the longest
   * as a linear trend needs always count in full.
   */
  private GaussianProcess atKnot(int knot) {
    double time = firstEnd + (lastEnd - firstEnd) * knot / KNOTS;
    double[] beyond =
        IntStream.range(0, ends.length)
            .mapToDouble(r -> Math.max(0, time - ends[r]) / paces[r] / curves.get(r).duration())
            .toArray();
    double trusted =
        Arrays.stream(beyond).sorted().toArray()[Math.min(ends.length - 1, designs.get(0).size())];
    return process.withNoise(
        Arrays.stream(beyond).map(b -> Math.pow(distrust * Math.max(0, b - trusted), 2)).toArray());
  }

  /** The blend for one design. */
  final class Mixture {
    final double size;
    final double variance;
    private final double pace;
    private final double delay;
    private final Function<GaussianProcess, double[]> weigh;
    private final double[] early;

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
      if (distrust == 0 || time <= firstEnd || lastEnd - firstEnd < 1e-6 * lastEnd) {
        return early;
      }
      double place = Math.min(KNOTS, KNOTS * (time - firstEnd) / (lastEnd - firstEnd));
      int knot = Math.min(KNOTS - 1, (int) place);
      double[] before = weigh.apply(late.computeIfAbsent(knot, Blend.this::atKnot));
      double[] after = weigh.apply(late.computeIfAbsent(knot + 1, Blend.this::atKnot));
      return Vectors.plus(before, place - knot, Vectors.plus(after, -1, before));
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
