package org.onlydense.rom.archive;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import org.onlydense.rom.data.DataException;

/** The kinds of array in an archive, each stored little-endian with no header. */
enum ArrayType {
  UINT8(byte[].class, 1),
  INT32(int[].class, 4),
  FLOAT32(float[].class, 4),
  FLOAT64(double[].class, 8);

  private final Class<?> type;
  final int width;

  ArrayType(Class<?> type, int width) {
    this.type = type;
    this.width = width;
  }

  static ArrayType of(Object array) {
    return Arrays.stream(values()).filter(t -> t.type.isInstance(array)).findFirst().orElseThrow();
  }

  static ArrayType named(String label) {
    return Arrays.stream(values())
        .filter(t -> t.label().equals(label))
        .findFirst()
        .orElseThrow(() -> new DataException("it has an array of unknown type '" + label + "'"));
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  byte[] encode(Object array) {
    if (array instanceof byte[] bytes) {
      return bytes;
    }
    int length = Math.multiplyExact(java.lang.reflect.Array.getLength(array), width);
    ByteBuffer buffer = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    if (array instanceof int[] values) {
      buffer.asIntBuffer().put(values);
    } else if (array instanceof float[] values) {
      buffer.asFloatBuffer().put(values);
    } else {
      buffer.asDoubleBuffer().put((double[]) array);
    }
    return buffer.array();
  }

  Object decode(byte[] bytes) {
    if (this == UINT8) {
      return bytes;
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Object array =
        java.lang.reflect.Array.newInstance(type.getComponentType(), bytes.length / width);
    if (array instanceof int[] values) {
      buffer.asIntBuffer().get(values);
    } else if (array instanceof float[] values) {
      buffer.asFloatBuffer().get(values);
    } else {
      buffer.asDoubleBuffer().get((double[]) array);
    }
    return array;
  }
}
