package org.onlydense.rom.basis;

import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.snapshots.Projections;

/**
 * A basis that is orthonormal over the fitted particles and ordered by energy.
 *
 * @param values the basis at those particles
 * @param pod as many POD modes, unrounded, on the weighted sample of particles
 * @param energies each mode's share of the weighted training frames
 * @param steps the training steps taken
 * @param network for a grid basis, what its network does without the remainder
 * @param projections every frame's coefficients and errors, if making the modes has found them
 */
public record FittedBasis(
    Basis basis,
    ModeMatrix values,
    ModeMatrix pod,
    double[] energies,
    int steps,
    @Nullable NetworkAlone network,
    @Nullable Projections projections) {
  /**
   * The span of a network's outputs.
   *
   * @param sample an orthonormal basis of it on the weighted sample of particles
   * @param share the share of the training frames' energy that it holds
   */
  public record NetworkAlone(ModeMatrix sample, double share) {}
}
