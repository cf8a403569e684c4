package org.onlydense.rom.fit;

import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.LongStream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.snapshots.Footprint;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.storage.ScratchFile;

/**
 * Refuses a fit that cannot finish for want of memory, disk or indices, before any frame is read.
 */
public final class Capacity {
  /** Java's arrays end at about this many entries. */
  private static final long MOST_ENTRIES = Integer.MAX_VALUE - 8;

  /** The widest array that every model has: an id of eight bytes, stored as bytes. */
  private static final int ID_BYTES = 8;

  /**
   * Held for each particle all along: its position, label, id and constants, the reader's index,
   * and a search tree.
   */
  private static final int BYTES_PER_PARTICLE = 90;

  /**
   * Frames that are in memory at once while one is read, or while a forecast's start is measured.
   */
  private static final int FRAMES_HELD = 4;

  /** What a fit of a few particles takes, with room for the samples of a large one. */
  private static final long BASE_BYTES = 40_000_000;

  private Capacity() {}

  /** Checks the limits that hold however the frames are read. */
  public static void check(Dataset data, int modes) {
    Footprint size = Footprint.of(data);
    String name = data.runs().get(0).name();
    int widest =
        Math.max(ID_BYTES, data.fields().stream().mapToInt(Field::components).max().orElseThrow());
    if ((long) widest * size.points() > MOST_ENTRIES) {
      throw new DataException(
          "%s: it has %d particles, and a model of these fields can hold at most %d"
              .formatted(name, size.points(), MOST_ENTRIES / widest));
    }
    long needed = heapBytes(size, modes);
    if (needed > Runtime.getRuntime().maxMemory()) {
      // With more heap, more of the bases stay in it, but never over a quarter each.
      long enough = 2 * fixedBytes(size);
      throw new DataException(
          String.format(
              Locale.ROOT,
              "%s: a fit of its %d particles needs about %d MB of Java heap and has %d MB; set ONLYDENSE_JAVA_OPTS=-Xmx%dm",
              name,
              size.points(),
              needed >> 20,
              Runtime.getRuntime().maxMemory() >> 20,
              (Math.max(enough, needed) >> 20) * 9 / 8 + 64));
    }
  }

  private static long fixedBytes(Footprint size) {
    return BASE_BYTES + (long) BYTES_PER_PARTICLE * size.points() + FRAMES_HELD * size.frameBytes();
  }

  private static long heapBytes(Footprint size, int modes) {
    return fixedBytes(size)
        + Math.min(
            ModeMatrix.Room.allBases(),
            basisBytes(size, modes).filter(bytes -> bytes <= ModeMatrix.heapShare()).sum());
  }

  private static LongStream basisBytes(Footprint size, int modes) {
    return Fields.of(size.fields()).groups().stream()
        .mapToLong(
            group ->
                (long) Float.BYTES
                    * size.points()
                    * size.fields().get(group[0]).components()
                    * Math.min(modes, (long) group.length * size.frames()));
  }

  /**
   * Checks the room for the samples, POD and the basis, and for a copy of the frames if one is to
   * be made.
   */
  public static void checkDisk(Dataset data, int modes, boolean copy, Path scratch) {
    Footprint size = Footprint.of(data);
    long spilled = basisBytes(size, modes).filter(bytes -> bytes > ModeMatrix.heapShare()).sum();
    long frames = copy && size.bytes() > Footprint.heapBytes() ? size.bytes() : 0;
    ScratchFile.requireRoom(
        scratch, frames + Samples.bytes(size) + basisBytes(size, modes).sum() + spilled);
    if (spilled > 0) {
      ScratchFile.requireRoom(Path.of(System.getProperty("java.io.tmpdir")), spilled);
    }
  }
}
