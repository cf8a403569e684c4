package org.onlydense.rom.snapshots;

import java.util.BitSet;
import java.util.function.IntFunction;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Tile;

/**
 * Some frames of a store, at hand to be read a block of particles at a time.
 *
 * @param frames the store's numbers of the frames
 */
public record FrameBatch(int[] frames, IntFunction<BitSet> absences, Reader reader) {
  /** Fills a row of a tile with a field of one of the frames, from the value {@code first} on. */
  public interface Reader {
    void read(int member, int field, int first, Tile into, int row);
  }

  public BitSet absent(int member) {
    return absences.apply(member);
  }

  /**
   * Fills a tile with a block of some fields: a row for each field of each frame, frame by frame.
   */
  public Tile block(int[] fields, ModeMatrix layout, int block, Tile into) {
    return strip(fields, layout.start(block), layout.length(block), into);
  }

  /** Does the same for {@code length} values from {@code first} on. */
  public Tile strip(int[] fields, int first, int length, Tile into) {
    into.shape(frames().length * fields.length, length);
    for (int row = 0; row < into.rows(); row++) {
      reader.read(row / fields.length, fields[row % fields.length], first, into, row);
    }
    return into;
  }
}
