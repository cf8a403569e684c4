package org.onlydense.rom.basis;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.GramSchmidt;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Network;
import org.onlydense.rom.network.Trainer;
import org.onlydense.rom.snapshots.Projections;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotMatrix;
import org.onlydense.rom.snapshots.Spectrum;

/**
 * Learns one basis from the POD of the training frames.
 *
 * @param pod the leading modes, which may be more than the basis is to have
 * @param sample particles on which a network is scored
 * @param scratch the folder for what does not stay in memory
 * @param made the pass that has already made and rounded {@code pod}, if one has
 */
public record BasisFitter(
    Body body,
    SnapshotMatrix snapshots,
    Spectrum spectrum,
    ModeMatrix pod,
    Samples.Sample sample,
    Path scratch,
    @Nullable OnePass made) {
  /** Once a network is trained, POD is read only once more; above this size it waits in a file. */
  private static final long POD_HEAP_BYTES = 128 << 20;

  /** Returns the kind that {@link BasisKind#AUTO} stands for, or the kind itself. */
  public static BasisKind resolve(BasisKind kind) {
    return kind == BasisKind.AUTO ? BasisKind.GRID : kind;
  }

  /** Returns how many POD modes a basis of this kind and size should be trained on. */
  public static int targetsFor(BasisKind kind, int modes) {
    // A smooth network may do better with a smooth later mode than with a rough earlier one.
    return kind == BasisKind.SIREN || kind == BasisKind.FOURIER ? modes + 16 : modes;
  }

  /** Returns this fitter with the outcome of its pass. */
  public BasisFitter after(OnePass pass) {
    return new BasisFitter(body, snapshots, spectrum, pod, sample, scratch, pass);
  }

  private RoundedModes rounded(Rounding rounding, BasisKind kind) {
    return made != null ? made.modes() : RoundedModes.of(pod, rounding.within(pod, null, kind));
  }

  private @Nullable Projections projections() {
    return made == null ? null : made.projections();
  }

  private double[] energies() {
    return spectrum.energies(pod.modes());
  }

  private double[] shares(double[] energies) {
    return Arrays.stream(energies).map(e -> Math.max(0, e) / spectrum.totalEnergy()).toArray();
  }

  /** Fits a basis. This may change {@code pod}, and the basis's values may take over its memory. */
  public FittedBasis fit(BasisKind kind, int modes, Rounding rounding, NetworkFitter networks) {
    double[] energies = energies();
    ModeMatrix podSample = podSample(modes);
    return switch (kind) {
      // Its table is not rounded, because kriging of smooth fields would magnify that noise.
      case KERNEL -> {
        Kriging kriging = KernelChoice.smooth(body, pod, energies);
        yield untrained(kind, new KernelBasis(TableBasis.exact(body, pod), kriging), podSample);
      }
      case POD -> {
        var table = TableBasis.rounded(body, rounded(rounding, kind));
        yield untrained(kind, orthonormal(table, pod), podSample);
      }
      case SIREN, FOURIER ->
          network(kind, networks.train(kind, modes, body, snapshots, pod, energies), podSample);
      default ->
          grid(
              networks.trainGrid(body, snapshots, pod, energies, rounding.steps()),
              rounding,
              podSample);
    };
  }

  /**
   * Fits what a grid basis is without its network: rounded POD modes, kriged between the particles.
   */
  public FittedBasis withoutNetwork(int modes, Rounding rounding) {
    double[] energies = energies();
    Kriging kriging =
        KernelChoice.tapered(
            body, pod, energies, ImportanceSampler.of(pod.pointEnergy(shares(energies))));
    ModeMatrix podSample = podSample(modes);
    var table = TableBasis.rounded(body, rounded(rounding, BasisKind.GRID));
    return untrained(
        BasisKind.KERNEL, orthonormal(new KernelBasis(table, kriging), pod), podSample);
  }

  private ModeMatrix podSample(int modes) {
    if (made != null) {
      return made.sampleModes();
    }
    ModeMatrix values = sample.weigh(pod.select(sample.points()));
    values.truncate(modes);
    return values;
  }

  private FittedBasis untrained(BasisKind kind, Basis basis, ModeMatrix podSample) {
    return new FittedBasis(kind, basis, pod, podSample, shares(energies()), 0, null, projections());
  }

  /** Orthonormalizes in a single round, which a stored {@link MixedBasis} repeats bit for bit. */
  private Basis orthonormal(Basis basis, ModeMatrix values) {
    double[][] mixing = GramSchmidt.of(values.inner(values)).mixing();
    values.mix(mixing);
    if (made != null) {
      made.projections().mixed(mixing);
    }
    return new MixedBasis(basis, mixing);
  }

  private FittedBasis grid(NetworkFitter.Grid trained, Rounding rounding, ModeMatrix podSample) {
    Network network = trained.network();
    double[] uses = new double[pod.modes()];
    ModeMatrix values = pod;
    RoundedModes details;
    if (made != null || rounding.guaranteed()) {
      // The modes are stored whole, and the network serves only between the particles.
      details = rounded(rounding, BasisKind.GRID);
    } else {
      pod.spill(POD_HEAP_BYTES, scratch);
      values =
          ModeMatrix.zeros(
              body.size(), pod.components(), pod.modes(), ModeMatrix.heapShare(), scratch);
      uses = rounding.helps(pod, network.evaluate(body, values));
      values.scaleModes(uses);
      details = RoundedModes.difference(pod, values, rounding.within(pod, values, BasisKind.GRID));
    }
    var basis =
        new DetailedBasis(new NetworkBasis(network), body, details, uses, trained.interpolation());
    return new FittedBasis(
        BasisKind.GRID,
        orthonormal(basis, values),
        values,
        podSample,
        shares(energies()),
        trained.steps(),
        alone(sample.weigh(network.evaluate(body, sample.points())), podSample),
        projections());
  }

  private FittedBasis.NetworkAlone alone(ModeMatrix outputs, ModeMatrix podSample) {
    outputs.orthonormalize();
    double[][] overlap = podSample.inner(outputs);
    double[] energies = energies();
    double held =
        IntStream.range(0, overlap.length)
            .mapToDouble(k -> energies[k] * Math.min(1, Vectors.dot(overlap[k], overlap[k])))
            .sum();
    return new FittedBasis.NetworkAlone(outputs, held / spectrum.totalEnergy());
  }

  /** Makes a network's outputs orthonormal and sorts them by energy, signed as POD's modes are. */
  private FittedBasis network(BasisKind kind, Trainer.Result trained, ModeMatrix podSample) {
    pod.spill(POD_HEAP_BYTES, scratch);
    Basis network = new NetworkBasis(trained.network());
    ModeMatrix values = network.evaluate(body);
    double[][] orthonormal = values.orthonormalize();
    double[][] overlap = pod.inner(values);
    double[] energies = energies();
    double[][] weighted = Matrices.scaleRows(energies, overlap);
    Matrices.Eigen order = Matrices.eigen(Matrices.cross(overlap, weighted));
    double[][] vectors = order.vectors();
    Arrays.setAll(
        vectors,
        k -> Vectors.times(Math.copySign(1, Vectors.dot(vectors[k], overlap[k])), vectors[k]));
    values.mix(vectors);
    return new FittedBasis(
        kind,
        new MixedBasis(network, Matrices.multiply(vectors, orthonormal)),
        values,
        podSample,
        shares(order.values()),
        trained.steps(),
        null,
        null);
  }
}
