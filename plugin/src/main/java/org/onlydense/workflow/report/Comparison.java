package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.Load;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.SimulationPlayback;
import org.onlydense.workflow.model.ModelAtPoints;

/**
 * What is measured on a run and on the model's version of the same frames, with NaN at times when a
 * quantity has no value. Loads and fragment masses are those of the last time, by side: {@code
 * simulation} or {@code model}.
 *
 * @param source what the model's last frame is: a {@code forecast}, or a {@code reconstruction} of
 *     the run's own
 */
public record Comparison(
    String source,
    boolean byMass,
    @JsonInclude(Include.NON_NULL) @Nullable Double link,
    @JsonInclude(Include.NON_NULL) @Nullable Integer minParticles,
    @JsonSerialize(converter = JsonNumbers.class) double[] times,
    @JsonSerialize(contentUsing = ToStringSerializer.class) List<Quantity> headlines,
    @JsonSerialize(contentConverter = JsonNumbers.class) Map<Quantity, double[]> simulation,
    @JsonInclude(Include.NON_EMPTY) Map<String, List<Load>> loads,
    @JsonSerialize(contentConverter = JsonNumbers.class) Map<String, double[]> fragmentMasses,
    @JsonSerialize(contentConverter = JsonNumbers.class) Map<Quantity, double[]> model) {
  /** Particles measured in all on each side, which keeps the comparison to a few seconds. */
  private static final int PARTICLES = 1_000_000;

  private static final int LEAST_TIMES = 3;
  private static final int MOST_TIMES = 21;

  /** Beyond this many, the fragment-mass curve gains nothing that the eye can see. */
  private static final int MOST_FRAGMENTS = 5000;

  /** A headline quantity that is off by more than this share of its size is pointed out. */
  static final double NOTICEABLE = 0.1;

  private static final double NEAR_ZERO = 0.01;

  /** The rest, such as each component of each body's centre, is for {@code measure} to give. */
  private static final String LISTED =
      "fragments\\..*|total\\..*\\.max|(total|plane\\d+|load\\d+)\\.(mass|momentum|kineticEnergy)";

  static Comparison of(ModelAtPoints view, Run truth, Playback model) {
    MeasureOptions options = view.model().measureOptions();
    var files = new SimulationPlayback(view.particles(), view.model().fields(), truth);
    Measurer measurer = Measurer.of(view.model(), files, options);
    int affordable = PARTICLES / view.particles().body().size();
    double[] times = measurer.times(Math.max(LEAST_TIMES, Math.min(MOST_TIMES, affordable)));
    Measurement simulated = measurer.measure(times, Progress.SILENT);
    Linking linking = simulated.linking();
    var both =
        new Comparison(
            model.at(times[times.length - 1]).predicted() ? "forecast" : "reconstruction",
            simulated.byMass(),
            linking == null ? null : (Double) linking.link(),
            linking == null ? null : (Integer) linking.minParticles(),
            times,
            simulated.quantities().headlines(),
            new LinkedHashMap<>(),
            new LinkedHashMap<>(),
            new LinkedHashMap<>(),
            new LinkedHashMap<>());
    both.add("simulation", both.simulation, simulated);
    both.add(
        "model",
        both.model,
        Measurer.of(view.model(), model, options).measure(times, Progress.SILENT));
    return both;
  }

  private void add(String side, Map<Quantity, double[]> series, Measurement found) {
    Quantities all = found.quantities();
    Consumer<Quantity> add =
        name ->
            series.put(
                name,
                IntStream.range(0, times.length)
                    .mapToDouble(
                        j ->
                            found.unknowns().reason(name, j).isPresent()
                                ? Double.NaN
                                : all.series(name)[j])
                    .toArray());
    headlines.forEach(add);
    all.values().keySet().stream().filter(name -> name.toString().matches(LISTED)).forEach(add);
    if (!found.loads().isEmpty() && found.byMass()) {
      loads.put(side, found.loads());
    }
    DoubleStream masses = found.fragments().stream().mapToDouble(Fragments.Fragment::mass);
    fragmentMasses.put(side, masses.limit(MOST_FRAGMENTS).toArray());
  }

  /** Returns a quantity of {@link #simulation} or {@link #model} at the last time, or NaN. */
  public static double last(Map<Quantity, double[]> side, Quantity name) {
    double[] series = side.get(name);
    return series == null ? Double.NaN : series[series.length - 1];
  }

  /** Returns the model's error at the last time. */
  public double error(Quantity name) {
    return last(model, name) - last(simulation, name);
  }

  /**
   * Returns that error over the simulation's value, unless this is a count or too near zero for a
   * share to mean anything.
   */
  public OptionalDouble difference(Quantity name) {
    double truth = Math.abs(last(simulation, name));
    return truth > floor(name) && !name.is(Aspect.COUNT)
        ? OptionalDouble.of(error(name) / truth)
        : OptionalDouble.empty();
  }

  /**
   * A value is near zero beside the greatest that it takes, and a speed also beside the fastest
   * particle's.
   */
  private double floor(Quantity name) {
    double fastest = last(simulation, Owner.TOTAL.its(Aspect.TOP_SPEED));
    double mass = last(simulation, Owner.TOTAL.its(Aspect.MASS));
    double motion = name.is(Aspect.SPEED) ? fastest : name.is(Aspect.MOMENTUM) ? mass * fastest : 0;
    return NEAR_ZERO
        * DoubleStream.concat(
                DoubleStream.of(motion),
                Arrays.stream(simulation.getOrDefault(name, new double[0])))
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
  }

  /** Returns the headline quantities that the model has noticeably wrong. */
  public List<Quantity> lost() {
    return headlines.stream()
        .filter(
            name ->
                Math.abs(error(name))
                    > NOTICEABLE * Math.max(Math.abs(last(simulation, name)), floor(name)))
        .toList();
  }
}
