package org.onlydense.rom.snapshots;

import java.util.HashMap;
import java.util.Map;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;

/** The statistics of a field in one frame, gathered from particles that are all there. */
final class RunningStatistics {
  private static final ThreadLocal<Map<Integer, LaneSums>> LANES =
      ThreadLocal.withInitial(HashMap::new);

  /** Measuring from a typical value keeps a large mean from cancelling the variance. */
  private final double[] origin;

  private final double[] sums;
  private final float[] lows;
  private final float[] highs;
  private double squares;
  private long count;

  RunningStatistics(int components) {
    origin = new double[components];
    sums = new double[components];
    lows = new float[components];
    highs = new float[components];
  }

  RunningStatistics add(float[] values) {
    add(values, 0, values.length);
    return this;
  }

  /** Does the same faster, with moments that are right to four digits or more. */
  RunningStatistics addRoughly(float[] values) {
    int width = origin.length;
    LaneSums lanes = LANES.get().computeIfAbsent(width, LaneSums::new);
    for (int from = 0; from < values.length; from += width * LaneSums.MOST) {
      int to = Math.min(values.length, from + width * LaneSums.MOST);
      if (!lanes.measure(values, from, to)) {
        add(values, from, to);
        continue;
      }
      begin(values);
      int points = (to - from) / width;
      squares += lanes.squares;
      for (int c = 0; c < width; c++) {
        double shift = values[from + c] - origin[c];
        squares += shift * (2 * lanes.sums[c] + points * shift);
        sums[c] += lanes.sums[c] + points * shift;
        widen(c, lanes.lows[c]);
        widen(c, lanes.highs[c]);
      }
      count += points;
    }
    return this;
  }

  private void begin(float[] values) {
    for (int c = 0; c < origin.length && count == 0; c++) {
      origin[c] = values[c];
      lows[c] = values[c];
      highs[c] = values[c];
    }
  }

  private void add(float[] values, int from, int to) {
    begin(values);
    if (origin.length == 3) {
      addVectors(values, from, to);
    } else {
      for (int c = 0; c < origin.length; c++) {
        addComponent(values, from, to, c);
      }
    }
    count += (to - from) / origin.length;
  }

  private void addComponent(float[] values, int from, int to, int c) {
    double sum = 0;
    double square = 0;
    for (int i = from + c; i < to; i += origin.length) {
      double x = values[i] - origin[c];
      sum += x;
      square += x * x;
      if (values[i] < lows[c] || values[i] > highs[c]) {
        widen(c, values[i]);
      }
    }
    sums[c] += sum;
    squares += square;
  }

  /** The common case in one pass, with independent sums that the processor can overlap. */
  private void addVectors(float[] values, int from, int to) {
    double x0 = origin[0];
    double y0 = origin[1];
    double z0 = origin[2];
    double sumX = 0;
    double sumY = 0;
    double sumZ = 0;
    double square = 0;
    for (int i = from; i < to - 2; i += 3) {
      float a = values[i];
      float b = values[i + 1];
      float c = values[i + 2];
      double x = a - x0;
      double y = b - y0;
      double z = c - z0;
      sumX += x;
      sumY += y;
      sumZ += z;
      square += x * x + y * y + z * z;
      if (a < lows[0]
          || b < lows[1]
          || c < lows[2]
          || a > highs[0]
          || b > highs[1]
          || c > highs[2]) {
        widen(0, a);
        widen(1, b);
        widen(2, c);
      }
    }
    sums[0] += sumX;
    sums[1] += sumY;
    sums[2] += sumZ;
    squares += square;
  }

  private void widen(int c, float value) {
    lows[c] = Math.min(lows[c], value);
    highs[c] = Math.max(highs[c], value);
  }

  /** Returns the number of particles so far. */
  long count() {
    return count;
  }

  /** Returns the moments so far, which are not finite if any value was not. */
  Moments moments() {
    double[] shift = Vectors.times(1.0 / count, sums);
    double[] mean = Vectors.plus(origin, 1, shift);
    double variance = Math.max(0, squares / count - Vectors.dot(shift, shift));
    return new Moments(variance + Vectors.dot(mean, mean), variance);
  }

  FieldStatistics result() {
    Moments moments = moments();
    return new FieldStatistics(moments, moments, lows, highs);
  }
}
