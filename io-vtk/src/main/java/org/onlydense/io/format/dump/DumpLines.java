package org.onlydense.io.format.dump;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Cursor;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;

/** The lines of a text file, plain or gzipped, split into words without making strings of them. */
final class DumpLines implements AutoCloseable {
  private final Path file;
  private final InputStream in;
  private byte[] buffer = new byte[1 << 16];
  private long base;
  private int start;
  private int end;
  private int next;
  private int filled;
  private int wordEnd;
  private int wordStart;
  private boolean ended = true;

  private DumpLines(Path file, InputStream in, long position) {
    this.file = file;
    this.in = in;
    base = position;
  }

  /**
   * Opens text at a position.
   *
   * @param file the name for messages
   * @param data the file to read: {@code file} or an unpacked copy. If gzipped, the position must
   *     be 0.
   */
  static DumpLines open(Path file, Path data, long position) {
    if (isGzip(data)) {
      return new DumpLines(file, gunzip(data), 0);
    }
    Source source = Source.of(data);
    Cursor cursor = position == 0 ? source.open() : source.open(position);
    var stream =
        new InputStream() {
          @Override
          public int read() {
            return cursor.take();
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            int count = (int) Math.min(length, source.size() - cursor.position());
            cursor.fill(ByteBuffer.wrap(target, offset, count));
            return count == 0 ? -1 : count;
          }

          @Override
          public void close() {
            cursor.close();
          }
        };
    return new DumpLines(file, stream, cursor.position());
  }

  static boolean isGzip(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.read() == 0x1f && in.read() == 0x8b;
    } catch (IOException e) {
      throw Source.failure(file, e);
    }
  }

  /** Unpacks as much as there is: the file of a running solver has no proper end yet. */
  static InputStream gunzip(Path file) {
    try {
      SeekableByteChannel packed = Files.newByteChannel(file);
      try {
        return new GZIPInputStream(Channels.newInputStream(packed), 1 << 16) {
          private long unpacked;

          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            try {
              int count = super.read(target, offset, length);
              unpacked += Math.max(0, count);
              Limits.unpacked(file, unpacked, packed.position());
              return count;
            } catch (EOFException e) {
              return -1;
            } catch (ZipException e) {
              throw new InputException(file, "is a damaged gzip file: " + e.getMessage(), e);
            }
          }
        };
      } catch (IOException e) {
        packed.close();
        throw InputException.incomplete(file, "is a damaged or cut-off gzip file");
      }
    } catch (IOException e) {
      throw Source.failure(file, e);
    }
  }

  /** Moves to the next line that is not blank, and returns false if there is none. */
  boolean next() {
    do {
      int i = next;
      while (true) {
        while (i < filled && buffer[i] != '\n' && buffer[i] != '\r') {
          i++;
        }
        if (i < filled) {
          break;
        }
        i -= next;
        if (!refill()) {
          break;
        }
      }
      if (i == filled && i == next) {
        return false;
      }
      start = next;
      end = i;
      ended = i < filled;
      next = Math.min(filled, i + 1);
      while (start < end && (buffer[start] & 0xFF) <= ' ') {
        start++;
      }
    } while (start == end);
    wordEnd = start;
    return true;
  }

  /** Moves to the next line, which the file must have. */
  void advance() {
    if (!next()) {
      throw cutOff();
    }
  }

  private boolean refill() {
    System.arraycopy(buffer, next, buffer, 0, filled - next);
    base += next;
    filled -= next;
    next = 0;
    if (filled == buffer.length) {
      Limits.line(file, filled);
      buffer = Arrays.copyOf(buffer, Math.min(2 * filled, Limits.LINE_BYTES + 1));
    }
    try {
      int count = in.read(buffer, filled, buffer.length - filled);
      filled += Math.max(0, count);
      return count > 0;
    } catch (IOException e) {
      throw Source.failure(file, e);
    }
  }

  /** Returns where the line starts. */
  long position() {
    return base + start;
  }

  /** Returns whether the line has an ending, as one that is cut off has not. */
  boolean isEnded() {
    return ended;
  }

  boolean isItem() {
    return buffer[start] == 'I' && text().startsWith("ITEM:");
  }

  String text() {
    return Source.decode(file, Arrays.copyOfRange(buffer, start, end)).strip();
  }

  /** Moves to the next word of the line, and returns false if there is none. */
  boolean word() {
    int i = wordEnd;
    while (i < end && (buffer[i] & 0xFF) <= ' ') {
      i++;
    }
    wordStart = i;
    while (i < end && (buffer[i] & 0xFF) > ' ') {
      i++;
    }
    wordEnd = i;
    return wordEnd > wordStart;
  }

  /** Returns the word as a number, or throws a NumberFormatException. */
  double number() {
    return Numbers.parse(buffer, wordStart, wordEnd - wordStart);
  }

  InputException error(String cause) {
    return ended ? new InputException(file, cause) : cutOff();
  }

  InputException cutOff() {
    return Source.cutOff(file);
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw Source.failure(file, e);
    }
  }
}
