package org.onlydense.rom.snapshots;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A temporary file that has no name while in use, so even a killed process leaves nothing. */
final class ScratchFile implements AutoCloseable {
  private static final int CHUNK = 1 << 18;
  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(
          () -> ByteBuffer.allocateDirect(4 * CHUNK).order(ByteOrder.nativeOrder()));

  private final Path folder;
  private final FileChannel channel;

  /** Opens a file in {@code folder} after checking that {@code bytes} fit there. */
  ScratchFile(Path folder, long bytes) {
    this.folder = folder;
    try {
      long free = Files.getFileStore(Files.createDirectories(folder)).getUsableSpace();
      if (bytes > free) {
        throw new IOException(
            "%d MB are needed and %d MB are free"
                .formatted(bytes / 1_000_000 + 1, free / 1_000_000));
      }
      channel =
          FileChannel.open(
              folder.resolve(".onlydense-" + java.util.UUID.randomUUID() + ".scratch"),
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Writes values at a position that is counted in floats. */
  void write(long position, float[] values) {
    for (int from = 0; from < values.length; from += CHUNK) {
      int count = Math.min(CHUNK, values.length - from);
      ByteBuffer bytes = BUFFER.get().clear().limit(4 * count);
      bytes.asFloatBuffer().put(values, from, count);
      try {
        while (bytes.hasRemaining()) {
          channel.write(bytes, 4 * (position + from) + bytes.position());
        }
      } catch (IOException e) {
        throw failure(e);
      }
    }
  }

  /** Reads {@code length} values from a position into {@code values}, from {@code offset} on. */
  void read(long position, float[] values, int offset, int length) {
    for (int from = 0; from < length; from += CHUNK) {
      int count = Math.min(CHUNK, length - from);
      ByteBuffer bytes = BUFFER.get().clear().limit(4 * count);
      try {
        while (bytes.hasRemaining()) {
          if (channel.read(bytes, 4 * (position + from) + bytes.position()) < 0) {
            throw new IOException("it ended early");
          }
        }
      } catch (IOException e) {
        throw failure(e);
      }
      bytes.flip().asFloatBuffer().get(values, offset + from, count);
    }
  }

  private UncheckedIOException failure(IOException e) {
    String reason =
        e instanceof java.nio.file.AccessDeniedException ? "permission denied" : e.getMessage();
    return new UncheckedIOException(
        new IOException(folder + ": no scratch file can be kept here: " + reason, e));
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
