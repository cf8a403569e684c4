package org.onlydense.rom.snapshots;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;

/**
 * Frames that are read from the input each time, so that no copy crowds it out of the page cache.
 */
final class InputFrames implements FrameSource {
  private final Run.Rereadable input;
  private final Footprint size;
  private final boolean[] complete;

  /** The arrays of one batch. They are reused: new ones would pile up in the old generation. */
  private final List<List<float[]>> buffers = new ArrayList<>();

  InputFrames(Run.Rereadable input, Footprint size) {
    this.input = input;
    this.size = size;
    this.complete = new boolean[size.frames()];
  }

  @Override
  public Snapshot read(int frame) {
    return noted(frame, input.apply(frame));
  }

  @Override
  public Snapshot read(int frame, int slot) {
    return noted(frame, input.read(frame, buffer(slot)));
  }

  private Snapshot noted(int frame, Snapshot snapshot) {
    complete[frame] = snapshot.absent().isEmpty();
    return snapshot;
  }

  private synchronized List<float[]> buffer(int slot) {
    while (buffers.size() <= slot) {
      buffers.add(
          size.fields().stream()
              .map(field -> new float[size.points() * field.components()])
              .toList());
    }
    return buffers.get(slot);
  }

  @Override
  public float[] field(int frame, int field) {
    return read(frame).values().get(field);
  }

  @Override
  public BitSet absent(int frame) {
    return complete[frame] ? new BitSet() : read(frame).absent();
  }

  @Override
  public FrameBatch batch(int[] frames) {
    Snapshot[] held = new Snapshot[frames.length];
    OrderedTasks.run(
        frames.length,
        size.readers(),
        (worker, member) -> held[member] = read(frames[member], member));
    return new FrameBatch(
        frames,
        member -> held[member].absent(),
        (member, field, first, into, row) ->
            into.put(row, held[member].values().get(field), first));
  }

  @Override
  public Optional<Run.Parts> parts(int frame) {
    return input.parts(frame);
  }

  @Override
  public synchronized void release() {
    buffers.clear();
  }

  @Override
  public void close() {
    release();
  }
}
