package org.onlydense.rom.forecast;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.forecast.walls.Horizons;
import org.onlydense.rom.replay.FieldLimits;
import org.onlydense.rom.replay.RunningMaximum;

/**
 * A forecast in which a field that never fell does not fall, and a fitted run's resting particles
 * rest.
 */
final class LimitedEvolution extends EvolutionWrapper {

  private final List<FieldLimits> limits;
  private final double start;
  private final double interval;
  private final @Nullable Supplier<List<float[]>> last;
  private final Map<Integer, RunningMaximum> maxima = new ConcurrentHashMap<>();

  LimitedEvolution(
      Evolution free,
      List<FieldLimits> limits,
      double start,
      double interval,
      @Nullable Supplier<List<float[]>> last) {
    super(free);
    this.limits = limits;
    this.start = start;
    this.interval = interval;
    this.last = last;
  }

  @Override
  public float[] values(double time, double[][] coefficients, int field) {
    FieldLimits own = limits.get(field);
    float[] values =
        own.neverFalls()
            ? maxima
                .computeIfAbsent(
                    field, f -> new RunningMaximum(this::time, step -> values(step, f)))
                .at(time)
            : free.values(time, coefficients, field);
    return last == null ? values : own.clear(values);
  }

  private double time(int step) {
    return start + new Horizons(interval).ahead(step);
  }

  private float[] values(int step, int field) {
    if (step == 0 && last != null) {
      return last.get().get(field);
    }
    return free.values(time(step), free.coefficients(new double[] {time(step)})[0], field);
  }
}
