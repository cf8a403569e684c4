package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;

/**
 * Every frame of a dataset in a scratch file, so that later passes neither parse the input again
 * nor hold it in memory. The frames of all runs are numbered in one sequence.
 */
public final class SnapshotStore implements AutoCloseable {
  /** Bits of a mask that one float holds exactly. */
  private static final int MASK_BITS = 24;

  private final List<Field> fields;
  private final List<Run> runs;
  private final int points;
  private final int[] firstFrames;
  private final long[] offsets;
  private final long frameSize;
  private final Moments[][] moments;
  private final BitSet masked = new BitSet();
  private final ScratchFile file;

  SnapshotStore(List<Field> fields, List<Run> runs, int points, Path folder) {
    this.fields = fields;
    this.runs = runs;
    this.points = points;
    firstFrames = new int[runs.size() + 1];
    for (int r = 0; r < runs.size(); r++) {
      firstFrames[r + 1] = firstFrames[r] + runs.get(r).times().length;
    }
    offsets = new long[fields.size() + 1];
    for (int f = 0; f < fields.size(); f++) {
      offsets[f + 1] = offsets[f] + rows(f);
    }
    frameSize = offsets[fields.size()] + maskLength();
    moments = new Moments[frames()][fields.size()];
    file = new ScratchFile(folder, 4 * frameSize * frames());
  }

  public List<Field> fields() {
    return fields;
  }

  /** Returns the runs; read their frames through the store. */
  public List<Run> runs() {
    return runs;
  }

  public int points() {
    return points;
  }

  public int frames() {
    return firstFrames[runs.size()];
  }

  /** Returns the store's number for a frame of a run. */
  public int frame(int run, int index) {
    return firstFrames[run] + index;
  }

  public int rows(int field) {
    return Math.multiplyExact(points, fields.get(field).components());
  }

  public Moments moments(int frame, int field) {
    return moments[frame][field];
  }

  /** Returns a field. Absent particles coast on from their last state. */
  public float[] read(int frame, int field) {
    float[] values = new float[rows(field)];
    readRows(frame, field, 0, values.length, values, 0);
    return values;
  }

  public Snapshot read(int frame) {
    return new Snapshot(
        IntStream.range(0, fields.size()).mapToObj(f -> read(frame, f)).toList(), absent(frame));
  }

  void readRows(int frame, int field, int first, int count, float[] into, int offset) {
    file.read(frame * frameSize + offsets[field] + first, into, offset, count);
  }

  public BitSet absent(int frame) {
    var absent = new BitSet();
    if (masked.get(frame)) {
      float[] words = new float[maskLength()];
      file.read(frame * frameSize + offsets[fields.size()], words, 0, words.length);
      for (int i = 0; i < points; i++) {
        absent.set(i, (((int) words[i / MASK_BITS] >> (i % MASK_BITS)) & 1) != 0);
      }
    }
    return absent;
  }

  void write(int frame, Snapshot snapshot) {
    for (int f = 0; f < fields.size(); f++) {
      float[] values = snapshot.values().get(f);
      moments[frame][f] = Moments.of(values, fields.get(f).components(), new BitSet());
      file.write(frame * frameSize + offsets[f], values);
    }
    if (!snapshot.absent().isEmpty()) {
      float[] words = new float[maskLength()];
      snapshot.absent().stream()
          .forEach(i -> words[i / MASK_BITS] += (float) (1 << (i % MASK_BITS)));
      file.write(frame * frameSize + offsets[fields.size()], words);
      masked.set(frame);
    }
  }

  /** Returns a new store of some particles, which must never be absent. The caller closes it. */
  public SnapshotStore select(int[] chosen, Path folder) {
    var part = new SnapshotStore(fields, runs, chosen.length, folder);
    for (int j = 0; j < frames(); j++) {
      int frame = j;
      part.write(
          frame,
          Snapshot.of(
              IntStream.range(0, fields.size())
                  .parallel()
                  .mapToObj(f -> Vectors.select(read(frame, f), fields.get(f).components(), chosen))
                  .toArray(float[][]::new)));
    }
    return part;
  }

  /** Returns a number that changes with the data. */
  public long fingerprint() {
    long hash = points;
    for (Moments[] frame : moments) {
      for (Moments field : frame) {
        hash = 31 * hash + Double.doubleToLongBits(field.meanSquare());
      }
    }
    return hash;
  }

  private int maskLength() {
    return points / MASK_BITS + 1;
  }

  @Override
  public void close() {
    file.close();
  }
}
