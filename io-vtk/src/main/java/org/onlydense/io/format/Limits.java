package org.onlydense.io.format;

import org.onlydense.io.InputException;

/** What a file may claim before anything is allocated for it. */
public final class Limits {
  public static final int POINTS = 500_000_000;
  public static final int COMPONENTS = 4096;
  public static final int ARRAYS = 10_000;
  public static final int FRAMES = 1_000_000;
  public static final int FILES_PER_FRAME = 100_000;
  public static final int NESTING = 32;
  public static final int TAG_BYTES = 1 << 20;
  public static final int LINE_BYTES = 1 << 20;

  /** The longest array that every JVM can allocate. */
  public static final int ARRAY_LENGTH = Integer.MAX_VALUE - 8;

  /** No supported compressor packs more bytes than this into one. */
  public static final int RATIO = 10_000;

  /** Distinct coordinates compress far less than this; a bomb's zeros compress more. */
  private static final int POINT_RATIO = 250;

  private static final long HARMLESS_BYTES = 16L << 20;
  private static final int WORKING_BYTES_PER_POINT = 96;

  private Limits() {}

  /** Checks a number of points, and that there is memory to match so many. */
  public static int points(Object file, long count) {
    if (count < 0 || count > POINTS) {
      throw new InputException(file, "claims " + count + " points; the limit is " + POINTS);
    }
    memory(file, "a frame of " + count + " points", count * WORKING_BYTES_PER_POINT);
    return (int) count;
  }

  /** Checks the shape of an array against the {@code room} that the file has for it, in values. */
  public static int tuples(Object file, String name, long tuples, long components, long room) {
    if (components < 1 || components > COMPONENTS) {
      throw new InputException(
          file,
          "array '%s' claims %d components; the limit is 1 to %d"
              .formatted(name, components, COMPONENTS));
    }
    if (tuples < 0 || tuples > room / components) {
      throw InputException.incomplete(
          file,
          "array '%s' claims %d tuples, more than the file holds; it is cut off or damaged"
              .formatted(name, tuples));
    }
    if (tuples * components > ARRAY_LENGTH) {
      throw new InputException(file, "array '" + name + "' has more than 2^31 values");
    }
    return (int) tuples;
  }

  /** Refuses coordinates that unpack to implausibly many bytes. */
  public static void expansion(Object file, long pointBytes, long fileBytes) {
    if (isBomb(pointBytes, fileBytes)) {
      throw new InputException(
          file,
          "its points would unpack to over %d times the file's size, like a compression bomb"
              .formatted(POINT_RATIO));
    }
  }

  /** Refuses text that has so far unpacked to implausibly many bytes. */
  public static void unpacked(Object file, long textBytes, long packedBytes) {
    if (isBomb(textBytes, packedBytes)) {
      throw new InputException(
          file,
          "unpacks to over %d times its size, like a compression bomb; if it is sound, gunzip it"
              .formatted(POINT_RATIO));
    }
  }

  private static boolean isBomb(long bytes, long packedBytes) {
    return bytes > HARMLESS_BYTES && bytes / POINT_RATIO > packedBytes;
  }

  /** Checks the length of a line of text, or of as much of it as has been read. */
  public static void line(Object file, long bytes) {
    if (bytes > LINE_BYTES) {
      throw new InputException(file, "has a line of over " + LINE_BYTES + " bytes");
    }
  }

  /** Checks that there is memory for an array and one copy of it. */
  public static void array(Object file, String name, long bytes) {
    memory(file, "array '" + name + "'", 2 * bytes);
  }

  public static void memory(Object file, String what, long bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw new InputException(
          file,
          "%s needs %d MB and the Java heap has %d MB; if the size is right, raise it with -Xmx (for the command: ONLYDENSE_JAVA_OPTS=-Xmx%dm)"
              .formatted(what, bytes >> 20, heap >> 20, 2 * (bytes >> 20)));
    }
  }

  /** Refuses more than {@code limit} of something. */
  public static void count(Object file, long count, int limit, String what) {
    if (count < 0 || count > limit) {
      throw new InputException(file, "has " + count + " " + what + "; the limit is " + limit);
    }
  }
}
