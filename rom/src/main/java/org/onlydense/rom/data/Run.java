package org.onlydense.rom.data;

import java.util.function.IntFunction;

/**
 * One simulation, read a frame at a time.
 *
 * @param name what messages call it
 * @param times strictly increasing, in the run's own unit
 * @param parameters the values of a study's parameters, or none
 * @param frames reads a frame by its index
 */
public record Run(String name, double[] times, double[] parameters, IntFunction<Snapshot> frames) {
  public Run {
    for (int j = 0; j < times.length; j++) {
      if (!Double.isFinite(times[j]) || (j > 0 && times[j] <= times[j - 1])) {
        throw new DataException(name + ": time does not increase at frame " + j);
      }
    }
  }

  public static Run of(String name, double[] times, IntFunction<Snapshot> frames) {
    return new Run(name, times, new double[0], frames);
  }
}
