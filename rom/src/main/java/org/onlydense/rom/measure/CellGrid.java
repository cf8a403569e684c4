package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Points sorted into cubic cells, by z, then y, then x. Only occupied cells exist, so the cost is
 * O(n) however far the points have scattered.
 */
final class CellGrid {
  /**
   * How many cells from the middle of the cloud a point may lie, so that indices and their
   * neighbours fit an int. Single precision cannot tell neighbours apart even at a tenth of this.
   */
  private static final int FARTHEST = 1 << 29;

  private static final int DIGIT_BITS = 16;

  /** The points' indices in cell order. Absent, NaN and too distant points are not among them. */
  final int[] points;

  /** The coordinates of {@link #points}, so that neighbours lie together in memory. */
  final double[] xyz;

  /** Where each cell starts in {@link #points}, and then their number. */
  final int[] starts;

  /** Each cell's x index. */
  final int[] columns;

  /** The z and y index of each row of cells, as one number that ascends. */
  final long[] rows;

  /** Each row's first cell, and then the number of cells. */
  final int[] firstCells;

  final int cells;

  CellGrid(double[] positions, BitSet absent, double side) {
    int[][] index = new int[3][positions.length / 3];
    int[] order = locate(positions, absent, side, index);
    for (int[] axis : index) {
      order = sorted(order, axis);
    }
    points = order;
    xyz = new double[3 * order.length];
    starts = new int[order.length + 1];
    columns = new int[order.length];
    LongStream.Builder keys = LongStream.builder();
    IntStream.Builder firsts = IntStream.builder();
    long before = Long.MIN_VALUE;
    int count = 0;
    for (int slot = 0; slot < order.length; slot++) {
      int point = order[slot];
      for (int axis = 0; axis < 3; axis++) {
        xyz[3 * slot + axis] = positions[3 * point + axis];
      }
      long row = row(index[1][point], index[2][point]);
      if (row != before) {
        keys.add(row);
        firsts.add(count);
      }
      if (row != before || index[0][point] != columns[count - 1]) {
        before = row;
        columns[count] = index[0][point];
        starts[count++] = slot;
      }
    }
    starts[count] = order.length;
    cells = count;
    rows = keys.build().toArray();
    firstCells = firsts.add(count).build().toArray();
  }

  /** Returns the number of a row. It is linear, so it also gives the step between two rows. */
  static long row(int y, int z) {
    return ((long) z << Integer.SIZE) + y;
  }

  /** Fills in each point's cell indices, and returns the points that have some. */
  private static int[] locate(double[] positions, BitSet absent, double side, int[][] index) {
    double[] middle = middle(positions, absent);
    int[] located = new int[positions.length / 3];
    int count = 0;
    for (int point = 0; point < located.length; point++) {
      boolean inside = !absent.get(point);
      for (int axis = 0; axis < 3; axis++) {
        double cell = Math.floor((positions[3 * point + axis] - middle[axis]) / side);
        inside &= Math.abs(cell) < FARTHEST;
        index[axis][point] = (int) cell;
      }
      if (inside) {
        located[count++] = point;
      }
    }
    return Arrays.copyOf(located, count);
  }

  /** Returns the median of about a hundred points, which a runaway does not move. */
  private static double[] middle(double[] positions, BitSet absent) {
    int size = positions.length / 3;
    int stride = 1 + (size - absent.cardinality()) / 100;
    double[] middle = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      var sample = DoubleStream.builder();
      for (int i = absent.nextClearBit(0); i < size; i = absent.nextClearBit(i + stride)) {
        sample.add(positions[3 * i + axis]);
      }
      double[] values = sample.build().filter(Double::isFinite).sorted().toArray();
      middle[axis] = values.length == 0 ? 0 : values[values.length / 2];
    }
    return middle;
  }

  /** A stable radix sort of points by their keys. */
  private static int[] sorted(int[] points, int[] keys) {
    int least = FARTHEST;
    int most = -FARTHEST;
    for (int point : points) {
      least = Math.min(least, keys[point]);
      most = Math.max(most, keys[point]);
    }
    int mask = (1 << DIGIT_BITS) - 1;
    int[] order = points;
    for (int shift = 0; shift < Integer.SIZE && (most - least) >> shift > 0; shift += DIGIT_BITS) {
      int[] next = new int[Math.min(mask, (most - least) >> shift) + 2];
      for (int point : points) {
        next[(((keys[point] - least) >> shift) & mask) + 1]++;
      }
      for (int digit = 1; digit < next.length; digit++) {
        next[digit] += next[digit - 1];
      }
      int[] moved = new int[order.length];
      for (int point : order) {
        moved[next[((keys[point] - least) >> shift) & mask]++] = point;
      }
      order = moved;
    }
    return order;
  }
}
