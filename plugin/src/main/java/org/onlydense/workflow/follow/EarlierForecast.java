package org.onlydense.workflow.follow;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.export.ForecastPlayback;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Observation;

/** A model's forecast, to be scored on frames that came after it. */
public final class EarlierForecast {
  private final Model model;
  private final ForecastPlayback forecast;
  private final double spacing;

  public EarlierForecast(Model model) {
    this.model = model;
    forecast = ForecastPlayback.of(ModelAtPoints.of(model), 0, new double[0]);
    spacing = model.body().spacing();
  }

  public Model model() {
    return model;
  }

  /** Returns the time of the first impact up to a time, if one is still to come. */
  public Optional<Double> contact(double until) {
    return forecast.nextImpact(until).stream().boxed().findFirst();
  }

  private float[] displacement(double time) {
    return forecast.at(time).values().get(0);
  }

  /**
   * Returns, for some frames of a later part of the run, the RMS error in spacings over the
   * particles that have moved. It is infinite if some are new to the model.
   */
  public double[] misses(ParticleRun later, int[] frames) {
    Optional<IntFunction<Snapshot>> run = Observation.ofOwnRun(model, later);
    return IntStream.of(frames)
        .mapToDouble(
            frame ->
                run.map(truth -> miss(truth.apply(frame), later.times()[frame]))
                    .orElse(Double.POSITIVE_INFINITY))
        .toArray();
  }

  private double miss(Snapshot truth, double time) {
    float[] moved = Vectors.lengths(truth.values().get(0), 3);
    float[] errors =
        Vectors.lengths(Vectors.plus(displacement(time), -1, truth.values().get(0)), 3);
    // With none that moves, the run has shown nothing yet.
    return Math.sqrt(
            IntStream.range(0, moved.length)
                .filter(i -> moved[i] > 0 && !truth.absent().get(i))
                .mapToDouble(i -> (double) errors[i] * errors[i])
                .average()
                .orElse(Double.POSITIVE_INFINITY))
        / spacing;
  }
}
