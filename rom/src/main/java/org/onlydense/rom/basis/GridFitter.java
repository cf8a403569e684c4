package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.Optional;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Architecture;
import org.onlydense.rom.network.Batches;
import org.onlydense.rom.network.FeatureGrid;
import org.onlydense.rom.network.Loss;
import org.onlydense.rom.network.Network;
import org.onlydense.rom.network.Trainer;

/** POD modes as a network on grids of features, plus a rounded remainder at each particle. */
final class GridFitter implements BasisFitter {
  private static final Architecture.Factory SHAPE =
      (body, modes, seed) -> FeatureGrid.of(body, body.spacing());

  private static final int BATCH = 1024;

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

  private static final double LAYER_ROUNDING = 1.0 / 128;

  /**
   * A network whose output k is near POD mode k, and how to carry the remainder to other points.
   */
  private record Trained(Network network, int steps, Interpolation interpolation) {}

  @Override
  public String name() {
    return "grid";
  }

  @Override
  public Optional<Architecture.Factory> network() {
    return Optional.of(SHAPE);
  }

  @Override
  public FittedBasis fit(Pod pod, TrainingPlan plan) {
    Body body = pod.body();
    ModeMatrix modes = pod.values();
    ModeMatrix exact = pod.onSample();
    Trained trained = train(pod, plan);
    Network network = trained.network();
    double[] uses = new double[modes.modes()];
    ModeMatrix values = modes;
    RoundedModes details;
    if (pod.made() != null || pod.rounding().guaranteed()) {
      // The modes are stored whole, and the network serves only between the particles.
      details = pod.round();
    } else {
      modes.spill(TrainingPlan.POD_HEAP_BYTES, plan.scratch());
      values =
          ModeMatrix.zeros(
              body.size(),
              modes.components(),
              modes.modes(),
              ModeMatrix.heapShare(),
              plan.scratch());
      uses = pod.rounding().helps(modes, network.evaluate(body, values));
      values.scaleModes(uses);
      details = RoundedModes.difference(modes, values, pod.rounding().within(modes, values));
    }
    var basis =
        new DetailedBasis(new NetworkBasis(network), body, details, uses, trained.interpolation());
    return pod.orthonormal(basis, values, exact, trained.steps(), alone(network, pod, exact));
  }

  private static FittedBasis.NetworkAlone alone(Network network, Pod pod, ModeMatrix exact) {
    ModeMatrix outputs = pod.sample().weigh(network.evaluate(pod.body(), pod.sample().points()));
    outputs.orthonormalize();
    double[] held =
        Arrays.stream(exact.inner(outputs))
            .mapToDouble(overlap -> Math.min(1, Vectors.dot(overlap, overlap)))
            .toArray();
    return new FittedBasis.NetworkAlone(outputs, Vectors.dot(pod.shares(pod.energies()), held));
  }

  /**
   * Trains in rounds, each with a rate that falls to zero (the warm restarts of Loshchilov and
   * Hutter, 2017), until one gains nothing at left-out particles or in the size of the file. Steps
   * that the user asked for are one round.
   */
  private static Trained train(Pod pod, TrainingPlan plan) {
    double[] shares = Vectors.times(1 / Arrays.stream(pod.energies()).sum(), pod.energies());
    var sampler = ImportanceSampler.of(pod.values().pointEnergy(shares));
    var validation = new GridValidation(pod, sampler, plan.seed());
    int[] leftOut = validation.untrained();
    boolean paper = plan.training() == Training.PAPER;
    double[] ones = Vectors.filled(pod.modes(), 1);
    Batches batches =
        paper
            ? new PaperBatches(pod, sampler, leftOut, BATCH, plan)
            : new CompressedBatches(pod, ones, sampler, leftOut, BATCH, plan);
    Loss loss =
        paper
            ? Loss.EXAMPLES_AND_QUERIES
            : Loss.regression(
                Vectors.times(0.5, pod.rounding().steps()),
                Vectors.times(SQUARED_ERROR_WEIGHT, shares));
    Network network = plan.untrained(SHAPE, pod);
    GridValidation.Result before = null;
    int taken = 0;
    for (int round = 1; ; round++) {
      int count = FIRST_ROUND << (round - 1);
      Deadline clock = Deadline.never();
      Trainer trainer = plan.steps() != null ? plan.trainer(count) : plan.trainer(round, count);
      Trainer.Result trained = trainer.train(network, batches, loss);
      network = trained.network();
      taken += trained.steps();
      Network stored =
          (paper ? validation.aligned(network) : network).rounded(TABLE_ROUNDING, LAYER_ROUNDING);
      GridValidation.Result now = validation.of(stored);
      // A round that is cut short after its restart could end worse than the last.
      boolean hasTime = plan.deadline().left() > clock.spent();
      if (plan.steps() != null
          || round == mostRounds(pod.body().size(), pod.snapshots().frames().length)
          || !hasTime
          || (before != null && !now.gainsOn(before))) {
        return new Trained(stored, taken, now.interpolation());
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
}
