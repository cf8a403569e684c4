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
    if (absent.isEmpty() && values.length > 0) {
      return new RunningStatistics(components).add(values).result();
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
    return new FieldStatistics(all, Moments.of(values, components, absent), lows, highs);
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
