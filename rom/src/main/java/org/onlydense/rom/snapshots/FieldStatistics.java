package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.BitSet;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;

/**
 * The moments and the range of a field in one frame.
 *
 * @param all the moments over all particles
 * @param present those over the particles that are there, whose components lie from {@code lows} to
 *     {@code highs}
 */
public record FieldStatistics(Moments all, Moments present, float[] lows, float[] highs) {
  public static FieldStatistics of(float[] values, int components, BitSet absent) {
    if (components == 3 && absent.isEmpty()) {
      return ofVectors(values);
    }
    float[] lows = new float[components];
    float[] highs = new float[components];
    int points = values.length / components;
    for (int c = 0; c < components; c++) {
      float least = Float.POSITIVE_INFINITY;
      float greatest = Float.NEGATIVE_INFINITY;
      for (int from = absent.nextClearBit(0); from < points; ) {
        int next = absent.nextSetBit(from);
        int to = next < 0 ? points : next;
        for (int i = from * components + c; i < to * components; i += components) {
          if (values[i] < least) {
            least = values[i];
          }
          if (values[i] > greatest) {
            greatest = values[i];
          }
        }
        from = absent.nextClearBit(to);
      }
      lows[c] = least;
      highs[c] = greatest;
    }
    Moments all = Moments.of(values, components, new BitSet());
    return new FieldStatistics(
        all, absent.isEmpty() ? all : Moments.of(values, components, absent), lows, highs);
  }

  /** The common case in one pass, with independent sums that the processor can overlap. */
  private static FieldStatistics ofVectors(float[] values) {
    double x0 = values[0];
    double y0 = values[1];
    double z0 = values[2];
    double sumX = 0;
    double sumY = 0;
    double sumZ = 0;
    double squares = 0;
    float lowX = values[0];
    float lowY = values[1];
    float lowZ = values[2];
    float highX = lowX;
    float highY = lowY;
    float highZ = lowZ;
    for (int i = 0; i < values.length; i += 3) {
      float a = values[i];
      float b = values[i + 1];
      float c = values[i + 2];
      // Measuring from a typical value keeps a large mean from cancelling the variance.
      double x = a - x0;
      double y = b - y0;
      double z = c - z0;
      sumX += x;
      sumY += y;
      sumZ += z;
      squares += x * x + y * y + z * z;
      if (a < lowX || b < lowY || c < lowZ || a > highX || b > highY || c > highZ) {
        lowX = Math.min(lowX, a);
        lowY = Math.min(lowY, b);
        lowZ = Math.min(lowZ, c);
        highX = Math.max(highX, a);
        highY = Math.max(highY, b);
        highZ = Math.max(highZ, c);
      }
    }
    double count = values.length / 3.0;
    double[] shift = {sumX / count, sumY / count, sumZ / count};
    double[] mean = {x0 + shift[0], y0 + shift[1], z0 + shift[2]};
    double variance = Math.max(0, squares / count - Vectors.dot(shift, shift));
    var moments = new Moments(variance + Vectors.dot(mean, mean), variance);
    return new FieldStatistics(
        moments, moments, new float[] {lowX, lowY, lowZ}, new float[] {highX, highY, highZ});
  }

  /** Returns the least value of any component. */
  public float least() {
    return (float) Arrays.stream(Vectors.toDoubles(lows)).min().orElseThrow();
  }

  public float greatest() {
    return (float) Arrays.stream(Vectors.toDoubles(highs)).max().orElseThrow();
  }

  /** Tells whether no particle is there. */
  public boolean isEmpty() {
    return lows[0] > highs[0];
  }
}
