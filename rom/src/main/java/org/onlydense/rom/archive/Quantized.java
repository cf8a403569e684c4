package org.onlydense.rom.archive;

import java.util.function.IntFunction;
import org.onlydense.rom.coding.IntegerCoder;
import org.onlydense.rom.math.Vectors;

/**
 * Values rounded to whole multiples of a step, and packed. They are decoded each time that they are
 * asked for.
 */
public record Quantized(double step, PackedColumns codes) {
  private static final int BLOCK_ROWS = 3 << 15;

  /** Rounds finite values; the error of each is at most half the step. */
  public static Quantized of(float[] values, double step) {
    double positive = step > 0 ? step : 1;
    int length = values.length;
    IntFunction<long[][]> block =
        b ->
            new long[][] {
              round(values, b * BLOCK_ROWS, Math.min(BLOCK_ROWS, length - b * BLOCK_ROWS), positive)
            };
    // The width only guides prediction, so guess 3-D vectors whenever the length allows it.
    return new Quantized(
        positive, PackedColumns.of(1, length, length % 3 == 0 ? 3 : 1, BLOCK_ROWS, block));
  }

  /** Returns {@code count} values from {@code first} on as multiples of a step. */
  public static long[] round(float[] values, int first, int count, double step) {
    long[] whole = new long[count];
    double scale = 1 / step;
    for (int i = 0; i < count; i++) {
      whole[i] =
          Math.max(
              -IntegerCoder.LIMIT,
              Math.min(IntegerCoder.LIMIT, (long) Math.rint(values[first + i] * scale)));
    }
    return whole;
  }

  /** Rounds values with a step that is a fraction of their root mean square. */
  public static Quantized relative(float[] values, double fraction) {
    return of(values, fraction * Math.sqrt(Vectors.dot(values, values) / values.length));
  }

  /** Reads values that must number {@code length}. */
  public static Quantized read(Section section, long length) {
    return new Quantized(section.number("step"), PackedColumns.read(section, 1, length));
  }

  public void write(Section section) {
    codes.write(section.put("step", step));
  }

  public float[] values() {
    float[] values = new float[codes.rows()];
    codes.eachBlock(
        (first, block) -> {
          for (int i = 0; i < block[0].length; i++) {
            values[first + i] = (float) (step * (double) block[0][i]);
          }
        });
    return values;
  }

  /** Returns the packed size in bytes. */
  public double packedBytes() {
    return (double) codes.bytes();
  }
}
