package org.onlydense.rom.snapshots;

import java.util.Arrays;
import org.onlydense.rom.math.Vectors;

/**
 * Sums and bounds of a field's components in single precision, by loops that Java turns into vector
 * instructions. That takes a third of the time of sums in double precision. One thread uses it.
 */
final class LaneSums {
  /** Particles in a row of lanes, so that all the arrays fit the first cache. */
  private static final int ROW = 256;

  /** The most particles at a time. A lane's sum then has about six digits right. */
  static final int MOST = 128 * ROW;

  final double[] sums;
  final float[] lows;
  final float[] highs;
  double squares;

  private final int width;
  private final float[] row;
  private final float[] origin;
  private final float[] sum;
  private final float[] square;
  private final float[] low;
  private final float[] high;

  LaneSums(int components) {
    width = components;
    sums = new double[width];
    lows = new float[width];
    highs = new float[width];
    row = new float[ROW * width];
    origin = row.clone();
    sum = row.clone();
    square = row.clone();
    low = row.clone();
    high = row.clone();
  }

  /**
   * Measures the values from {@code from} up to {@code to}, from the first particle among them.
   * Returns false if single precision cannot give their variance to four digits.
   */
  boolean measure(float[] values, int from, int to) {
    System.arraycopy(values, from, origin, 0, width);
    for (int done = width; done < origin.length; done *= 2) {
      System.arraycopy(origin, 0, origin, done, done);
    }
    Arrays.fill(sum, 0);
    Arrays.fill(square, 0);
    System.arraycopy(origin, 0, low, 0, low.length);
    System.arraycopy(origin, 0, high, 0, high.length);
    for (int at = from; at < to; at += row.length) {
      int count = Math.min(row.length, to - at);
      System.arraycopy(values, at, row, 0, count);
      System.arraycopy(origin, count, row, count, row.length - count);
      add(row, origin, sum, square);
      bound(row, low, high);
    }
    fold();
    double shift = Vectors.dot(sums, sums) * width / (to - from);
    return Arrays.equals(lows, highs)
        || (squares > 1e-25 && squares < 1e35 && shift < 0.99 * squares);
  }

  private static void add(float[] row, float[] origin, float[] sum, float[] square) {
    for (int i = 0; i < row.length; i++) {
      float x = row[i] - origin[i];
      sum[i] += x;
      square[i] += x * x;
    }
  }

  private static void bound(float[] row, float[] low, float[] high) {
    for (int i = 0; i < row.length; i++) {
      low[i] = Math.min(low[i], row[i]);
      high[i] = Math.max(high[i], row[i]);
    }
  }

  private void fold() {
    squares = 0;
    for (int c = 0; c < width; c++) {
      double total = 0;
      double second = 0;
      lows[c] = low[c];
      highs[c] = high[c];
      for (int i = c; i < row.length; i += width) {
        total += sum[i];
        second += square[i];
        if (low[i] < lows[c]) {
          lows[c] = low[i];
        }
        if (high[i] > highs[c]) {
          highs[c] = high[i];
        }
      }
      sums[c] = total;
      squares += second;
    }
  }
}
