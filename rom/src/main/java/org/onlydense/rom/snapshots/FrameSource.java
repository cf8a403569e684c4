package org.onlydense.rom.snapshots;

import java.util.BitSet;
import java.util.Optional;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;

/** Where a store's frames come from: a copy, or the input itself. */
interface FrameSource extends AutoCloseable {
  Snapshot read(int frame);

  /** Reads a frame whose arrays may be overwritten by the next that is read into the same slot. */
  default Snapshot read(int frame, int slot) {
    return read(frame);
  }

  float[] field(int frame, int field);

  BitSet absent(int frame);

  /** Returns a batch that is valid until the next one is asked for. */
  FrameBatch batch(int[] frames);

  /** Returns a reader of parts of a frame, if it can be read so. */
  Optional<Run.Parts> parts(int frame);

  /** Frees the memory of the last batch. */
  default void release() {}

  @Override
  void close();
}
