package org.onlydense.rom.basis;

import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.ModeMatrix;

/**
 * A basis that is orthonormal over the fitted particles and ordered by energy.
 *
 * @param values the basis at those particles
 * @param energies each mode's share of the weighted training frames
 * @param steps the training steps taken
 * @param networkShare the share of the energy that the network holds without a finest level
 */
public record FittedBasis(
    BasisKind kind,
    Basis basis,
    ModeMatrix values,
    double[] energies,
    int steps,
    @Nullable Double networkShare) {}
