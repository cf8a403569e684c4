package org.onlydense.rom.data;

import java.util.List;
import java.util.Optional;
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
  /**
   * Frames that may be read again, in any order and from several threads, as files can. A fit reads
   * these in parallel, and copies them to its scratch file only where that is faster.
   */
  public interface Rereadable extends IntFunction<Snapshot> {
    /**
     * Reads a frame, into the arrays of an earlier one if it can. That spares a large run the cost
     * of new arrays.
     *
     * @param spare an array for each field, with any values
     */
    default Snapshot read(int frame, List<float[]> spare) {
      return apply(frame);
    }

    /** Returns a reader of parts of a frame, if it seems to have all particles and allows that. */
    default Optional<Parts> parts(int frame) {
      return Optional.empty();
    }
  }

  /** Reads ranges of a frame's particles, at a cost in proportion to their length. */
  public interface Parts {
    /**
     * Fills an array for each field with some particles.
     *
     * @param ranges the start and the end of each range, ascending
     */
    void read(int[] ranges, List<float[]> into);

    /**
     * Tells whether some particles are read here as in the whole frame, provided that their values
     * are finite. A fit that reads no frame whole asks this of every particle, in their order.
     */
    default boolean confirms(int from, int to) {
      return true;
    }
  }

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
