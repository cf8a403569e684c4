package org.onlydense.rom.basis;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.network.Architecture;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.network.Network;
import org.onlydense.rom.network.Trainer;

/**
 * How the network of a neural basis is trained.
 *
 * @param stage names the training in progress reports and in the checkpoint
 * @param steps those that the user asked for, or null to decide from the data
 * @param scratch the folder for what does not stay in memory
 * @param trial the basis that was trained without the held-out frames, if this one is to learn them
 *     too
 */
public record TrainingPlan(
    String stage,
    Training training,
    @Nullable Integer steps,
    Deadline deadline,
    long seed,
    Device device,
    Path scratch,
    Checkpoint checkpoint,
    @Nullable Basis trial,
    Progress progress) {
  /** Once a network is trained, POD is read only once more; above this size it waits in a file. */
  static final long POD_HEAP_BYTES = 128 << 20;

  /** Returns a trainer for the steps that were asked for, or else for so many. */
  Trainer trainer(int usual) {
    int count = Objects.requireNonNullElse(steps, usual);
    return new Trainer(stage, count, 1, deadline.share(1), seed, device, checkpoint, progress);
  }

  /**
   * Returns a trainer that goes on from a trained network: a quarter of the steps, at a quarter of
   * the rate.
   */
  Trainer refiner(int usual) {
    int count = 1 + Objects.requireNonNullElse(steps, usual) / 4;
    return new Trainer(
        stage, count, 0.25, deadline.share(1), seed + 1, device, checkpoint, progress);
  }

  /** Returns a trainer for one of several rounds. */
  Trainer trainer(int round, int count) {
    String name = stage + ", round " + round;
    return new Trainer(
        name, count, 1, deadline.share(1), seed + round, device, checkpoint, progress);
  }

  /** Returns a random network whose outputs are zero in each component that no mode moves. */
  Network untrained(Architecture.Factory shape, Pod pod) {
    // Modes cannot cancel everywhere in a sum with random factors.
    float[] sum = pod.values().decode(new Random(0).doubles(pod.values().modes(), 1, 2).toArray());
    float[] active = new float[pod.values().components()];
    for (int row = 0; row < sum.length; row++) {
      if (sum[row] != 0) {
        active[row % active.length] = 1;
      }
    }
    return Network.random(shape.of(pod.body(), pod.modes(), seed), active, pod.modes(), seed);
  }
}
