package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Architecture;
import org.onlydense.rom.network.Batches;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.network.FeatureGrid;
import org.onlydense.rom.network.FourierFeatures;
import org.onlydense.rom.network.Loss;
import org.onlydense.rom.network.Network;
import org.onlydense.rom.network.Siren;
import org.onlydense.rom.network.Trainer;
import org.onlydense.rom.snapshots.SnapshotMatrix;

/**
 * Trains the network of a neural basis.
 *
 * @param stage names the training in progress reports and in the checkpoint
 * @param steps those that the user asked for, or null to decide from the data
 */
public record NetworkFitter(
    String stage,
    Training training,
    @Nullable Integer steps,
    Deadline deadline,
    long seed,
    Device device,
    Checkpoint checkpoint,
    Progress progress) {
  /** Particles in a step. On a CPU, more steps with fewer particles learn more in a second. */
  private static final int BATCH = 512;

  private static final int GRID_BATCH = 1024;

  /** A projection onto K functions needs many more particles than K, or it fits anything. */
  private static final int PARTICLES_PER_MODE = 8;

  /** Each round of a grid's training is twice as long as the one before. */
  private static final int FIRST_ROUND = 200;

  private static final int MOST_ROUNDS = 4;

  /**
   * Below this many particles the last round would take a third of the fit, to save a few
   * kilobytes.
   */
  private static final int SMALL_BODY = 10_000;

  /** With fewer particles times frames than this, any round after the first would. */
  private static final int SMALL_RUN = 200_000;

  /** A larger weight raises the network's own R², but from about 30 on also the file's size. */
  private static final double SQUARED_ERROR_WEIGHT = 5;

  /**
   * Rounding steps, as shares of the weights' root mean square. A grid's may be coarse, because the
   * remainder at each particle corrects them.
   */
  private static final double TABLE_ROUNDING = 0.25;

  private static final double GRID_LAYER_ROUNDING = 1.0 / 128;
  private static final double LAYER_ROUNDING = 1.0 / 8192;

  /**
   * A grid network whose output k is near POD mode k.
   *
   * @param steps the training steps taken
   * @param interpolation how to carry what it leaves of the modes to other points
   */
  record Grid(Network network, int steps, Interpolation interpolation) {}

  /** Trains a SIREN or Fourier network to span the POD modes, which have these energies. */
  Trainer.Result train(
      BasisKind kind,
      int modes,
      Body body,
      SnapshotMatrix snapshots,
      ModeMatrix pod,
      double[] energies) {
    double[] shares = shares(energies);
    Architecture architecture =
        kind == BasisKind.SIREN ? Siren.of(body, modes) : FourierFeatures.of(body, modes, seed);
    Network start = Network.random(architecture, activeComponents(pod), modes, seed);
    int count = Objects.requireNonNullElse(steps, 1000 + 4 * Math.min(body.size(), 10_000));
    var trainer = new Trainer(stage, count, deadline, seed, device, checkpoint, progress);
    // The strongest modes are soon learned, and the error stays where the weak ones are.
    var sampler =
        ImportanceSampler.of(
            pod.pointEnergy(Arrays.stream(shares).map(share -> Math.pow(share, 0.25)).toArray()));
    int size = Math.max(BATCH, PARTICLES_PER_MODE * modes);
    double[] amplitudes = Arrays.stream(shares).map(Math::sqrt).toArray();
    boolean paper = training == Training.PAPER;
    Batches batches =
        paper
            ? new PaperBatches(snapshots, sampler, new int[0], size)
            : new CompressedBatches(pod, amplitudes, sampler, new int[0], size, seed);
    Trainer.Result trained =
        trainer.train(start, body, batches, paper ? Loss.EXAMPLES_AND_QUERIES : Loss.PROJECTION);
    return new Trainer.Result(
        trained.network().rounded(LAYER_ROUNDING, LAYER_ROUNDING), trained.steps());
  }

  /**
   * Trains a grid in rounds, each with a rate that falls to zero (the warm restarts of Loshchilov
   * and Hutter, 2017), until one gains nothing at left-out particles or in the size of the file.
   * Steps that the user asked for are one round.
   *
   * @param rounding the step to which each mode's remainder will be rounded
   */
  Grid trainGrid(
      Body body, SnapshotMatrix snapshots, ModeMatrix pod, double[] energies, double[] rounding) {
    double[] shares = shares(energies);
    var sampler = ImportanceSampler.of(pod.pointEnergy(shares));
    var validation = new GridValidation(body, pod, energies, rounding, sampler, seed);
    boolean paper = training == Training.PAPER;
    double[] ones = Vectors.filled(pod.modes(), 1);
    Batches batches =
        paper
            ? new PaperBatches(snapshots, sampler, validation.untrained(), GRID_BATCH)
            : new CompressedBatches(pod, ones, sampler, validation.untrained(), GRID_BATCH, seed);
    Loss loss =
        paper
            ? Loss.EXAMPLES_AND_QUERIES
            : Loss.regression(
                Vectors.times(0.5, rounding), Vectors.times(SQUARED_ERROR_WEIGHT, shares));
    Network network =
        Network.random(
            FeatureGrid.of(body, body.spacing()), activeComponents(pod), pod.modes(), seed);
    GridValidation.Result before = null;
    int taken = 0;
    for (int round = 1; ; round++) {
      Deadline left = deadline.share(1);
      Trainer.Result trained = trainer(round, left).train(network, body, batches, loss);
      network = trained.network();
      taken += trained.steps();
      Network stored =
          (paper ? validation.aligned(network) : network)
              .rounded(TABLE_ROUNDING, GRID_LAYER_ROUNDING);
      GridValidation.Result now = validation.of(stored);
      // A round that is cut short after its restart could end worse than the last.
      boolean hasTime = deadline.left() > left.spent();
      if (steps != null
          || round == mostRounds(body.size(), snapshots.frameNumbers().length)
          || !hasTime
          || (before != null && !now.gainsOn(before))) {
        return new Grid(stored, taken, now.interpolation());
      }
      before = now;
    }
  }

  private static int mostRounds(int particles, int frames) {
    if (particles >= SMALL_BODY) {
      return MOST_ROUNDS;
    }
    return (long) particles * frames < SMALL_RUN ? 1 : MOST_ROUNDS - 1;
  }

  private Trainer trainer(int round, Deadline left) {
    return steps != null
        ? new Trainer(stage, steps, left, seed, device, checkpoint, progress)
        : new Trainer(
            stage + ", round " + round,
            FIRST_ROUND << (round - 1),
            left,
            seed + round,
            device,
            checkpoint,
            progress);
  }

  private static double[] shares(double[] energies) {
    return Vectors.times(1 / Arrays.stream(energies).sum(), energies);
  }

  /** Returns 1 for each component that some mode moves, and 0 for the others. */
  private static float[] activeComponents(ModeMatrix pod) {
    // Modes cannot cancel everywhere in a sum with random factors.
    float[] sum = pod.decode(new Random(0).doubles(pod.modes(), 1, 2).toArray());
    float[] active = new float[pod.components()];
    for (int row = 0; row < sum.length; row++) {
      if (sum[row] != 0) {
        active[row % active.length] = 1;
      }
    }
    return active;
  }
}
