package org.onlydense.workflow.study;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/**
 * How a run's energy and its fastest particle develop, in some of its frames. Without a velocity,
 * its first field stands in.
 *
 * @param present the share of its particles that each frame has
 */
record Vitals(int[] frames, double[] energies, double[] peaks, double[] present) {
  /**
   * This many particles are read in all, unless the frames are fewer than {@link #LEAST_FRAMES}.
   */
  private static final int PARTICLES = 200_000;

  private static final int LEAST_FRAMES = 4;

  /** Reads evenly spaced frames, the first and the last among them. */
  static Vitals sample(Run run, Body body, int field) {
    return of(
        run,
        body,
        field,
        Vectors.evenly(run.times().length, Math.max(LEAST_FRAMES, PARTICLES / body.size())));
  }

  static Vitals of(Run run, Body body, int field, int[] frames) {
    var vitals =
        new Vitals(
            frames,
            new double[frames.length],
            new double[frames.length],
            new double[frames.length]);
    for (int j = 0; j < frames.length; j++) {
      Snapshot frame = run.frames().apply(frames[j]);
      float[] speeds = speeds(frame, body, field);
      for (int i = 0; i < speeds.length; i++) {
        vitals.energies[j] += body.mass(i) * speeds[i] * speeds[i];
        vitals.peaks[j] = Math.max(vitals.peaks[j], speeds[i]);
      }
      vitals.present[j] = 1 - frame.absent().cardinality() / (double) speeds.length;
    }
    return vitals;
  }

  /** Returns the length of a field at each particle, and 0 at those that are absent. */
  static float[] speeds(Snapshot frame, Body body, int field) {
    float[] values = frame.values().get(field);
    return Vectors.clear(Vectors.lengths(values, values.length / body.size()), 1, frame.absent());
  }

  /** Returns a value over the greatest up to half as long into the run; 1 if that is 0. */
  double growth(double[] series, int j) {
    double before =
        IntStream.rangeClosed(0, j)
            .filter(k -> 2 * frames[k] <= frames[j])
            .mapToDouble(k -> series[k])
            .max()
            .orElse(0);
    return before > 0 ? series[j] / before : 1;
  }

  double growth(double[] series) {
    return IntStream.range(0, frames.length)
        .mapToDouble(j -> growth(series, j))
        .max()
        .orElseThrow();
  }

  double greatestEnergy() {
    return Arrays.stream(energies).max().orElseThrow();
  }

  double lastPresent() {
    return present[present.length - 1];
  }
}
