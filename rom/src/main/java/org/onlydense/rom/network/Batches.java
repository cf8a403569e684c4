package org.onlydense.rom.network;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.onlydense.rom.data.Body;

/**
 * What training looks at: a sample that stays on the device, from which the graph draws each step's
 * batch. A sample that is too large to stay comes in pages, which take turns.
 */
public interface Batches {
  /** Returns how many particles a step draws from each range of its {@link Window}. */
  int size();

  /** Returns how many ranges a window has. */
  default int ranges() {
    return 1;
  }

  /** Returns how many values a component of a particle has as targets: snapshots, or modes. */
  int columns();

  /** Returns how many steps draw from one page. */
  default int stepsPerPage() {
    return Integer.MAX_VALUE;
  }

  /** Returns a page, counted from 0 without end. */
  Page page(int number);

  /** Returns a block of targets from its leading columns; the others are zero. */
  static float[] rows(List<float[]> leading, int columns) {
    float[] rows = new float[leading.get(0).length * columns];
    // In strips, so that the rows stay in the processor's cache while their columns are filled.
    for (int first = 0; first < leading.get(0).length; first += 256) {
      for (int k = 0; k < leading.size(); k++) {
        float[] column = leading.get(k);
        for (int row = first; row < Math.min(first + 256, column.length); row++) {
          rows[row * columns + k] = column[row];
        }
      }
    }
    return rows;
  }

  /**
   * Particles, and the values that the basis should be able to express there.
   *
   * @param points the particles, among those of the body
   * @param odds how likely each is to be drawn, on any scale
   * @param weights a factor for the errors of each
   * @param targets blocks of rows, which are read one at a time; a row holds a particle's values by
   *     component and then by column
   * @param rows how many rows those blocks have in all
   * @param windows chooses where a step draws
   */
  record Page(
      Body body,
      int[] points,
      double[] odds,
      float[] weights,
      List<Supplier<float[]>> targets,
      int rows,
      Function<SplittableRandom, Window> windows) {

    /** Returns a page with one row for each particle, where every step draws from all of them. */
    public static Page of(
        Body body, int[] points, double[] odds, float[] weights, List<Supplier<float[]>> targets) {
      var all = new Window(0, 0, points.length);
      return new Page(body, points, odds, weights, targets, points.length, random -> all);
    }
  }

  /**
   * Where one step draws.
   *
   * @param shift the page's particle j has its targets in row j + shift
   * @param cuts the ends of consecutive ranges of the page's particles; past the last particle they
   *     count on from the first
   */
  record Window(int shift, int... cuts) {}
}
