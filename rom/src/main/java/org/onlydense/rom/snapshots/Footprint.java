package org.onlydense.rom.snapshots;

import java.util.List;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.math.ModeMatrix;

/** The sizes of a dataset, and the way of working through it that they allow. */
public record Footprint(List<Field> fields, int points, int frames) {
  /** A run up to this size, and an eighth of the heap, is copied into memory. */
  private static final long MOST_HEAP_BYTES = 320 << 20;

  /**
   * Frames of the input that are held at once take at most this, so that a fit of a million
   * particles stays under 2 GB.
   */
  private static final long BATCH_BYTES = 170 << 20;

  /**
   * The limit for a fit that leaves TensorFlow unloaded. Larger batches mean fewer passes over the
   * modes.
   */
  private static final long WIDE_BATCH_BYTES = 450 << 20;

  /** With fewer frames in a batch, passing over the modes for each costs more than a copy. */
  private static final int LEAST_BATCH = 4;

  private static final int MOST_BATCH = 32;

  public static Footprint of(Dataset data) {
    return new Footprint(
        data.fields(),
        data.body().size(),
        data.runs().stream().mapToInt(run -> run.times().length).sum());
  }

  public long frameBytes() {
    return (long) Float.BYTES * points * fields.stream().mapToInt(Field::components).sum();
  }

  public long bytes() {
    return frameBytes() * frames;
  }

  /** Returns the size up to which a copy of the frames stays in memory. */
  public static long heapBytes() {
    return Math.min(MOST_HEAP_BYTES, Runtime.getRuntime().maxMemory() / 8);
  }

  /** Tells whether the input may serve in place of a copy, as far as sizes decide that. */
  public boolean allowsRereading() {
    return bytes() > heapBytes() && LEAST_BATCH * frameBytes() <= batchBytes(false);
  }

  /**
   * Tells whether a sample of clusters saves reading. It would be much of a run with fewer
   * particles, and a run with fewer bytes is read into memory.
   */
  public boolean gainsFromClusters() {
    return points > 100_000 && bytes() > MOST_HEAP_BYTES;
  }

  /**
   * Returns the size up to which the sample of clusters stays in memory: what the usual modes of
   * the motion leave of those of 1.25 million particles.
   */
  long clusterHeapBytes() {
    long left = (1_250_000L - points) * Float.BYTES * 3 * 32;
    return Math.max(
        SnapshotStore.SAMPLE_HEAP_BYTES, Math.min(left, Runtime.getRuntime().maxMemory() / 8));
  }

  private static long batchBytes(boolean wide) {
    return Math.min(wide ? WIDE_BATCH_BYTES : BATCH_BYTES, Runtime.getRuntime().maxMemory() / 8);
  }

  /** Returns the frames in a batch: the same with and without a copy, so that sums round alike. */
  int batchFrames(boolean wide) {
    return allowsRereading()
        ? (int) Math.min(MOST_BATCH, batchBytes(wide) / frameBytes())
        : MOST_BATCH;
  }

  /** Returns the number of blocks of particles of which all frames may be held at once. */
  int slabBlocks() {
    return (int) (batchBytes(false) / (bytes() / points * ModeMatrix.BLOCK));
  }

  /** Returns how many frames may be read at once; reading one takes about twice its size. */
  int readers() {
    Runtime runtime = Runtime.getRuntime();
    return (int)
        Math.max(
            1, Math.min(runtime.availableProcessors(), runtime.maxMemory() / 16 / frameBytes()));
  }
}
