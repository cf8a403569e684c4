package org.onlydense.io.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;

/**
 * The bytes of a file, without its byte-order mark. UTF-16 and UTF-32 text is held in memory as
 * UTF-8, so that no parser has to know. No file stays open between reads.
 */
public final class Source {
  private static final int SMALL = 1 << 15;

  private final Path path;
  private final long size;
  private final int start;
  private final byte @Nullable [] memory;
  private final boolean unicode;

  private Source(Path path, long size, int start, byte @Nullable [] memory, boolean unicode) {
    this.path = path;
    this.size = size;
    this.start = start;
    this.memory = memory;
    this.unicode = unicode;
  }

  public static Source of(Path path) {
    long size = binary(path).size;
    try {
      byte[] head;
      try (InputStream in = Files.newInputStream(path)) {
        head = in.readNBytes(SMALL);
      }
      if (head.length == 0) {
        throw InputException.incomplete(path, "is empty");
      }
      long four = head.length < 4 ? -1 : Integer.toUnsignedLong(ByteBuffer.wrap(head).getInt());
      Charset wide = wideCharset(four);
      if (wide != null) {
        Limits.memory(path, wide + " text", 6 * size);
        String text = new String(Files.readAllBytes(path), wide);
        byte[] bytes = text.substring(text.startsWith("\ufeff") ? 1 : 0).getBytes(UTF_8);
        return new Source(path, bytes.length, 0, bytes, true);
      }
      int mark = four >> 8 == 0xEFBBBF ? 3 : 0;
      return head.length < SMALL
          ? new Source(path, head.length, mark, head, mark > 0)
          : new Source(path, size, mark, null, mark > 0);
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  /** Takes a file as the bytes that it has, whatever they look like. */
  public static Source binary(Path path) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        throw new InputException(path, "is not a regular file");
      }
      return new Source(path, attributes.size(), 0, null, false);
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private static @Nullable Charset wideCharset(long four) {
    if (four < 0) {
      return null;
    }
    if (four == 0xFFFE0000L || four == 0xFEFF) {
      return Charset.forName(four == 0xFEFF ? "UTF-32BE" : "UTF-32LE");
    }
    if (four >> 16 == 0xFFFE || (four != 0 && (four & 0x00FF00FFL) == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    boolean big = four >> 16 == 0xFEFF || (four != 0 && (four & 0xFF00FF00L) == 0);
    return big ? StandardCharsets.UTF_16BE : null;
  }

  /** Turns a failed read into bad input if the user can mend it, and into a disk error if not. */
  public static RuntimeException failure(Path path, IOException e) {
    if (e instanceof NoSuchFileException) {
      return new InputException(path, "no such file or folder", e);
    }
    if (e instanceof AccessDeniedException) {
      return new InputException(path, "permission denied", e);
    }
    if (e instanceof FileSystemException system && system.getReason() != null) {
      return new InputException(path, system.getReason(), e);
    }
    return new UncheckedIOException(new IOException(path + ": " + e.getMessage(), e));
  }

  /** Decodes UTF-8, or Windows-1252 where the bytes are not valid UTF-8. */
  public static String decode(byte[] bytes) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  public Path path() {
    return path;
  }

  public long size() {
    return size;
  }

  /** Returns whether the file's first bytes showed it to be Unicode, whatever it declares. */
  public boolean isUnicode() {
    return unicode;
  }

  public Cursor open() {
    return open(start);
  }

  public Cursor open(long position) {
    if (position < 0 || position > size) {
      throw cutOff();
    }
    return new Cursor(this, memory, position);
  }

  /** Returns the whole file as text. */
  public String text() {
    Limits.memory(path, "its text", 10 * size);
    Limits.count(path, size, Limits.ARRAY_LENGTH, "bytes of text");
    return decode(bytes(start, (int) size));
  }

  /** Returns up to {@code count} bytes from the start, one character each. */
  public String head(int count) {
    return new String(bytes(start, count), ISO_8859_1);
  }

  /** Returns up to {@code count} bytes from the end, one character each. */
  public String tail(int count) {
    return new String(bytes(Math.max(start, size - count), count), ISO_8859_1);
  }

  private byte[] bytes(long position, int count) {
    var buffer = ByteBuffer.allocate((int) Math.min(count, size - position));
    try (Cursor cursor = open(position)) {
      cursor.fill(buffer);
    }
    return buffer.array();
  }

  public InputException error(String cause) {
    return new InputException(path, cause);
  }

  public InputException cutOff() {
    return cutOff(path);
  }

  public static InputException cutOff(Path path) {
    return InputException.incomplete(path, "is cut off: it ends before its data does");
  }
}
