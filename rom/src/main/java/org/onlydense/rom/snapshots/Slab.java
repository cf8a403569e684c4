package org.onlydense.rom.snapshots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.ModeMatrix;

/** Every frame of some successive blocks of particles. One slab is filled again and again. */
public final class Slab {
  /** A block of this many frames stays in the processor's cache between a product and its use. */
  private static final int BATCH = 16;

  private final SnapshotStore store;
  private final List<Run.Parts> frames;
  private final BitSet[] absent;
  private final int readers;
  private final int mostBlocks;
  private final List<List<float[]>> values = new ArrayList<>();
  private int firstPoint;

  Slab(SnapshotStore store, List<Run.Parts> frames, Footprint size) {
    this.store = store;
    this.frames = frames;
    readers = Runtime.getRuntime().availableProcessors();
    mostBlocks = size.slabBlocks();
    absent = IntStream.range(0, frames.size()).mapToObj(store::absent).toArray(BitSet[]::new);
    IntStream.range(0, frames.size()).forEach(frame -> values.add(List.of()));
  }

  /** Returns how many blocks may be read at once. */
  public int mostBlocks() {
    return mostBlocks;
  }

  /** Reads the blocks from {@code from} up to {@code to}, in place of those before. */
  public void read(int from, int to) {
    firstPoint = from * ModeMatrix.BLOCK;
    int points = Math.min(store.points(), to * ModeMatrix.BLOCK) - firstPoint;
    OrderedTasks.run(
        frames.size(),
        readers,
        (worker, frame) -> {
          List<float[]> spare = values.get(frame);
          if (spare.isEmpty()
              || spare.get(0).length != points * store.fields().get(0).components()) {
            values.set(
                frame,
                store.fields().stream()
                    .map(field -> new float[points * field.components()])
                    .toList());
          }
          frames.get(frame).read(firstPoint, values.get(frame));
        });
  }

  /** Frees the memory of the blocks. */
  public void release() {
    Collections.fill(values, List.of());
  }

  /** Returns some frames in small batches, which serve the blocks that were last read. */
  public List<FrameBatch> batches(int[] wanted) {
    return IntStream.iterate(0, first -> first < wanted.length, first -> first + BATCH)
        .mapToObj(
            first ->
                batch(Arrays.copyOfRange(wanted, first, Math.min(wanted.length, first + BATCH))))
        .toList();
  }

  private FrameBatch batch(int[] members) {
    return new FrameBatch(
        members,
        member -> absent[members[member]],
        (member, field, first, into, row) -> {
          int skipped = firstPoint * store.fields().get(field).components();
          into.put(row, values.get(members[member]).get(field), first - skipped);
        });
  }
}
