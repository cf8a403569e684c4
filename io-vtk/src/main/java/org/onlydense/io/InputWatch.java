package org.onlydense.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The files that a job has read, as they were when it first did. A result made from a file that
 * changed meanwhile would be of no run at all.
 */
public final class InputWatch {
  /** Adding frames to a file also changes its counts and its closing tags. */
  private static final int ENDS = 4096;

  /** The checksum is empty unless the file may grow. */
  private record Seen(FileStamp stamp, String checksum) {}

  private final Map<Path, Seen> files = new ConcurrentHashMap<>();

  /**
   * Notes a file that is about to be read, unless it is noted already.
   *
   * @param mayGrow whether it holds many frames, to which a solver may add
   */
  public void add(Path file, boolean mayGrow) {
    files.computeIfAbsent(
        file,
        key -> {
          FileStamp stamp = FileStamp.of(file);
          return new Seen(stamp, mayGrow ? checksum(file, stamp) : "");
        });
  }

  private static String checksum(Path file, FileStamp stamp) {
    try {
      return Checksums.sampled(file, ENDS, stamp.size() - ENDS);
    } catch (IOException reportedOnReading) {
      return "";
    }
  }

  /** Throws an {@link InputException} if a file has been rewritten or removed. */
  public void requireUnchanged() {
    files.forEach(
        (file, seen) -> {
          FileStamp now = FileStamp.of(file);
          boolean grew =
              now.size() > seen.stamp.size()
                  && !seen.checksum.isEmpty()
                  && seen.checksum.equals(checksum(file, seen.stamp));
          if (!now.equals(seen.stamp) && !grew) {
            throw new InputException(
                file,
                "changed while it was being read; try again once it is whole, or leave out a frame that the solver is writing with --frames :-1");
          }
        });
  }
}
