package org.onlydense.io.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** A buffered position in a {@link Source}, for text and binary data alike. */
public final class Cursor implements Bytes {
  private static final int BUFFER = 1 << 16;
  private static final int LONGEST_WORD = 4096;
  private static final long ONES = 0x0101010101010101L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final Source source;
  private final @Nullable FileChannel channel;

  /** A file's is made when text is first read, since binary data passes it by. */
  private byte[] buffer;

  private long base;
  private int next;
  private int end;
  private int wordStart;

  Cursor(Source source, byte @Nullable [] memory, long position) {
    this.source = source;
    if (memory != null) {
      channel = null;
      buffer = memory;
      next = (int) position;
      end = memory.length;
      return;
    }
    try {
      channel = FileChannel.open(source.path());
    } catch (IOException e) {
      throw Source.failure(source.path(), e);
    }
    buffer = new byte[0];
    base = position;
  }

  public Source source() {
    return source;
  }

  public long position() {
    return base + next;
  }

  public void seek(long position) {
    if (position < 0 || position > source.size()) {
      throw source.cutOff();
    }
    if (position >= base && position <= base + end) {
      next = (int) (position - base);
    } else {
      base = position;
      next = 0;
      end = 0;
    }
  }

  /** Returns the next byte without taking it, or -1 at the end. */
  public int peek() {
    return next < end || refill() ? buffer[next] & 0xFF : -1;
  }

  /** Takes the next byte, or returns -1 at the end. */
  public int take() {
    return next < end || refill() ? buffer[next++] & 0xFF : -1;
  }

  /** Moves to the next occurrence of a character, and returns false if there is none. */
  public boolean find(char wanted) {
    do {
      int i = next;
      // Eight bytes at a time: inline arrays put many megabytes between two tags.
      for (; i + 8 <= end; i += 8) {
        long word = (long) LONGS.get(buffer, i) ^ (ONES * wanted);
        if (((word - ONES) & ~word & (ONES << 7)) != 0) {
          break;
        }
      }
      for (; i < end; i++) {
        if (buffer[i] == wanted) {
          next = i;
          return true;
        }
      }
      next = end;
    } while (refill());
    return false;
  }

  /** Moves past white space and returns the byte after it, or -1. */
  public int skipSpace() {
    do {
      for (int i = next; i < end; i++) {
        if ((buffer[i] & 0xFF) > ' ') {
          next = i;
          return buffer[i] & 0xFF;
        }
      }
      next = end;
    } while (refill());
    return -1;
  }

  /**
   * Takes the next word, which ends at white space or {@code stop}, and returns its length: 0 if
   * there is none. It lies in {@link #buffer} from {@link #wordStart} until the next call.
   */
  int word(int stop) {
    if (skipSpace() < 0) {
      return 0;
    }
    if (end - next < LONGEST_WORD) {
      refill();
    }
    int i = next;
    while (i < end && (buffer[i] & 0xFF) > ' ' && buffer[i] != stop) {
      i++;
    }
    if (i - next >= LONGEST_WORD) {
      throw source.error("has a word of over " + LONGEST_WORD + " bytes; it is not VTK text");
    }
    wordStart = next;
    next = i;
    return i - wordStart;
  }

  /** Takes the next word, one character for each byte, or returns an empty string at the end. */
  public String word() {
    int length = word(' ');
    return new String(buffer, wordStart, length, ISO_8859_1);
  }

  byte[] buffer() {
    return buffer;
  }

  int wordStart() {
    return wordStart;
  }

  public void skipWords(long count) {
    for (long i = 0; i < count; i++) {
      if (word(' ') == 0) {
        throw source.cutOff();
      }
    }
  }

  /** Takes the rest of the line, one character for each byte, and its ending: LF, CR LF or CR. */
  public String line() {
    var line = new ByteArrayOutputStream();
    int c = take();
    for (; c >= 0 && c != '\n' && c != '\r'; c = take()) {
      line.write(c);
      Limits.line(source.path(), line.size());
    }
    if (c == '\r' && peek() == '\n') {
      take();
    }
    return line.toString(ISO_8859_1);
  }

  @Override
  public void fill(ByteBuffer target) {
    int buffered = Math.min(end - next, target.remaining());
    target.put(buffer, next, buffered);
    next += buffered;
    while (target.hasRemaining()) {
      int count = read(target, position());
      if (count < 0) {
        throw source.cutOff();
      }
      base = position() + count;
      next = 0;
      end = 0;
    }
  }

  private boolean refill() {
    if (channel == null) {
      return false;
    }
    buffer = buffer.length == 0 ? new byte[BUFFER] : buffer;
    System.arraycopy(buffer, next, buffer, 0, end - next);
    base += next;
    end -= next;
    next = 0;
    int count = read(ByteBuffer.wrap(buffer, end, buffer.length - end), base + end);
    end += Math.max(0, count);
    return count > 0;
  }

  private int read(ByteBuffer target, long position) {
    try {
      return channel == null ? -1 : channel.read(target, position);
    } catch (IOException e) {
      throw Source.failure(source.path(), e);
    }
  }

  @Override
  public void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw Source.failure(source.path(), e);
    }
  }
}
