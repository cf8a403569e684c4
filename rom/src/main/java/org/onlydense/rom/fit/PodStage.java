package org.onlydense.rom.fit;

import java.util.List;
import java.util.Objects;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.Pod;
import org.onlydense.rom.basis.Rounding;
import org.onlydense.rom.bound.FieldBounds;
import org.onlydense.rom.bound.ModeRounding;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.snapshots.Footprint;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotMatrix;
import org.onlydense.rom.snapshots.SnapshotStore;
import org.onlydense.rom.snapshots.Spectrum;

/**
 * Makes the POD of each group of fields that share a basis.
 *
 * @param frames those that the basis may see
 * @param round sets this POD apart from earlier ones of the fit, in its progress and its checkpoint
 * @param deferred whether only the spectra are wanted, since {@link OnePass} is to make the modes
 */
public record PodStage(
    Dataset data,
    SnapshotStore store,
    Samples samples,
    int[] frames,
    FitSettings settings,
    String round,
    boolean deferred,
    Checkpoint checkpoint,
    Progress progress) {
  private static final int DEFAULT_MODES = 32;
  private static final int MOST_AUTO_MODES = 128;

  /** The most that a field gets for the sake of its worst frame. */
  static final int MOST_MODES = 512;

  /** The unseen frames are a little worse than the fitted ones, and the basis than POD. */
  private static final double TOLERANCE_MARGIN = 0.8;

  /**
   * The 1 − R² of a frame that dropped modes may cause, and that rounding may. Keeping a field from
   * falling adds to both, so the motion can be allowed more.
   */
  private static final double WORST_DROPPED = 2e-3;

  private static final double WORST_DROPPED_MOTION = 5e-3;

  private static final double WORST_ROUNDED = 1e-3;

  /**
   * Modes get this share of the bytes of their fields' values, which leaves room for the rest of a
   * model in a tenth.
   */
  private static final double SHARE_OF_VALUES = 0.06;

  /** So few bytes are not worth any accuracy. */
  private static final double FREE_BYTES = 100_000;

  /** Returns the modes of a basis for which a fit must have room. Any more go to a scratch file. */
  public static int usualModes(FitSettings settings) {
    return settings.tolerance() != null
        ? MOST_AUTO_MODES
        : Objects.requireNonNullElse(settings.modes(), DEFAULT_MODES);
  }

  /**
   * Tells whether each field gets the modes that its worst frame needs. A network alone gains
   * little from more, and a study's designs nothing.
   */
  static boolean servesWorstFrame(Dataset data, FitSettings settings) {
    return settings.modes() == null
        && settings.tolerance() == null
        && data.parameters().isEmpty()
        && settings.fitter().decodesExactly();
  }

  /** Refuses more modes than frames or particles could ever give, before anything is read. */
  public static void checkModes(Dataset data, FitSettings settings, int trainingFrames) {
    Integer wanted = settings.modes();
    for (int[] members : Fields.of(data.fields()).groups()) {
      Field field = data.fields().get(members[0]);
      long most =
          Math.min(
              (long) trainingFrames * members.length,
              (long) data.body().size() * field.components());
      if (wanted != null && wanted > most) {
        throw new DataException(
            "%s: %d modes are more than the data can carry: %d training frames of %d particles give '%s' at most %d"
                .formatted(
                    data.runs().get(0).name(),
                    wanted,
                    trainingFrames,
                    data.body().size(),
                    field.name(),
                    most));
      }
    }
  }

  /** Tells whether a fit's settings and size let {@link OnePass} make its modes. */
  static boolean allowsOnePass(Dataset data, FitSettings settings) {
    return settings.fitter().roundsPod()
        && settings.bounds().isEmpty()
        && Samples.needed(Footprint.of(data));
  }

  List<Pod> run(FieldBounds bounds) {
    var room = new ModeMatrix.Room();
    return Fields.of(store.fields()).groups().stream()
        .map(
            members ->
                within(bounds, of(members, bounds.among(members).length == members.length, room)))
        .toList();
  }

  private Pod of(int[] members, boolean bounded, ModeMatrix.Room room) {
    Field first = store.fields().get(members[0]);
    Samples.Sample sample = samples.weighted();
    var matrix = SnapshotMatrix.of(store, members, frames, samples.moments());
    String stage = "POD of " + matrix.name() + round;
    SnapshotMatrix sampled = matrix.on(sample.store());
    boolean adapts = servesWorstFrame(data, settings) && !bounded;
    Spectrum spectrum =
        checkpoint
            .find(stage)
            .map(saved -> Spectrum.read(saved, sampled))
            .orElseGet(() -> spectrum(sampled, adapts, stage));
    checkpoint.put(stage, spectrum.write());
    if (spectrum.rank() == 0) {
      throw new DataException(
          store.runs().get(0).name()
              + ": '"
              + first.name()
              + "' is zero in every training frame, so there is nothing to learn"
              + (first.role() != Field.Role.OTHER
                  ? ""
                  : "; leave it out of --fields"
                      + (frames.length < store.frames()
                          ? " or, if other frames have values, pass --holdout none"
                          : "")));
    }
    int modes = modes(spectrum, adapts);
    int count = Math.min(spectrum.rank(), settings.fitter().targets(modes));
    ModeMatrix pod = room.zeros(store.points(), first.components(), count, settings.scratch());
    if (!deferred) {
      spectrum.fill(matrix, pod, done -> progress.update(stage, 0.2 + 0.79 * done));
    }
    progress.update(stage, 1);
    double[] energies = spectrum.energies(modes);
    var rounding =
        Rounding.forAccuracy(
            energies,
            spectrum.lostEnergy(modes),
            first.components(),
            settings.fitter().allowance());
    if (adapts && settings.basis() != BasisKind.POD) {
      double bytes = FREE_BYTES + SHARE_OF_VALUES * Float.BYTES * matrix.rows() * matrix.columns();
      // A frame that has a mode to itself bears all of that mode's rounding.
      double extra = WORST_ROUNDED * Math.min(1, (double) modes / frames.length);
      rounding =
          rounding.fitting(
              bytes, first.role() == Field.Role.OTHER ? extra : 0, energies, first.components());
    }
    return new Pod(data.body(), matrix, spectrum, pod, sample, modes, rounding, null);
  }

  private Spectrum spectrum(SnapshotMatrix sampled, boolean adapts, String stage) {
    for (int wanted = usualModes(settings); ; wanted *= 4) {
      Spectrum found =
          Spectrum.of(sampled, wanted, settings.seed(), done -> progress.update(stage, 0.2 * done));
      if (!adapts
          || wanted >= MOST_MODES
          || found.energies().length >= Math.min(sampled.columns(), sampled.rows())
          || needed(found) <= wanted) {
        return found;
      }
    }
  }

  private int needed(Spectrum spectrum) {
    boolean other = store.fields().get(spectrum.matrix().fields()[0]).role() == Field.Role.OTHER;
    return spectrum.modesForWorst(other ? WORST_DROPPED : WORST_DROPPED_MOTION);
  }

  private int modes(Spectrum spectrum, boolean adapts) {
    int wanted = usualModes(settings);
    Double tolerance = settings.tolerance();
    if (tolerance != null) {
      return spectrum.modesFor(TOLERANCE_MARGIN * tolerance, wanted);
    }
    int needed = adapts ? Math.min(MOST_MODES, needed(spectrum)) : 0;
    return Math.min(spectrum.rank(), Math.max(wanted, needed));
  }

  /**
   * Returns a POD with the modes and the rounding that its error bounds call for, if it has any.
   */
  private Pod within(FieldBounds bounds, Pod pod) {
    boolean bounded = bounds.among(pod.snapshots().fields()).length > 0;
    boolean keepAll = settings.modes() != null || settings.tolerance() != null;
    return bounded && settings.fitter().roundsPod()
        ? pod.roundedTo(ModeRounding.of(bounds, pod, keepAll))
        : pod;
  }
}
