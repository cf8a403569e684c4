package org.onlydense.io.format.hdf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.LongSupplier;

/** Takes numbers of any width from packed bits, the highest first. */
final class Bits {
  private final byte[] bytes;
  private long at;

  Bits(byte[] bytes, int start) {
    this.bytes = bytes;
    at = (long) Byte.SIZE * start;
  }

  long take(int count) {
    long value = 0;
    for (int left = count; left > 0; ) {
      int unread = Byte.SIZE - (int) (at % Byte.SIZE);
      int some = Math.min(left, unread);
      value = value << some | (bytes[(int) (at / Byte.SIZE)] >> (unread - some) & ones(some));
      at += some;
      left -= some;
    }
    return value;
  }

  static long ones(int count) {
    return count == Long.SIZE ? -1 : (1L << count) - 1;
  }

  /** Takes an unsigned number of up to eight bytes. */
  static long word(ByteBuffer from, int size, ByteOrder order) {
    long word = 0;
    for (int b = 0; b < size; b++) {
      word |= (from.get() & 0xFFL) << shift(b, size, order);
    }
    return word;
  }

  /** Returns the low bytes of so many numbers, which are asked for in turn. */
  static byte[] words(int count, int size, ByteOrder order, LongSupplier next) {
    byte[] bytes = new byte[Math.multiplyExact(count, size)];
    for (int i = 0; i < count; i++) {
      long word = next.getAsLong();
      for (int b = 0; b < size; b++) {
        bytes[i * size + b] = (byte) (word >>> shift(b, size, order));
      }
    }
    return bytes;
  }

  private static int shift(int index, int size, ByteOrder order) {
    return Byte.SIZE * (order.equals(ByteOrder.BIG_ENDIAN) ? size - 1 - index : index);
  }
}
