package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/** Some particles of a store, collected while its frames pass. */
final class SampleCollector {
  private final int[] chosen;
  private final float[] factors;
  private final CopiedFrames copy;
  private final SnapshotStore store;

  /** Each particle's values are multiplied by its factor, if there are any. */
  SampleCollector(SnapshotStore whole, int[] chosen, float[] factors, long heapBytes, Path folder) {
    this.chosen = chosen;
    this.factors = factors;
    copy = new CopiedFrames(whole.fields(), whole.frames(), chosen.length, heapBytes, folder);
    store = new SnapshotStore(whole.fields(), whole.runs(), chosen.length, copy);
  }

  void add(int frame, Snapshot whole) {
    add(frame, select(whole.values(), chosen), Vectors.select(whole.absent(), chosen));
  }

  /** Takes the values of the chosen particles alone, and weights them in place. */
  void add(int frame, List<float[]> values, BitSet absent) {
    values.forEach(part -> weigh(part, 0, part.length / chosen.length));
    var snapshot = new Snapshot(values, absent);
    copy.write(frame, snapshot);
    store.measure(frame, snapshot);
  }

  /** Takes the chosen ones among {@code count} particles from {@code first} on, all present. */
  void add(int frame, int first, int count, List<float[]> values) {
    int from = rank(first);
    int[] places = Arrays.copyOfRange(chosen, from, rank(first + count));
    Arrays.setAll(places, j -> places[j] - first);
    List<float[]> own = select(values, places);
    for (int f = 0; f < own.size(); f++) {
      weigh(own.get(f), from, store.fields().get(f).components());
    }
    copy.write(frame, from, own);
  }

  private int rank(int point) {
    int found = Arrays.binarySearch(chosen, point);
    return found >= 0 ? found : -found - 1;
  }

  List<float[]> select(List<float[]> values, int[] places) {
    return IntStream.range(0, values.size())
        .mapToObj(f -> Vectors.select(values.get(f), store.fields().get(f).components(), places))
        .toList();
  }

  private void weigh(float[] part, int from, int width) {
    for (int i = 0; factors.length > 0 && i < part.length / width; i++) {
      for (int c = 0; c < width; c++) {
        part[i * width + c] *= factors[from + i];
      }
    }
  }

  /** Returns the factors that keep mean squares unbiased, for a draw among so many particles. */
  static float[] factors(double[] chances, int points) {
    return Vectors.toFloats(
        Arrays.stream(chances)
            .map(chance -> Math.sqrt(chances.length / chance / points))
            .toArray());
  }

  Samples.Sample sample() {
    return new Samples.Sample(store, chosen, factors);
  }
}
