package org.onlydense.io.state;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleState;
import org.onlydense.io.series.Series;

/**
 * Some of a frame's particles, for judging motion between frames.
 *
 * @param slots the particles, in runs of consecutive ones, which tend to be neighbours in space
 * @param x their positions, NaN where absent
 * @param v their velocities, if read
 */
public record Tracers(int frame, int[] slots, double[] x, float @Nullable [] v) {
  private static final int RUNS = 64;
  private static final int RUN_LENGTH = 128;
  public static final int MOST = RUNS * RUN_LENGTH;

  /** Returns the tracers among so many particles. */
  public static int[] choose(int size) {
    return IntStream.range(0, Math.min(size, MOST))
        .map(
            i ->
                size <= MOST
                    ? i
                    : i / RUN_LENGTH * ((size - RUN_LENGTH) / (RUNS - 1)) + i % RUN_LENGTH)
        .toArray();
  }

  public static Tracers read(Series series, int frame, StateReader reader) {
    return of(frame, reader.motion(series, frame), reader, choose(reader.size()));
  }

  public static Tracers of(int frame, ParticleState state, StateReader reader, int[] slots) {
    float[] velocity = state.fields().get(reader.roles().velocityName());
    float[] displacement = new float[3 * slots.length];
    float[] v = velocity == null ? null : new float[3 * slots.length];
    for (int i = 0; i < slots.length; i++) {
      boolean absent = state.absent().get(slots[i]);
      for (int a = 0; a < 3; a++) {
        displacement[3 * i + a] = absent ? Float.NaN : state.displacement()[3 * slots[i] + a];
      }
      if (v != null) {
        System.arraycopy(velocity, 3 * slots[i], v, 3 * i, 3);
      }
    }
    return of(frame, slots, reader.reference(), displacement, v);
  }

  /** Takes the displacements and the velocities of the tracers alone. */
  public static Tracers of(
      int frame, int[] slots, double[] reference, float[] displacement, float @Nullable [] v) {
    double[] x = new double[3 * slots.length];
    Arrays.setAll(x, at -> reference[3 * slots[at / 3] + at % 3] + displacement[at]);
    return new Tracers(frame, slots, x, v);
  }

  /** Returns the first frames of pairs of neighbours, at even distances through a run. */
  public static int[] pairs(int start, int frames, int count) {
    return IntStream.range(0, frames - start < 2 ? 0 : count)
        .map(i -> start + (int) ((long) i * (frames - start - 2) / (count - 1)))
        .distinct()
        .toArray();
  }
}
