package org.onlydense.workflow.export;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.workflow.model.Particles;

/**
 * A fixed share of some particles: chosen at random, or every n-th node of a grid.
 *
 * @param rows the chosen ones, ascending, or null for all
 * @param grid the dimensions of the chosen ones, if they are a structured grid
 */
public record Preview(double fraction, int @Nullable [] rows, int @Nullable [] grid) {
  public static Preview of(Particles particles, double fraction) {
    int[] grid = particles.grid();
    if (fraction >= 1) {
      return new Preview(fraction, null, grid);
    }
    if (grid == null) {
      return new Preview(fraction, atRandom(particles.body().size(), fraction), null);
    }
    long axes = Math.max(1, Arrays.stream(grid).filter(size -> size > 1).count());
    int step = (int) Math.min(particles.body().size(), Math.round(Math.pow(fraction, -1.0 / axes)));
    int[] rows =
        IntStream.range(0, particles.body().size())
            .filter(
                i ->
                    i % grid[0] % step == 0
                        && i / grid[0] % grid[1] % step == 0
                        && i / grid[0] / grid[1] % step == 0)
            .toArray();
    return new Preview(
        fraction, rows, Arrays.stream(grid).map(size -> (size - 1) / step + 1).toArray());
  }

  /** Selection sampling: each row is taken with the chance that leaves the count exact. */
  private static int[] atRandom(int count, double fraction) {
    var random = new Random(1);
    int[] rows = new int[(int) Math.max(1, Math.round(fraction * count))];
    int taken = 0;
    for (int i = 0; taken < rows.length; i++) {
      if (random.nextInt(count - i) < rows.length - taken) {
        rows[taken++] = i;
      }
    }
    return rows;
  }

  public DataArray thin(DataArray array) {
    return rows == null ? array : array.select(rows);
  }
}
