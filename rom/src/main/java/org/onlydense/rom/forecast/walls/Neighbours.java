package org.onlydense.rom.forecast.walls;

import java.util.Arrays;

/** The pairs of points that lie within a distance, found anew by hashing cells of that side. */
final class Neighbours {
  private final int[] heads;
  private final int[] next;
  private final int[] cells;

  /** The two points of each pair, in turn. */
  int[] pairs = new int[1024];

  int count;

  Neighbours(int points) {
    heads = new int[4 * Integer.highestOneBit(points + 1)];
    next = new int[points];
    cells = new int[3 * points];
  }

  void find(double[] x, double distance) {
    Arrays.fill(heads, -1);
    count = 0;
    int[] reach = new int[3];
    for (int at = 0; at < x.length; at++) {
      cells[at] = (int) Math.floor(x[at] / distance);
      reach[at % 3] |= cells[at] == cells[at % 3] ? 0 : 1;
    }
    for (int i = 0; i < next.length; i++) {
      for (int a = cells[3 * i] - reach[0], da = 0; da <= 2 * reach[0]; a++, da++) {
        for (int b = cells[3 * i + 1] - reach[1], db = 0; db <= 2 * reach[1]; b++, db++) {
          for (int c = cells[3 * i + 2] - reach[2], dc = 0; dc <= 2 * reach[2]; c++, dc++) {
            for (int j = heads[slot(a, b, c)]; j >= 0; j = next[j]) {
              if (cells[3 * j] == a && cells[3 * j + 1] == b && cells[3 * j + 2] == c) {
                offer(x, i, j, distance);
              }
            }
          }
        }
      }
      int own = slot(cells[3 * i], cells[3 * i + 1], cells[3 * i + 2]);
      next[i] = heads[own];
      heads[own] = i;
    }
  }

  private int slot(int a, int b, int c) {
    return (a * 73_856_093 + b * 19_349_663 + c * 83_492_791) & (heads.length - 1);
  }

  private void offer(double[] x, int i, int j, double distance) {
    double dx = x[3 * i] - x[3 * j];
    double dy = x[3 * i + 1] - x[3 * j + 1];
    double dz = x[3 * i + 2] - x[3 * j + 2];
    if (dx * dx + dy * dy + dz * dz < distance * distance) {
      pairs = 2 * count == pairs.length ? Arrays.copyOf(pairs, 4 * count) : pairs;
      pairs[2 * count] = i;
      pairs[2 * count++ + 1] = j;
    }
  }
}
