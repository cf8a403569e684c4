package org.onlydense.rom.snapshots;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.math.Vectors;

/**
 * Does for frames that are read a {@link Slab} at a time what a reading of whole frames does: it
 * checks them, and takes their statistics and the uniform sample.
 */
final class FirstReading {
  private final SnapshotStore store;
  private final SampleCollector uniform;
  private final RunningStatistics[][] statistics;
  private final List<Zeros> zeros;

  /** By frame and field, the sum of squares beyond which the sample has missed something. */
  private final double[][] limits;

  FirstReading(SnapshotStore store, ClusterSample sample, int[] training, SampleCollector uniform) {
    this.store = store;
    this.uniform = uniform;
    int fields = store.fields().size();
    zeros = Zeros.of(store.fields(), store.points());
    statistics = new RunningStatistics[store.frames()][fields];
    limits = new double[store.frames()][];
    Arrays.setAll(limits, frame -> Vectors.filled(fields, Double.MAX_VALUE));
    for (int f = 0; f < fields; f++) {
      int field = f;
      for (RunningStatistics[] frame : statistics) {
        frame[f] = new RunningStatistics(store.fields().get(f).components());
      }
      double least =
          IntStream.of(training)
              .mapToDouble(j -> SnapshotMatrix.LEAST_VARIANCE * sample.moments(j, field).variance())
              .average()
              .orElseThrow();
      for (int frame : training) {
        limits[frame][f] =
            store.points() * (least + sample.moments(frame, f).meanSquare() / Samples.SEEN);
      }
    }
  }

  /**
   * Takes the next particles of a frame. Returns false if they are irregular, or if the frame has
   * far more energy than the sample shows.
   */
  boolean add(int frame, Run.Parts parts, int from, int to, List<float[]> values) {
    for (int f = 0; f < values.size(); f++) {
      if (!holds(statistics[frame][f].addRoughly(values.get(f)), frame, f)) {
        return false;
      }
      zeros.get(f).see(from, values.get(f), new BitSet());
    }
    uniform.add(frame, from, to - from, values);
    return parts.confirms(from, to);
  }

  /** Looks at some particles out of turn, and keeps nothing of them. */
  boolean allows(int frame, List<float[]> values) {
    return IntStream.range(0, values.size())
        .allMatch(
            f ->
                holds(
                    new RunningStatistics(store.fields().get(f).components())
                        .addRoughly(values.get(f)),
                    frame,
                    f));
  }

  /** A value that is not finite fails this too. */
  private boolean holds(RunningStatistics part, int frame, int field) {
    return part.count() * part.moments().meanSquare() <= limits[frame][field];
  }

  /** Gives the store what was found, once every particle has been added. */
  void finish() {
    store.measured(
        Stream.of(statistics)
            .map(
                row ->
                    Stream.of(row).map(RunningStatistics::result).toArray(FieldStatistics[]::new))
            .toArray(FieldStatistics[][]::new),
        zeros);
  }
}
