package org.onlydense.rom.basis;

import java.util.Optional;
import org.onlydense.rom.network.Architecture;
import org.onlydense.rom.network.FourierFeatures;
import org.onlydense.rom.network.Siren;

/** Learns one kind of basis from the POD of the training frames. */
public interface BasisFitter {
  static BasisFitter of(BasisKind kind) {
    return switch (kind) {
      case AUTO, KRIGED_POD -> new KrigedPodFitter();
      case POD -> new PodFitter();
      case KERNEL -> new KernelFitter();
      case GRID -> new GridFitter();
      case SIREN -> new NetworkFitter("siren", (body, modes, seed) -> Siren.of(body, modes));
      case FOURIER -> new NetworkFitter("fourier", FourierFeatures::of);
    };
  }

  /** Returns what reports call the basis. */
  String name();

  /** Fits the basis. This may change the POD's values, and take over their memory. */
  FittedBasis fit(Pod pod, TrainingPlan plan);

  /** Returns the network that the basis trains, if it has one. */
  default Optional<Architecture.Factory> network() {
    return Optional.empty();
  }

  /** Tells whether a fit needs TensorFlow, and a morphed study encodes its runs with a network. */
  default boolean trainsNetwork() {
    return network().isPresent();
  }

  /**
   * Returns the table of modes in which a morphed study holds its runs on the common shape. On
   * left-out runs networks do no better.
   */
  default BasisKind onCommonShape() {
    return BasisKind.POD;
  }

  /** Returns how many POD modes a basis of this size learns from. */
  default int targets(int modes) {
    return modes;
  }

  /**
   * Tells whether the basis is the rounded POD modes at the particles. If so, one pass can make and
   * score them, and error bounds choose their rounding.
   */
  default boolean roundsPod() {
    return true;
  }

  default Rounding.Allowance allowance() {
    return Rounding.Allowance.COMPACT;
  }

  /** Tells whether every processor gets the same bits at the particles, as corrections need. */
  default boolean decodesExactly() {
    return true;
  }
}
