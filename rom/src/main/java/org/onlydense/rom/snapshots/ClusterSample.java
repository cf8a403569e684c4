package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.Draw;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;

/**
 * A two-stage cluster sample, which costs an eighth of a reading of the run. Runs of successive
 * particles are drawn by their odds and read from every frame. The particles are then drawn from
 * those, so that each one's chance still follows its own odds.
 */
final class ClusterSample {
  /** Enough for POD to leave about 1% more error, and few enough for long reads from a disk. */
  private static final int CLUSTERS = 160;

  private static final int SHARE = 8;

  private final SnapshotStore store;
  private final int[] ranges;

  /** The number of particles in the ranges, and the places of the chosen ones among them. */
  private final int pool;

  private final int[] places;

  /** The share of all particles that each chosen one stands for. */
  private final double[] weights;

  private final SampleCollector collector;
  private final Moments[][] estimates;

  ClusterSample(SnapshotStore store, double[] odds, int count, long seed, Path folder) {
    this.store = store;
    var random = new SplittableRandom(seed);
    int length = Math.max(count, odds.length / SHARE) / CLUSTERS + 1;
    double[] sums = new double[(odds.length + length - 1) / length];
    for (int i = 0; i < odds.length; i++) {
      sums[i / length] += odds[i];
    }
    Draw clusters = Draw.of(sums, CLUSTERS, random);
    ranges =
        IntStream.of(clusters.points())
            .flatMap(k -> IntStream.of(k * length, Math.min(odds.length, (k + 1) * length)))
            .toArray();
    int[] members =
        IntStream.range(0, ranges.length / 2)
            .flatMap(r -> IntStream.range(ranges[2 * r], ranges[2 * r + 1]))
            .toArray();
    pool = members.length;
    double[] first = new double[pool];
    Arrays.setAll(first, at -> clusters.chances()[at / length]);
    double[] within = new double[pool];
    Arrays.setAll(within, at -> odds[members[at]] / first[at]);
    Draw second =
        pool > count
            ? Draw.of(within, count, random)
            : new Draw(IntStream.range(0, pool).toArray(), Vectors.filled(pool, 1));
    places = second.points();
    double[] chances = new double[places.length];
    Arrays.setAll(chances, j -> first[places[j]] * second.chances()[j]);
    double total = Arrays.stream(chances).map(chance -> 1 / chance).sum();
    weights = Arrays.stream(chances).map(chance -> 1 / chance / total).toArray();
    float[] factors = SampleCollector.factors(chances, odds.length);
    int[] chosen = IntStream.of(places).map(at -> members[at]).toArray();
    collector =
        new SampleCollector(store, chosen, factors, store.footprint().clusterHeapBytes(), folder);
    estimates = new Moments[store.frames()][];
  }

  /** Reads the clusters, and tells whether that worked and all values were finite. */
  boolean read(List<Run.Parts> frames, Progress progress) {
    int readers = store.footprint().readers();
    List<List<float[]>> buffers =
        Stream.generate(
                () -> store.fields().stream().map(f -> new float[pool * f.components()]).toList())
            .limit(readers)
            .toList();
    var done = new AtomicInteger();
    return OrderedTasks.all(
        frames.size(),
        readers,
        (worker, frame) -> {
          frames.get(frame).read(ranges, buffers.get(worker));
          List<float[]> values = collector.select(buffers.get(worker), places);
          estimates[frame] = values.stream().map(this::estimate).toArray(Moments[]::new);
          if (!Stream.of(estimates[frame]).allMatch(m -> Double.isFinite(m.meanSquare()))) {
            return false;
          }
          collector.add(frame, values, new BitSet());
          synchronized (done) {
            progress.update(Samples.STAGE, done.incrementAndGet() / (double) frames.size());
          }
          return true;
        });
  }

  private Moments estimate(float[] values) {
    int width = values.length / weights.length;
    double meanSquare = 0;
    double variance = 0;
    for (int c = 0; c < width; c++) {
      double origin = values[c];
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < weights.length; i++) {
        double x = values[i * width + c] - origin;
        sum += weights[i] * x;
        squares += weights[i] * x * x;
      }
      double spread = Math.max(0, squares - sum * sum);
      variance += spread;
      meanSquare += spread + Math.pow(origin + sum, 2);
    }
    return new Moments(meanSquare, variance);
  }

  /** Returns an estimate of the moments over all particles. */
  Moments moments(int frame, int field) {
    return estimates[frame][field];
  }

  Samples.Sample sample() {
    return collector.sample();
  }
}
