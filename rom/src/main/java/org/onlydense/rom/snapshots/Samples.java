package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Draw;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * The two samples of particles that the first pass over a large run takes. A small run is its own
 * sample.
 */
public final class Samples implements AutoCloseable {
  /** Up to this many particles, working on all of them takes about as long as sampling. */
  private static final int ALL_UP_TO = 50_000;

  private static final int UNIFORM = 25_000;

  /** POD from this many leaves under 1% more error than POD from a million. */
  private static final int WEIGHTED = 40_000;

  private static final int PROBES = 8;

  /** A particle that rests in the probed frames may move in others, so all keep some chance. */
  private static final double EQUAL_SHARE = 0.3;

  /**
   * Some particles, in ascending order, with their frames.
   *
   * @param factors what each particle's values were multiplied by, so that mean squares over the
   *     sample are unbiased; empty for none
   */
  public record Sample(SnapshotStore store, int[] points, float[] factors) {
    /** Weights a basis at these particles as their frames are, in place, and returns it. */
    public ModeMatrix weigh(ModeMatrix part) {
      if (factors.length > 0) {
        part.scalePoints(factors);
      }
      return part;
    }
  }

  private final SnapshotStore store;
  private final SplittableRandom random;
  private final Path folder;
  private final Progress progress;
  private final double[] odds;
  private final Sample uniform;
  private Sample weighted;

  /** Takes the samples; only the {@code training} frames decide which particles are drawn. */
  public Samples(SnapshotStore store, int[] training, long seed, Path folder, Progress progress) {
    this.store = store;
    this.folder = folder;
    this.progress = progress;
    random = new SplittableRandom(seed);
    int points = store.points();
    odds = Vectors.filled(points <= ALL_UP_TO ? 0 : points, EQUAL_SHARE);
    if (points <= ALL_UP_TO) {
      uniform = new Sample(store, IntStream.range(0, points).toArray(), new float[0]);
      weighted = uniform;
      return;
    }
    int[] even =
        IntStream.range(0, UNIFORM)
            .map(
                j ->
                    random.nextInt(
                        (int) ((long) j * points / UNIFORM), (int) ((j + 1L) * points / UNIFORM)))
            .toArray();
    int[] probes = Vectors.spread(0, training.length, PROBES);
    for (int probe : probes) {
      Snapshot frame = store.read(training[probe]);
      store.measure(training[probe], frame);
      frame
          .values()
          .forEach(
              values -> favour(values, (1 - EQUAL_SHARE) / probes.length / store.fields().size()));
    }
    List<Sample> both =
        collect(List.of(new SampleCollector(store, even, new float[0], folder), drawn(WEIGHTED)));
    uniform = both.get(0);
    weighted = both.get(1);
  }

  /** Returns the bytes that the samples of a dataset take. */
  public static long bytes(Footprint size) {
    return needed(size) ? size.bytes() / size.points() * (UNIFORM + WEIGHTED) : 0;
  }

  /** Tells whether a dataset is large enough to be sampled. */
  public static boolean needed(Footprint size) {
    return size.points() > ALL_UP_TO;
  }

  /** Returns the sample that is drawn with equal chances, for backtests. */
  public Sample uniform() {
    return uniform;
  }

  /**
   * Returns the sample that is drawn mostly by energy, so that a local impact is not missed, for
   * POD.
   */
  public Sample weighted() {
    return weighted;
  }

  public boolean isWhole() {
    return odds.length == 0;
  }

  /**
   * Raises each particle's odds by its part in the energy of some values. The odds start with a
   * mean of 1, and this adds {@code share} to it.
   */
  public void favour(float[] values, double share) {
    int width = values.length / odds.length;
    double energy = Vectors.dot(values, values) / odds.length;
    for (int i = 0; i < odds.length && energy > 0; i++) {
      for (int at = i * width; at < (i + 1) * width; at++) {
        odds[i] += share / energy * values[at] * values[at];
      }
    }
  }

  /** Draws the weighted sample again by the present odds, which takes a pass over the frames. */
  public void redraw() {
    weighted.store().close();
    weighted = collect(List.of(drawn(ALL_UP_TO))).get(0);
  }

  private SampleCollector drawn(int count) {
    Draw draw = Draw.of(odds, count, random);
    double[] factors =
        Arrays.stream(draw.chances())
            .map(chance -> Math.sqrt(draw.points().length / chance / odds.length))
            .toArray();
    return new SampleCollector(store, draw.points(), Vectors.toFloats(factors), folder);
  }

  private List<Sample> collect(List<SampleCollector> collectors) {
    List<Sample> samples = collectors.stream().map(SampleCollector::sample).toList();
    var done = new AtomicInteger();
    try {
      store.eachFrame(
          (frame, snapshot) -> {
            collectors.forEach(collector -> collector.add(frame, snapshot));
            synchronized (done) {
              progress.update(
                  "Sampling particles", done.incrementAndGet() / (double) store.frames());
            }
          });
    } catch (RuntimeException e) {
      samples.forEach(sample -> sample.store().close());
      throw e;
    }
    return samples;
  }

  /** Closes the samples; that of a small run is the run's own store. */
  @Override
  public void close() {
    uniform.store().close();
    weighted.store().close();
  }
}
