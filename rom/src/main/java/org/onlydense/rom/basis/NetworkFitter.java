package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.Optional;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Architecture;
import org.onlydense.rom.network.Batches;
import org.onlydense.rom.network.Loss;
import org.onlydense.rom.network.Network;
import org.onlydense.rom.network.Trainer;

/** The paper's Function Encoder: a network alone, trained to span the POD modes. */
record NetworkFitter(String name, Architecture.Factory shape) implements BasisFitter {
  /** Particles in a step on a CPU, where more steps with fewer particles learn more in a second. */
  private static final int BATCH = 512;

  /** A projection onto K functions needs many more particles than K, or it fits anything. */
  private static final int PARTICLES_PER_MODE = 8;

  /** The rounding step, as a share of the weights' root mean square. */
  private static final double ROUNDING = 1.0 / 8192;

  @Override
  public Optional<Architecture.Factory> network() {
    return Optional.of(shape);
  }

  /** A smooth network may do better with a smooth later mode than with a rough earlier one. */
  @Override
  public int targets(int modes) {
    return modes + 16;
  }

  @Override
  public boolean roundsPod() {
    return false;
  }

  @Override
  public boolean decodesExactly() {
    return false;
  }

  /** Makes the trained outputs orthonormal and sorts them by energy, signed as POD's modes are. */
  @Override
  public FittedBasis fit(Pod pod, TrainingPlan plan) {
    ModeMatrix exact = pod.onSample();
    Trainer.Result trained = train(pod, plan);
    pod.values().spill(TrainingPlan.POD_HEAP_BYTES, plan.scratch());
    Basis network = new NetworkBasis(trained.network().rounded(ROUNDING, ROUNDING));
    ModeMatrix values = network.evaluate(pod.body());
    double[][] orthonormal = values.orthonormalize();
    double[][] overlap = pod.values().inner(values);
    double[][] weighted = Matrices.scaleRows(pod.energies(), overlap);
    Matrices.Eigen order = Matrices.eigen(Matrices.cross(overlap, weighted));
    double[][] vectors = order.vectors();
    Arrays.setAll(
        vectors,
        k -> Vectors.times(Math.copySign(1, Vectors.dot(vectors[k], overlap[k])), vectors[k]));
    values.mix(vectors);
    var basis = new MixedBasis(network, Matrices.multiply(vectors, orthonormal));
    return new FittedBasis(
        basis, values, exact, pod.shares(order.values()), trained.steps(), null, null);
  }

  private Trainer.Result train(Pod pod, TrainingPlan plan) {
    double[] shares = Vectors.times(1 / Arrays.stream(pod.energies()).sum(), pod.energies());
    // The strongest modes are soon learned, and the error stays where the weak ones are.
    double[] emphasis = Arrays.stream(shares).map(share -> Math.pow(share, 0.25)).toArray();
    var sampler = ImportanceSampler.of(pod.values().pointEnergy(emphasis));
    int size = Math.max(BATCH, PARTICLES_PER_MODE * pod.modes());
    double[] amplitudes = Arrays.stream(shares).map(Math::sqrt).toArray();
    boolean paper = plan.training() == Training.PAPER;
    Batches batches =
        paper
            ? new PaperBatches(pod, sampler, new int[0], size, plan)
            : new CompressedBatches(pod, amplitudes, sampler, new int[0], size, plan);
    Loss loss = paper ? Loss.EXAMPLES_AND_QUERIES : Loss.PROJECTION;
    int steps = 1000 + 4 * Math.min(pod.body().size(), 10_000);
    Network start = plan.untrained(shape, pod);
    if (plan.trial() instanceof MixedBasis mixed
        && mixed.of() instanceof NetworkBasis trial
        && trial.modes() == start.modes()
        && Arrays.equals(trial.network().active(), start.active())) {
      return plan.refiner(steps).train(trial.network(), batches, loss);
    }
    return plan.trainer(steps).train(start, batches, loss);
  }
}
