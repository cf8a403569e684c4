package org.onlydense.io.format;

import java.nio.ByteBuffer;

/** A stream of bytes that either delivers all that is asked for or throws. */
public interface Bytes extends AutoCloseable {
  /** Fills the rest of the buffer. */
  void fill(ByteBuffer target);

  @Override
  void close();
}
