package org.onlydense.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32C;

/** Short words that change with a file's content, and survive a copy. */
final class Checksums {
  private static final int BLOCK = 4096;
  private static final int BLOCKS = 16;

  private Checksums() {}

  static String of(byte[] content) {
    var sum = new CRC32C();
    sum.update(content);
    return HexFormat.of().toHexDigits((int) sum.getValue());
  }

  /**
   * Covers the length of a stretch of a file and 64 kB spread over it, so it costs the same for any
   * size.
   */
  static String sampled(Path file, long from, long to) throws IOException {
    long length = Math.max(0, to - from);
    var sample = ByteBuffer.allocate(Long.BYTES + BLOCKS * BLOCK).putLong(length);
    long step = Math.max(BLOCK, (length - BLOCK) / (BLOCKS - 1));
    try (FileChannel channel = FileChannel.open(file)) {
      for (long at = from; at < to && sample.position() + BLOCK <= sample.capacity(); at += step) {
        channel.read(sample.limit(sample.position() + (int) Math.min(BLOCK, to - at)), at);
      }
    }
    return of(sample.array());
  }
}
