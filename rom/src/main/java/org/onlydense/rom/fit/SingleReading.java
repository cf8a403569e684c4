package org.onlydense.rom.fit;

import java.util.List;
import java.util.Optional;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.basis.OnePass;
import org.onlydense.rom.basis.Pod;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.snapshots.Footprint;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.Slab;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * Reads a large run about once. A sample of clusters gives the POD's vectors in time, and {@link
 * OnePass} is then the first to see the other particles. Where it finds an irregular frame, or
 * something that the clusters missed, the fit starts again from whole frames.
 */
public final class SingleReading {
  private List<Pod> made;

  /**
   * Tells whether a fit tries this. A network is trained and scored on a sample from everywhere.
   */
  public static boolean suits(Dataset data, FitSettings settings) {
    return PodStage.allowsOnePass(data, settings)
        && !settings.fitter().trainsNetwork()
        && Footprint.of(data).gainsFromClusters();
  }

  /** Takes the samples, and makes the PODs too if one reading is enough. */
  public SingleReading(
      Dataset data,
      FitSettings settings,
      SnapshotStore store,
      Samples samples,
      int[] frames,
      Progress progress) {
    // No checkpoint: it is tied to the values of all particles, which are not known yet.
    var stage =
        new PodStage(data, store, samples, frames, settings, "", true, Checkpoint.none(), progress);
    made =
        (suits(data, settings) ? samples.fromClusters() : Optional.<Slab>empty())
            .flatMap(
                slab ->
                    OnePass.run(
                        stage.run(new BoundFitter(data, settings).resolve(store)),
                        slab,
                        samples.moments(),
                        progress))
            .filter(pods -> pods.stream().allMatch(Pod::generalizes))
            .orElse(List.of());
    if (made.isEmpty()) {
      samples.collect();
    }
  }

  /** Hands over the PODs, if any, and lets go of them: a later round may need their room. */
  List<Pod> take() {
    List<Pod> pods = made;
    made = List.of();
    return pods;
  }
}
