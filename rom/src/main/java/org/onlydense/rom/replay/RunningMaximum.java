package org.onlydense.rom.replay;

import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.onlydense.rom.math.Recurrence;

/**
 * The greatest value that each point has had by a time, which keeps a field from falling. It is
 * linear between frames.
 */
public final class RunningMaximum {
  private final IntToDoubleFunction times;
  private final Recurrence maxima;

  /**
   * Takes the ascending time of each frame, and its values in a new array: minus infinity for a
   * point that is absent.
   */
  public RunningMaximum(IntToDoubleFunction times, IntFunction<float[]> frames) {
    this.times = times;
    maxima =
        new Recurrence(
            () -> frames.apply(0),
            (frame, before) -> {
              float[] most = frames.apply(frame);
              for (int at = 0; at < most.length; at++) {
                most[at] = Math.max(most[at], before[at]);
              }
              return most;
            });
  }

  /** Returns the values in a new array. */
  public float[] at(double time) {
    return maxima.at(times, time);
  }
}
