package org.onlydense.workflow.measure;

import java.util.List;
import java.util.Map;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.workflow.model.InputRoles;

/** Measures the runs of a fit, for the model to keep. */
public final class RunMeasurer {
  public static final String STAGE = "Measuring the runs";

  /** Each run of a study is measured on about this many particles in all, or one second's worth. */
  private static final int PARTICLES = 2_000_000;

  private static final int LEAST_TIMES = 5;
  private static final int MOST_TIMES = 256;

  /** What measuring takes of the heap. */
  private static final int PARTICLE_BYTES = 250;

  /** A fit of more may not have that to spare. */
  private static final int MOST_PARTICLES = 4_000_000;

  private static final int MOST_LANES = 4;

  private RunMeasurer() {}

  /** Tells whether there is memory to measure so many particles during a fit. */
  public static boolean fitsBeside(int particles, MeasureOptions options) {
    return fits(particles, options, 8) && particles <= MOST_PARTICLES;
  }

  /** Returns how many runs of so many particles may be worked on at once. */
  public static int lanes(int particles, MeasureOptions options) {
    return fits(particles, options, 4 * MOST_LANES)
        ? Math.min(MOST_LANES, Runtime.getRuntime().availableProcessors())
        : 1;
  }

  /** Tells whether measuring takes at most one of so many shares of the heap. */
  static boolean fits(int particles, MeasureOptions options, int shares) {
    return ((long) PARTICLE_BYTES * particles) << options.symmetry().size()
        <= Runtime.getRuntime().maxMemory() / shares;
  }

  /** Reads only the modelled fields, since another may not be readable. */
  public static Measurer of(ParticleRun run, List<Field> modelled, MeasureOptions options) {
    List<String> fields =
        modelled.stream().map(Field::name).filter(run.fields()::containsKey).toList();
    return new Measurer(SimulationPlayback.of(run, fields), InputRoles.of(run), options);
  }

  /** Measures the last frame of a run that is fitted alone. */
  public static MeasuredRuns last(ParticleRun run, List<Field> fields, MeasureOptions options) {
    double[] end = {run.times()[run.frames() - 1]};
    // Planes would take a pass over every frame, and a study measures them on the model.
    Quantities last =
        run.particles() <= MOST_PARTICLES >> options.symmetry().size()
            ? of(run, fields, options.withPlanes(List.of()))
                .measure(end, Progress.SILENT)
                .quantities()
            : new Quantities(end, Map.of());
    return MeasuredRuns.of(options, List.of(last), List.of());
  }

  /** Measures a run of a study at some of the times of its sound frames. */
  public static Measurement throughTime(Measurer measurer, int particles, double[] times) {
    int count = Math.max(LEAST_TIMES, Math.min(MOST_TIMES, PARTICLES / particles));
    return measurer.measure(Measurer.evenly(times, count), Progress.SILENT);
  }

  /** Puts into a reduced run's quantities the last frame's true values, wherever it has them. */
  public static void putTruth(
      Quantities found, MeasuredRuns own, MeasureOptions options, boolean renumbered) {
    Quantities truth = own.comparable(0, options, found, renumbered);
    if (truth.end() == found.end()) {
      truth
          .values()
          .keySet()
          .forEach(
              quantity -> found.series(quantity)[found.times().length - 1] = truth.last(quantity));
    }
  }
}
