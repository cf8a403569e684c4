package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.metrics.Moments;

/**
 * Every frame of a dataset, to be read again without holding the run in memory. The frames of all
 * runs are numbered in one sequence. Absent particles have made-up values: see {@link GapFiller}.
 */
public final class SnapshotStore implements AutoCloseable {
  /** A sample up to this size stays in memory; several exist at once. */
  static final long SAMPLE_HEAP_BYTES = 64 << 20;

  private final List<Field> fields;
  private final List<Run> runs;
  private final int points;
  private final Footprint footprint;
  private final int[] firstFrames;
  private final FrameSource source;
  private final FieldStatistics[][] statistics;
  private List<Zeros> zeros;
  private boolean wide;
  private boolean complete;

  SnapshotStore(List<Field> fields, List<Run> runs, int points, FrameSource source) {
    this.fields = fields;
    this.runs = runs;
    this.points = points;
    this.source = source;
    firstFrames = new int[runs.size() + 1];
    for (int r = 0; r < runs.size(); r++) {
      firstFrames[r + 1] = firstFrames[r] + runs.get(r).times().length;
    }
    footprint = new Footprint(fields, points, frames());
    statistics = new FieldStatistics[frames()][];
    zeros = Zeros.of(fields, points);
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

  /** Returns the run that a frame of the store belongs to. */
  public int run(int frame) {
    int found = Arrays.binarySearch(firstFrames, frame);
    return found >= 0 ? found : -found - 2;
  }

  public double time(int frame) {
    return runs.get(run(frame)).times()[frame - firstFrames[run(frame)]];
  }

  public int rows(int field) {
    return points * fields.get(field).components();
  }

  /** Returns the moments of a field over all particles, with the made-up values of absent ones. */
  public Moments moments(int frame, int field) {
    return statistics(frame, field).all();
  }

  public FieldStatistics statistics(int frame, int field) {
    if (statistics[frame] == null) {
      measure(frame, read(frame));
    }
    return statistics[frame][field];
  }

  /** Returns a field's greatest value minus its least, over all components and frames. */
  public double range(int field) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int frame = 0; frame < frames(); frame++) {
      least = Math.min(least, statistics(frame, field).least());
      greatest = Math.max(greatest, statistics(frame, field).greatest());
    }
    return Math.max(0, greatest - least);
  }

  /** Returns the particles at which a field is zero in every frame. */
  public BitSet zeros(int field) {
    IntStream.range(0, frames()).forEach(frame -> statistics(frame, field));
    return zeros.get(field).points();
  }

  /** Returns the frames in which a field varies by at least a hundredth of its mean spread. */
  public int[] active(int field) {
    double[] variances =
        IntStream.range(0, frames())
            .mapToObj(j -> statistics(j, field).present())
            .mapToDouble(m -> m.varies() ? m.variance() : 0)
            .toArray();
    double least = SnapshotMatrix.LEAST_VARIANCE * Arrays.stream(variances).average().orElseThrow();
    return IntStream.range(0, frames()).filter(j -> variances[j] > least).toArray();
  }

  void measure(int frame, Snapshot snapshot) {
    for (int f = 0; f < fields.size(); f++) {
      zeros.get(f).see(0, snapshot.values().get(f), snapshot.absent());
    }
    statistics[frame] =
        IntStream.range(0, fields.size())
            .mapToObj(
                f ->
                    FieldStatistics.of(
                        snapshot.values().get(f), fields.get(f).components(), snapshot.absent()))
            .toArray(FieldStatistics[]::new);
    // A NaN or an infinity shows in the mean square, so only then are the values searched.
    if (Arrays.stream(statistics[frame])
        .anyMatch(field -> !Double.isFinite(field.all().meanSquare()))) {
      requireFinite(frame, snapshot);
    }
  }

  /** Takes what has been found of frames that have all particles, so that none is read for it. */
  void measured(FieldStatistics[][] byFrame, List<Zeros> byField) {
    System.arraycopy(byFrame, 0, statistics, 0, frames());
    zeros = byField;
    complete = true;
  }

  void requireFinite(int frame, Snapshot snapshot) {
    Staging.finite(snapshot, runs.get(run(frame)), frame - firstFrames[run(frame)], fields);
  }

  public float[] read(int frame, int field) {
    return source.field(frame, field);
  }

  public Snapshot read(int frame) {
    return source.read(frame);
  }

  public BitSet absent(int frame) {
    return complete ? new BitSet() : source.absent(frame);
  }

  /** Passes over some frames, a batch at a time. A store of the input allows one pass at once. */
  public void eachBatch(int[] frames, Consumer<FrameBatch> action) {
    int size = footprint.batchFrames(wide);
    for (int first = 0; first < frames.length; first += size) {
      action.accept(
          source.batch(Arrays.copyOfRange(frames, first, Math.min(frames.length, first + size))));
    }
  }

  /** Passes over all frames, and reports after each batch how far the stage is. */
  public void eachBatch(String stage, Progress progress, Consumer<FrameBatch> action) {
    eachBatch(
        IntStream.range(0, frames()).toArray(),
        batch -> {
          action.accept(batch);
          progress.update(stage, (batch.frames()[batch.frames().length - 1] + 1.0) / frames());
        });
  }

  /**
   * Returns a reader of all frames by blocks of particles, if they can be read so. All must have
   * been read whole.
   */
  public Optional<Slab> slab() {
    // A copy can always be read so, but whether there is one hangs on a timing, and a fit must not.
    if (source instanceof CopiedFrames
        && !runs().stream().allMatch(SnapshotStore::isCopiedOrInParts)) {
      return Optional.empty();
    }
    return parts(source::parts, footprint).map(parts -> new Slab(this, parts, footprint, null));
  }

  /**
   * Returns a reader of parts for each frame, if the frames are read from the input and allow it.
   */
  Optional<List<Run.Parts>> inputParts() {
    return source instanceof InputFrames ? parts(source::parts, footprint) : Optional.empty();
  }

  static Optional<List<Run.Parts>> parts(IntFunction<Optional<Run.Parts>> ofFrame, Footprint size) {
    return Optional.of(
            IntStream.range(0, size.slabBlocks() > 0 ? size.frames() : 0)
                .mapToObj(ofFrame)
                .takeWhile(Optional::isPresent)
                .map(Optional::get)
                .toList())
        .filter(parts -> parts.size() == size.frames());
  }

  Footprint footprint() {
    return footprint;
  }

  private static boolean isCopiedOrInParts(Run run) {
    return !(run.frames() instanceof Run.Rereadable input)
        || IntStream.range(0, run.times().length).allMatch(j -> input.parts(j).isPresent());
  }

  /** Lets batches take more memory, for a fit that trains no network. */
  public void widenBatches() {
    wide = true;
  }

  /** Frees the memory that batches took. */
  public void endPasses() {
    source.release();
  }

  /** Returns all these frames as one batch, which only a copied store can afford. */
  FrameBatch batch(int[] frames) {
    return source.batch(frames);
  }

  /**
   * Reads every frame once, several at a time, and takes its statistics. The action must not keep
   * its arrays.
   */
  void eachFrame(BiConsumer<Integer, Snapshot> action) {
    OrderedTasks.run(
        frames(),
        footprint.readers(),
        (worker, frame) -> {
          Snapshot snapshot = source.read(frame, worker);
          if (statistics[frame] == null) {
            measure(frame, snapshot);
          }
          action.accept(frame, snapshot);
        });
  }

  /** Returns a new store of some particles. The caller closes it. */
  public SnapshotStore select(int[] chosen, Path folder) {
    var collector = new SampleCollector(this, chosen, new float[0], SAMPLE_HEAP_BYTES, folder);
    eachFrame(collector::add);
    return collector.sample().store();
  }

  /** Returns a number that changes with the data. */
  public long fingerprint() {
    long hash = points;
    for (int frame = 0; frame < frames(); frame++) {
      for (int f = 0; f < fields.size(); f++) {
        hash = 31 * hash + Double.doubleToLongBits(moments(frame, f).meanSquare());
      }
    }
    return hash;
  }

  @Override
  public void close() {
    source.close();
  }
}
