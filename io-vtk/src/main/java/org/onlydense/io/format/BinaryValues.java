package org.onlydense.io.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;
import org.onlydense.io.storage.Storage;

/** Values stored as machine numbers. */
public final class BinaryValues implements Values {
  /** Direct, so that the kernel copies into it, and small enough to stay in the cache. */
  private static final ThreadLocal<ByteBuffer> DIRECT =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(1 << 18));

  private final Bytes bytes;
  private final int width;
  private final ByteOrder order;
  private final @Nullable ByteBuffer own;

  public BinaryValues(Bytes bytes, ValueType type, ByteOrder order) {
    this.bytes = bytes;
    this.width = type.bytes();
    this.order = order;
    // A decompressor may run another array's task on this thread in the middle of a fill.
    this.own = bytes instanceof Cursor ? null : ByteBuffer.allocate(1 << 15);
  }

  @Override
  public void read(Object target, int offset, int count) {
    ByteBuffer buffer = (own == null ? DIRECT.get() : own).order(order);
    for (int done = 0; done < count; ) {
      int part = Math.min(count - done, buffer.capacity() / width);
      bytes.fill(buffer.clear().limit(part * width));
      Storage.decode(buffer.flip(), target, offset + done, part);
      done += part;
    }
  }

  @Override
  public boolean skip(int count) {
    if (bytes instanceof Cursor cursor) {
      cursor.seek(cursor.position() + (long) count * width);
    }
    return bytes instanceof Cursor;
  }

  @Override
  public void close() {
    bytes.close();
  }

  /** Returns values stored one bit each, highest bit first, as bytes of 0 or 1. */
  public static Values bits(Bytes bytes, int length) {
    var packed = ByteBuffer.allocate((int) ((length + 7L) / 8));
    try (bytes) {
      bytes.fill(packed);
    }
    byte[] values = new byte[length];
    for (int i = 0; i < length; i++) {
      values[i] = (byte) ((packed.get(i / 8) >> (7 - i % 8)) & 1);
    }
    return LazyArray.of(DataArray.of("", 1, values)).open();
  }
}
