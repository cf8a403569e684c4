package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.RoundedModes;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.GramSchmidt;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.snapshots.Projections;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotMatrix;
import org.onlydense.rom.snapshots.Spectrum;

/**
 * The POD of the training frames, from which a basis is learned.
 *
 * @param values the leading modes, which may be more than the basis is to have
 * @param sample particles on which a basis is scored beside POD
 * @param modes how many the basis is to have
 * @param made the pass that has already made and rounded {@code values}, if one has
 */
public record Pod(
    Body body,
    SnapshotMatrix snapshots,
    Spectrum spectrum,
    ModeMatrix values,
    Samples.Sample sample,
    int modes,
    Rounding rounding,
    @Nullable OnePass made) {
  /** Returns the leading modes, as many as another rounding has steps. */
  public Pod roundedTo(Rounding other) {
    values.truncate(other.steps().length);
    return new Pod(body, snapshots, spectrum, values, sample, values.modes(), other, made);
  }

  /** Tells whether a pass has made the modes, and found them as good as on the sample. */
  public boolean generalizes() {
    return made != null && made.generalizesFrom(sample);
  }

  Pod after(OnePass pass) {
    return new Pod(body, snapshots, spectrum, values, sample, modes, rounding, pass);
  }

  double[] energies() {
    return spectrum.energies(values.modes());
  }

  /** Returns energies as shares of that of the training frames. */
  double[] shares(double[] energies) {
    return Arrays.stream(energies).map(e -> Math.max(0, e) / spectrum.totalEnergy()).toArray();
  }

  /** Returns the modes on the weighted sample. Ask before they are rounded. */
  ModeMatrix onSample() {
    if (made != null) {
      return made.sampleModes();
    }
    ModeMatrix sampled = sample.weigh(values.select(sample.points()));
    sampled.truncate(modes);
    return sampled;
  }

  /** Rounds the modes in place. */
  RoundedModes round() {
    return made != null ? made.modes() : RoundedModes.of(values, rounding.within(values, null));
  }

  /** Rounds the modes, and returns the orthonormal basis that is made of their table. */
  FittedBasis rounded(Function<TableBasis, Basis> basis) {
    ModeMatrix exact = onSample();
    return orthonormal(basis.apply(TableBasis.rounded(body, round())), values, exact, 0, null);
  }

  /**
   * Orthonormalizes a basis and its values at the particles, which are near these modes. That takes
   * a single round, which a stored {@link MixedBasis} repeats bit for bit.
   */
  FittedBasis orthonormal(
      Basis basis,
      ModeMatrix near,
      ModeMatrix exact,
      int steps,
      FittedBasis.@Nullable NetworkAlone network) {
    double[][] mixing = GramSchmidt.of(near.inner(near)).mixing();
    near.mix(mixing);
    Projections projections = made == null ? null : made.projections();
    if (projections != null) {
      projections.mixed(mixing);
    }
    return new FittedBasis(
        new MixedBasis(basis, mixing),
        near,
        exact,
        shares(energies()),
        steps,
        network,
        projections);
  }
}
