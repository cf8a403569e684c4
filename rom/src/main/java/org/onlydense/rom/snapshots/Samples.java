package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Draw;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;

/**
 * The two samples of particles of a large run, which are taken by {@link #collect} or {@link
 * #fromClusters}. A small run is its own sample.
 */
public final class Samples implements AutoCloseable {
  /** A sample has missed a frame if it finds under this share of its energy. */
  public static final double SEEN = 0.5;

  static final String STAGE = "Sampling particles";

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

  /** The moments of a field over all particles. */
  public interface FrameMoments {
    Moments of(int frame, int field);
  }

  private final SnapshotStore store;
  private final int[] training;
  private final long seed;
  private final SplittableRandom random;
  private final Path folder;
  private final Progress progress;
  private final double[] odds;
  private final int[] even;
  private Sample uniform;
  private Sample weighted;
  private FrameMoments moments;

  /** Finds the odds; only the {@code training} frames decide which particles are drawn. */
  public Samples(SnapshotStore store, int[] training, long seed, Path folder, Progress progress) {
    this.store = store;
    this.training = training;
    this.seed = seed;
    this.folder = folder;
    this.progress = progress;
    random = new SplittableRandom(seed);
    int points = store.points();
    odds = Vectors.filled(points <= ALL_UP_TO ? 0 : points, EQUAL_SHARE);
    uniform = new Sample(store, IntStream.range(0, isWhole() ? points : 0).toArray(), new float[0]);
    weighted = uniform;
    moments = store::moments;
    even =
        IntStream.range(0, isWhole() ? 0 : UNIFORM)
            .map(
                j ->
                    random.nextInt(
                        (int) ((long) j * points / UNIFORM), (int) ((j + 1L) * points / UNIFORM)))
            .toArray();
    int[] probes = isWhole() ? new int[0] : Vectors.spread(0, training.length, PROBES);
    for (int probe : probes) {
      Snapshot frame = store.read(training[probe]);
      store.measure(training[probe], frame);
      frame
          .values()
          .forEach(
              values -> favour(values, (1 - EQUAL_SHARE) / probes.length / store.fields().size()));
    }
  }

  /** Takes both samples in a pass over whole frames, in place of any earlier ones. */
  public void collect() {
    if (!isWhole()) {
      close();
      moments = store::moments;
      List<Sample> both = collect(List.of(evenly(), drawn(WEIGHTED)));
      uniform = both.get(0);
      weighted = both.get(1);
    }
  }

  /**
   * Takes the weighted sample from clusters of particles, if the input can be read in parts and the
   * clusters show every field. The uniform sample and the store's statistics come with the sweep of
   * the slab that is returned.
   */
  public Optional<Slab> fromClusters() {
    return store
        .inputParts()
        .flatMap(
            parts -> {
              var clusters = new ClusterSample(store, odds, WEIGHTED, seed, folder);
              weighted = clusters.sample();
              moments = clusters::moments;
              if (!clusters.read(parts, progress)
                  || !IntStream.range(0, store.fields().size()).allMatch(this::shows)) {
                return Optional.empty();
              }
              SampleCollector rest = evenly();
              uniform = rest.sample();
              var first = new FirstReading(store, clusters, training, rest);
              return Optional.of(new Slab(store, parts, store.footprint(), first));
            });
  }

  private boolean shows(int field) {
    return IntStream.of(training).anyMatch(frame -> moments.of(frame, field).meanSquare() > 0);
  }

  /** Returns the moments by which frames are weighted: exact, or as clusters estimate them. */
  public FrameMoments moments() {
    return moments;
  }

  private SampleCollector evenly() {
    return new SampleCollector(store, even, new float[0], SnapshotStore.SAMPLE_HEAP_BYTES, folder);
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
    moments = store::moments;
    weighted = collect(List.of(drawn(ALL_UP_TO))).get(0);
  }

  private SampleCollector drawn(int count) {
    Draw draw = Draw.of(odds, count, random);
    float[] factors = SampleCollector.factors(draw.chances(), odds.length);
    return new SampleCollector(
        store, draw.points(), factors, SnapshotStore.SAMPLE_HEAP_BYTES, folder);
  }

  private List<Sample> collect(List<SampleCollector> collectors) {
    List<Sample> samples = collectors.stream().map(SampleCollector::sample).toList();
    var done = new AtomicInteger();
    try {
      store.eachFrame(
          (frame, snapshot) -> {
            collectors.forEach(collector -> collector.add(frame, snapshot));
            synchronized (done) {
              progress.update(STAGE, done.incrementAndGet() / (double) store.frames());
            }
          });
    } catch (RuntimeException e) {
      samples.forEach(sample -> sample.store().close());
      throw e;
    }
    return samples;
  }

  /** Closes the samples, but not the run's own store. */
  @Override
  public void close() {
    Stream.of(uniform, weighted)
        .map(Sample::store)
        .filter(own -> !own.equals(store))
        .forEach(SnapshotStore::close);
  }
}
