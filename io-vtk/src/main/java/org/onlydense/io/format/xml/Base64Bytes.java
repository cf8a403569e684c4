package org.onlydense.io.format.xml;

import java.nio.ByteBuffer;
import java.util.Base64;
import org.onlydense.io.format.Bytes;
import org.onlydense.io.format.Cursor;

/**
 * Decodes base64 that may hold white space and several padded runs: VTK encodes an array's header
 * and its data apart or together, depending on the version.
 */
final class Base64Bytes implements Bytes {
  private static final int CHUNK = 1 << 15;

  private static final int LONGEST_HEADER = 24;

  private final Cursor cursor;
  private final long end;
  private final byte[] text = new byte[CHUNK];
  private final byte[] decoded = new byte[CHUNK / 4 * 3];
  private int next;
  private int available;

  Base64Bytes(Cursor cursor, long end) {
    this.cursor = cursor;
    this.end = end;
  }

  @Override
  public void fill(ByteBuffer target) {
    while (target.hasRemaining()) {
      if (next == available) {
        next = 0;
        available = target.remaining() > LONGEST_HEADER ? bulk() : 0;
        if (available == 0) {
          available = careful(Math.min(decoded.length, target.remaining()));
        }
      }
      int count = Math.min(available - next, target.remaining());
      target.put(decoded, next, count);
      next += count;
    }
  }

  /** Hands a whole chunk to the JDK's vectorised decoder, or returns 0 if it is not one run. */
  private int bulk() {
    cursor.skipSpace();
    long start = cursor.position();
    if (end - start < CHUNK) {
      return 0;
    }
    cursor.fill(ByteBuffer.wrap(text));
    try {
      return Base64.getDecoder().decode(text, decoded);
    } catch (IllegalArgumentException e) {
      cursor.seek(start);
      return 0;
    }
  }

  private int careful(int wanted) {
    int count = 0;
    while (count < wanted && count + 3 <= decoded.length) {
      int bits = 0;
      int padding = 0;
      for (int i = 0; i < 4; i++) {
        int c = cursor.skipSpace();
        while (c == '<' && XmlParser.skipInsideText(cursor)) {
          c = cursor.skipSpace();
        }
        if (c < 0 || c == '<') {
          throw cursor.source().cutOff();
        }
        cursor.take();
        padding += c == '=' && i >= 2 ? 1 : 0;
        bits = (bits << 6) | (c == '=' && i >= 2 ? 0 : digit(c));
      }
      for (int i = 0; i < 3 - padding; i++) {
        decoded[count++] = (byte) (bits >> (16 - 8 * i));
      }
    }
    return count;
  }

  private int digit(int c) {
    if (c >= 'a' && c <= 'z') {
      return c - 'a' + 26;
    }
    if (c >= 'A' && c <= 'Z') {
      return c - 'A';
    }
    if (c >= '0' && c <= '9') {
      return c - '0' + 52;
    }
    if (c == '+' || c == '/') {
      return c == '+' ? 62 : 63;
    }
    throw cursor.source().error("has damaged base64 data at byte " + cursor.position());
  }

  @Override
  public void close() {
    cursor.close();
  }
}
