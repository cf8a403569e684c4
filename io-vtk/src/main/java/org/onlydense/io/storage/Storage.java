package org.onlydense.io.storage;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Bulk operations on the primitive array behind a data array, whatever its type. */
public final class Storage {
  private Storage() {}

  /** Copies values out of a buffer in its byte order, leaving its position alone. */
  public static void decode(ByteBuffer from, Object to, int offset, int count) {
    if (to instanceof float[] values) {
      from.asFloatBuffer().get(values, offset, count);
    } else if (to instanceof double[] values) {
      from.asDoubleBuffer().get(values, offset, count);
    } else if (to instanceof int[] values) {
      from.asIntBuffer().get(values, offset, count);
    } else if (to instanceof long[] values) {
      from.asLongBuffer().get(values, offset, count);
    } else if (to instanceof short[] values) {
      from.asShortBuffer().get(values, offset, count);
    } else {
      from.get(from.position(), (byte[]) to, offset, count);
    }
  }

  /** Copies values into a buffer in its byte order, leaving its position alone. */
  public static void encode(Object from, int offset, int count, ByteBuffer to) {
    if (from instanceof float[] values) {
      to.asFloatBuffer().put(values, offset, count);
    } else if (from instanceof double[] values) {
      to.asDoubleBuffer().put(values, offset, count);
    } else if (from instanceof int[] values) {
      to.asIntBuffer().put(values, offset, count);
    } else if (from instanceof long[] values) {
      to.asLongBuffer().put(values, offset, count);
    } else if (from instanceof short[] values) {
      to.asShortBuffer().put(values, offset, count);
    } else {
      to.put(to.position(), (byte[]) from, offset, count);
    }
  }

  /** Stores an integer in an array of any integer type, keeping its low bits. */
  public static void set(Object to, int index, long value) {
    if (to instanceof int[] values) {
      values[index] = (int) value;
    } else if (to instanceof long[] values) {
      values[index] = value;
    } else if (to instanceof short[] values) {
      values[index] = (short) value;
    } else {
      ((byte[]) to)[index] = (byte) value;
    }
  }

  /** Stores a number in an array of floats or doubles. */
  public static void setReal(Object to, int index, double value) {
    if (to instanceof float[] values) {
      values[index] = (float) value;
    } else {
      ((double[]) to)[index] = value;
    }
  }

  /** Copies values to every {@code stride}-th place, starting at {@code offset}. */
  public static void spread(Object from, int count, Object to, int offset, int stride) {
    if (from instanceof float[] source && to instanceof float[] target) {
      IntStream.range(0, count).forEach(i -> target[offset + i * stride] = source[i]);
    } else if (from instanceof double[] source && to instanceof double[] target) {
      IntStream.range(0, count).forEach(i -> target[offset + i * stride] = source[i]);
    } else {
      IntStream.range(0, count).forEach(i -> System.arraycopy(from, i, to, offset + i * stride, 1));
    }
  }

  /** Copies ranges of tuples, each given by its start and its end, one after the other. */
  public static <T> T ranges(T from, int width, int[] ranges, T to) {
    for (int r = 0, at = 0; r < ranges.length; r += 2) {
      int count = width * (ranges[r + 1] - ranges[r]);
      System.arraycopy(from, width * ranges[r], to, at, count);
      at += count;
    }
    return to;
  }

  /** Tells, quickly, if an array of ints or floats starts with some values of another. */
  public static boolean startsWith(Object array, Object other, int from, int count) {
    return (array instanceof int[] a
            && other instanceof int[] b
            && Arrays.equals(a, 0, count, b, from, from + count))
        || (array instanceof float[] x
            && other instanceof float[] y
            && Arrays.equals(x, 0, count, y, from, from + count));
  }

  /** Copies tuple {@code rows[i]} to tuple {@code i}, skipping negative rows. */
  public static void gather(Object from, int width, int[] rows, Object to) {
    if (width == 1 && from instanceof int[] source && to instanceof int[] target) {
      Arrays.setAll(target, i -> rows[i] < 0 ? 0 : source[rows[i]]);
      return;
    }
    if (from instanceof float[] source && to instanceof float[] target) {
      for (int i = 0; i < rows.length; i++) {
        for (int c = 0; c < width && rows[i] >= 0; c++) {
          target[i * width + c] = source[rows[i] * width + c];
        }
      }
      return;
    }
    for (int i = 0; i < rows.length; i++) {
      if (rows[i] >= 0) {
        System.arraycopy(from, rows[i] * width, to, i * width, width);
      }
    }
  }
}
