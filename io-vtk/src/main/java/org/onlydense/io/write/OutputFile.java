package org.onlydense.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.onlydense.io.DataArray;
import org.onlydense.io.storage.Storage;

/** A new file, written through one buffer that takes arrays in bulk. */
final class OutputFile implements AutoCloseable {
  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(1 << 18));

  private final WritableByteChannel channel;
  private final ByteBuffer buffer;

  /** A thread may have one open at a time. */
  OutputFile(Path file, ByteOrder order) throws IOException {
    this(FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), order);
  }

  OutputFile(WritableByteChannel channel, ByteOrder order) {
    this.channel = channel;
    buffer = BUFFER.get().clear().order(order);
  }

  void write(String text) throws IOException {
    write(DataArray.of("", 1, text.getBytes(UTF_8)));
  }

  void write(DataArray array) throws IOException {
    int width = array.type().bytes();
    for (int done = 0; done < array.length(); ) {
      if (buffer.remaining() < width) {
        flush();
      }
      int count = Math.min(array.length() - done, buffer.remaining() / width);
      Storage.encode(array.storage(), done, count, buffer);
      buffer.position(buffer.position() + count * width);
      done += count;
    }
  }

  private void flush() throws IOException {
    buffer.flip();
    while (buffer.hasRemaining()) {
      channel.write(buffer);
    }
    buffer.clear();
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      flush();
    }
  }
}
