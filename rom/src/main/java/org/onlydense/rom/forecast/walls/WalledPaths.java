package org.onlydense.rom.forecast.walls;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Recurrence;
import org.onlydense.rom.math.Vectors;

/**
 * Particles that make the moves of a forecast, less what points into a wall. Each is traced from
 * one of the {@link Horizons} to the next, so none jumps a thin wall.
 */
public final class WalledPaths {
  private final double[] reference;
  private final int[] moving;
  private final Walls.Slider[] sliders;
  private final Horizons horizons;
  private final DoubleFunction<float[]> free;

  /** The displacement, and then what the walls have added to the free one. */
  private final Recurrence steps;

  /** Takes the free displacement at any time ahead, in arrays that it does not change. */
  public WalledPaths(
      Walls walls, Body body, BitSet movers, Horizons horizons, DoubleFunction<float[]> free) {
    reference = body.positions();
    moving = movers.stream().toArray();
    this.horizons = horizons;
    this.free = free;
    float[] start = free.apply(0);
    sliders = new Walls.Slider[moving.length];
    Arrays.parallelSetAll(sliders, m -> walls.slider(position(start, moving[m])));
    steps =
        new Recurrence(
            () -> Arrays.copyOf(start, 2 * start.length),
            (step, before) -> follow(before, free.apply(horizons.ahead(step)), null));
  }

  private double[] position(float[] displacement, int i) {
    return Vectors.plus(Touches.point(reference, i), 1, Touches.point(displacement, i));
  }

  /**
   * Returns the displacement at a time ahead, and takes from a free velocity, if one is given, what
   * points into the walls.
   */
  public synchronized float[] at(double ahead, float @Nullable [] velocity) {
    return Arrays.copyOf(state(ahead, velocity), reference.length);
  }

  /** Returns how far the walls have put each particle from its free path. */
  public synchronized float[] deflection(double ahead) {
    return Vectors.lengths(
        Arrays.copyOfRange(state(ahead, null), reference.length, 2 * reference.length), 3);
  }

  private float[] state(double ahead, float @Nullable [] velocity) {
    return ahead <= 0
        ? steps.at(0)
        : follow(steps.at(horizons.before(ahead)), free.apply(ahead), velocity);
  }

  private float[] follow(float[] before, float[] wanted, float @Nullable [] velocity) {
    int size = reference.length;
    float[] after = before.clone();
    IntStream.range(0, size).forEach(at -> after[at] = wanted[at] + before[size + at]);
    IntStream.range(0, moving.length)
        .parallel()
        .forEach(
            m -> {
              int i = moving[m];
              Walls.Slider slider = sliders[m];
              slider.place(position(before, i));
              double[] target = position(after, i);
              if (slider.toward(target[0], target[1], target[2])) {
                double[] rate = velocity == null ? new double[3] : Touches.point(velocity, i);
                slider.stop(rate);
                for (int c = 0; c < 3; c++) {
                  after[3 * i + c] = (float) (slider.x[c] - reference[3 * i + c]);
                  after[size + 3 * i + c] = after[3 * i + c] - wanted[3 * i + c];
                  if (velocity != null) {
                    velocity[3 * i + c] = (float) rate[c];
                  }
                }
              }
            });
    return after;
  }
}
