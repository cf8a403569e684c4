package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.storage.FloatStore;

/** Frames in memory or in a scratch file, one after the other, each with its mask of absence. */
public final class CopiedFrames implements FrameSource {
  /** Bytes of a mask that one float holds exactly. */
  private static final int MASK_BYTES = 3;

  private final long[] offsets;
  private final int points;
  private final int maskLength;
  private final long frameSize;
  private final boolean[] masked;
  private final FloatStore store;

  /** The frames stay in memory if they take at most {@code heapBytes}. */
  public CopiedFrames(List<Field> fields, int frames, int points, long heapBytes, Path folder) {
    offsets = new long[fields.size() + 1];
    for (int f = 0; f < fields.size(); f++) {
      offsets[f + 1] = offsets[f] + (long) points * fields.get(f).components();
    }
    this.points = points;
    maskLength = points / (Byte.SIZE * MASK_BYTES) + 1;
    frameSize = offsets[fields.size()] + maskLength;
    masked = new boolean[frames];
    store = FloatStore.of(frameSize * frames, heapBytes, folder);
  }

  public void write(int frame, Snapshot snapshot) {
    write(frame, 0, snapshot.values());
    masked[frame] = !snapshot.absent().isEmpty();
    if (masked[frame]) {
      byte[] bytes = snapshot.absent().toByteArray();
      float[] words = new float[maskLength];
      for (int i = 0; i < bytes.length; i++) {
        words[i / MASK_BYTES] += (float) ((bytes[i] & 0xFF) << (Byte.SIZE * (i % MASK_BYTES)));
      }
      store.write((frame + 1) * frameSize - maskLength, words);
    }
  }

  @Override
  public Snapshot read(int frame) {
    return new Snapshot(
        IntStream.range(0, offsets.length - 1).mapToObj(f -> field(frame, f)).toList(),
        absent(frame));
  }

  @Override
  public float[] field(int frame, int field) {
    float[] values = new float[(int) (offsets[field + 1] - offsets[field])];
    store.read(frame * frameSize + offsets[field], values);
    return values;
  }

  @Override
  public BitSet absent(int frame) {
    if (!masked[frame]) {
      return new BitSet();
    }
    float[] words = new float[maskLength];
    store.read((frame + 1) * frameSize - maskLength, words);
    byte[] bytes = new byte[MASK_BYTES * maskLength];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) ((int) words[i / MASK_BYTES] >> (Byte.SIZE * (i % MASK_BYTES)));
    }
    return BitSet.valueOf(bytes);
  }

  @Override
  public FrameBatch batch(int[] frames) {
    Map<Integer, BitSet> masks = new ConcurrentHashMap<>();
    return new FrameBatch(
        frames,
        member -> masks.computeIfAbsent(frames[member], this::absent),
        (member, field, first, into, row) ->
            store.read(frames[member] * frameSize + offsets[field] + first, into.bytes(row, 1)));
  }

  @Override
  public Optional<Run.Parts> parts(int frame) {
    return Optional.of(
        (ranges, into) -> {
          if (ranges.length != 2) {
            throw new IllegalArgumentException("a copy is read a range at a time");
          }
          for (int f = 0; f < into.size(); f++) {
            store.read(position(frame, f, ranges[0]), into.get(f));
          }
        });
  }

  /** Writes the values of the particles from {@code first} on, all of which are present. */
  void write(int frame, int first, List<float[]> values) {
    for (int f = 0; f < values.size(); f++) {
      store.write(position(frame, f, first), values.get(f));
    }
  }

  private long position(int frame, int field, int point) {
    return frame * frameSize
        + offsets[field]
        + (offsets[field + 1] - offsets[field]) / points * point;
  }

  @Override
  public void close() {
    store.close();
  }
}
