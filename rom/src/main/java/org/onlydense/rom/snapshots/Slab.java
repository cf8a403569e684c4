package org.onlydense.rom.snapshots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.ModeMatrix;

/** Every frame of some successive blocks of particles. One slab is filled again and again. */
public final class Slab {
  private final SnapshotStore store;
  private final List<Run.Parts> frames;
  private final @Nullable FirstReading first;
  private final BitSet[] absent;
  private final int readers;
  private final int mostBlocks;
  private final List<List<float[]>> values = new ArrayList<>();
  private int firstPoint;

  /** There is a {@code first} reading unless all frames have been read whole. */
  Slab(SnapshotStore store, List<Run.Parts> frames, Footprint size, @Nullable FirstReading first) {
    this.first = first;
    this.store = store;
    this.frames = frames;
    readers = Runtime.getRuntime().availableProcessors();
    mostBlocks = size.slabBlocks();
    absent = new BitSet[frames.size()];
    Arrays.setAll(absent, frame -> first == null ? store.absent(frame) : new BitSet());
    IntStream.range(0, frames.size()).forEach(frame -> values.add(List.of()));
  }

  /** Work on the blocks from {@code from} up to {@code to}, while they are held. */
  public interface Work {
    void accept(int from, int to);
  }

  /** Reads one block out of turn, in place of those before. It fails as {@link #sweep} does. */
  public boolean preview(int block) {
    return read(
        block, block + 1, (frame, end) -> first == null || first.allows(frame, values.get(frame)));
  }

  /**
   * Passes over all blocks in order. A first reading stops, and returns false, at a frame that must
   * be read whole or that its sample has missed.
   */
  public boolean sweep(Work work) {
    int blocks = (store.points() + ModeMatrix.BLOCK - 1) / ModeMatrix.BLOCK;
    BiPredicate<Integer, Integer> check =
        (frame, end) ->
            first == null
                || first.add(frame, frames.get(frame), firstPoint, end, values.get(frame));
    for (int from = 0; from < blocks; from += mostBlocks) {
      int to = Math.min(blocks, from + mostBlocks);
      if (!read(from, to, check)) {
        return false;
      }
      work.accept(from, to);
    }
    Collections.fill(values, List.of());
    if (first != null) {
      first.finish();
    }
    return true;
  }

  private boolean read(int from, int to, BiPredicate<Integer, Integer> check) {
    firstPoint = from * ModeMatrix.BLOCK;
    int end = Math.min(store.points(), to * ModeMatrix.BLOCK);
    int points = end - firstPoint;
    return OrderedTasks.all(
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
          frames.get(frame).read(new int[] {firstPoint, end}, values.get(frame));
          return check.test(frame, end);
        });
  }

  /** Returns all frames as a batch, which serves the blocks that were last read. */
  public FrameBatch batch() {
    return new FrameBatch(
        IntStream.range(0, frames.size()).toArray(),
        frame -> absent[frame],
        (frame, field, start, into, row) -> {
          int skipped = firstPoint * store.fields().get(field).components();
          into.put(row, values.get(frame).get(field), start - skipped);
        });
  }
}
