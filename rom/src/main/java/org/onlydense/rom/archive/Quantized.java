package org.onlydense.rom.archive;

import java.util.Arrays;
import org.onlydense.rom.math.Vectors;

/**
 * Values rounded to whole multiples of a step. Each multiple is held as a zigzag LEB128 integer, so
 * a small one takes a byte and less once the archive is packed.
 */
public final class Quantized {
  private final double step;
  private final int length;
  private final byte[] codes;

  private Quantized(double step, int length, byte[] codes) {
    this.step = step;
    this.length = length;
    this.codes = codes;
  }

  /** Rounds finite values; the error of each is at most half the step. */
  public static Quantized of(float[] values, double step) {
    double positive = step > 0 ? step : 1;
    byte[] codes = new byte[values.length + 16];
    int at = 0;
    for (float value : values) {
      if (at + 10 > codes.length) {
        codes = Arrays.copyOf(codes, codes.length + codes.length / 2);
      }
      long whole = (long) Math.rint(value / positive);
      long rest = (whole << 1) ^ (whole >> 63);
      for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
        codes[at++] = (byte) (rest | 0x80);
      }
      codes[at++] = (byte) rest;
    }
    return new Quantized(positive, values.length, Arrays.copyOf(codes, at));
  }

  /** Rounds values with a step that is a fraction of their root mean square. */
  public static Quantized relative(float[] values, double fraction) {
    return of(values, fraction * Math.sqrt(Vectors.dot(values, values) / values.length));
  }

  /** Reads values that must number {@code length}. */
  public static Quantized read(Section section, long length) {
    byte[] codes = section.array("codes", byte[].class);
    int ends = 0;
    for (byte code : codes) {
      ends += ~code >>> 31;
    }
    Section.require(ends == length, "list of rounded values");
    return new Quantized(section.number("step"), ends, codes);
  }

  public void write(Section section) {
    section.put("step", step).putArray("codes", codes);
  }

  public float[] values() {
    float[] values = new float[length];
    int at = 0;
    for (int i = 0; i < length; i++) {
      byte code = codes[at++];
      long bits = code & 0x7F;
      for (int shift = 7; code < 0; shift += 7) {
        code = codes[at++];
        bits |= (long) (code & 0x7F) << shift;
      }
      values[i] = (float) (step * (double) ((bits >>> 1) ^ -(bits & 1)));
    }
    return values;
  }

  /** Estimates the packed size in bytes from the entropy of the codes. */
  public double packedBytes() {
    int[] counts = new int[256];
    for (byte code : codes) {
      counts[code & 0xFF]++;
    }
    double nats = 0;
    for (int count : counts) {
      nats += count == 0 ? 0 : count * Math.log((double) codes.length / count);
    }
    return nats / Math.log(256);
  }
}
