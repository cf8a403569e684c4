package org.onlydense.io.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;

/**
 * The bytes of a file, without its byte-order mark. Text is UTF-8, or the UTF-16 or UTF-32 that
 * such a mark names. That is held in memory as UTF-8, so that no parser has to know. No file stays
 * open between reads.
 */
public final class Source {
  private static final String NOT_TEXT =
      "is not %s text; save it as UTF-8 (in Excel, as \"CSV UTF-8\")";
  private static final int SMALL = 1 << 15;
  private static final ByteOrderMark[] MARKS = {
    ByteOrderMark.UTF_8,
    ByteOrderMark.UTF_16LE,
    ByteOrderMark.UTF_16BE,
    ByteOrderMark.UTF_32LE,
    ByteOrderMark.UTF_32BE
  };

  private final Path path;
  private final long size;
  private final int start;
  private final byte @Nullable [] memory;

  private Source(Path path, long size, int start, byte @Nullable [] memory) {
    this.path = path;
    this.size = size;
    this.start = start;
    this.memory = memory;
  }

  public static Source of(Path path) {
    long size = binary(path).size;
    try (InputStream in = Files.newInputStream(path)) {
      byte[] head = in.readNBytes(SMALL);
      if (head.length == 0) {
        throw InputException.incomplete(path, "is empty");
      }
      ByteOrderMark mark =
          BOMInputStream.builder().setByteArray(head).setByteOrderMarks(MARKS).get().getBOM();
      int start = mark == null ? 0 : mark.length();
      if (mark != null && !mark.equals(ByteOrderMark.UTF_8)) {
        Limits.memory(path, mark.getCharsetName() + " text", 6 * size);
        byte[] wide = Files.readAllBytes(path);
        byte[] bytes =
            decode(path, wide, Charset.forName(mark.getCharsetName()))
                .replace("\ufeff", "")
                .getBytes(UTF_8);
        return new Source(path, bytes.length, 0, bytes);
      }
      return head.length < SMALL
          ? new Source(path, head.length, start, head)
          : new Source(path, size, start, null);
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
      return new Source(path, attributes.size(), 0, null);
    } catch (IOException e) {
      throw failure(path, e);
    }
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

  /** Decodes UTF-8, and refuses anything else: a guess could spell a name wrongly. */
  public static String decode(Path file, byte[] bytes) {
    return decode(file, bytes, UTF_8);
  }

  private static String decode(Path file, byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new InputException(file, NOT_TEXT.formatted(charset), e);
    }
  }

  public Path path() {
    return path;
  }

  public long size() {
    return size;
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
    String text = decode(path, bytes(start, (int) size));
    // UTF-16 without a mark is valid UTF-8, with a NUL beside each letter.
    if (text.lastIndexOf('\0', 1) >= 0) {
      throw error(NOT_TEXT.formatted(UTF_8));
    }
    return text;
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
