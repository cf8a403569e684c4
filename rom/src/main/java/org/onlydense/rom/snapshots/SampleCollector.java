package org.onlydense.rom.snapshots;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/** Some particles of a store, collected while its frames pass. */
final class SampleCollector {
  private final int[] chosen;
  private final float[] factors;
  private final CopiedFrames copy;
  private final SnapshotStore store;

  /** Each particle's values are multiplied by its factor, if there are any. */
  SampleCollector(SnapshotStore whole, int[] chosen, float[] factors, Path folder) {
    this.chosen = chosen;
    this.factors = factors;
    copy =
        new CopiedFrames(
            whole.fields(), whole.frames(), chosen.length, SnapshotStore.SAMPLE_HEAP_BYTES, folder);
    store = new SnapshotStore(whole.fields(), whole.runs(), chosen.length, copy);
  }

  void add(int frame, Snapshot whole) {
    List<float[]> values = new ArrayList<>();
    for (int f = 0; f < store.fields().size(); f++) {
      int width = store.fields().get(f).components();
      float[] part = Vectors.select(whole.values().get(f), width, chosen);
      for (int i = 0; i < factors.length; i++) {
        for (int c = 0; c < width; c++) {
          part[i * width + c] *= factors[i];
        }
      }
      values.add(part);
    }
    var snapshot = new Snapshot(values, Vectors.select(whole.absent(), chosen));
    copy.write(frame, snapshot);
    store.measure(frame, snapshot);
  }

  Samples.Sample sample() {
    return new Samples.Sample(store, chosen, factors);
  }
}
