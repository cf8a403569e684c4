package org.onlydense.rom.fit;

import java.util.List;
import java.util.Objects;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.basis.OnePass;
import org.onlydense.rom.basis.Pod;
import org.onlydense.rom.basis.Rounding;
import org.onlydense.rom.bound.FieldBounds;
import org.onlydense.rom.bound.ModeRounding;
import org.onlydense.rom.data.Body;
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
 * @param deferred whether only the spectra are wanted, since {@link OnePass} is to make the modes
 */
public record PodStage(
    Body body,
    SnapshotStore store,
    Samples.Sample sample,
    int[] frames,
    FitSettings settings,
    boolean deferred,
    Checkpoint checkpoint,
    Progress progress) {
  private static final int DEFAULT_MODES = 32;
  private static final int MOST_AUTO_MODES = 128;

  /** The unseen frames are a little worse than the fitted ones, and the basis than POD. */
  private static final double TOLERANCE_MARGIN = 0.8;

  /** Returns the most modes that these options can give a basis. */
  public static int mostModes(FitSettings settings) {
    return settings.tolerance() != null
        ? MOST_AUTO_MODES
        : Objects.requireNonNullElse(settings.modes(), DEFAULT_MODES);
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

  public List<Pod> run(FieldBounds bounds) {
    return Fields.of(store.fields()).groups().stream()
        .map(members -> within(bounds, of(members)))
        .toList();
  }

  private Pod of(int[] members) {
    Field first = store.fields().get(members[0]);
    var matrix = SnapshotMatrix.of(store, members, frames);
    String name = matrix.name();
    String stage = "POD of " + name;
    SnapshotMatrix sampled = matrix.on(sample.store());
    Double tolerance = settings.tolerance();
    int wanted = mostModes(settings);
    Spectrum spectrum =
        checkpoint
            .find(stage)
            .map(saved -> Spectrum.read(saved, sampled))
            .orElseGet(
                () ->
                    Spectrum.of(
                        sampled,
                        wanted,
                        settings.seed(),
                        done -> progress.update(stage, 0.2 * done)));
    checkpoint.put(stage, spectrum.write());
    if (spectrum.rank() == 0) {
      throw new DataException(
          store.runs().get(0).name()
              + ": '"
              + first.name()
              + "' is zero in every training frame, so there is nothing to learn"
              + (first.role() == Field.Role.OTHER && settings.holdOut()
                  ? "; leave it out of --fields or, if other frames have values, pass --holdout none"
                  : ""));
    }
    int modes =
        tolerance != null
            ? spectrum.modesFor(TOLERANCE_MARGIN * tolerance, wanted)
            : Math.min(wanted, spectrum.rank());
    int count = Math.min(spectrum.rank(), settings.fitter().targets(modes));
    ModeMatrix pod =
        ModeMatrix.zeros(
            body.size(), first.components(), count, ModeMatrix.heapShare(), settings.scratch());
    if (!deferred) {
      spectrum.fill(matrix, pod, done -> progress.update(stage, 0.2 + 0.79 * done));
    }
    progress.update(stage, 1);
    if (tolerance != null) {
      progress.note("using " + modes + " modes for " + name);
    } else if (modes < wanted) {
      String message =
          "the data can carry only %s modes for %s, so the model has that many"
              .formatted(modes, name);
      if (settings.modes() == null) {
        progress.note(message);
      } else {
        progress.warn(message);
      }
    }
    var rounding =
        Rounding.forAccuracy(
            spectrum.energies(modes),
            spectrum.lostEnergy(modes),
            first.components(),
            settings.fitter().allowance());
    return new Pod(body, matrix, spectrum, pod, sample, modes, rounding, null);
  }

  /** Tells whether a fit's settings and size let {@link OnePass} make its modes. */
  public static boolean allowsOnePass(Dataset data, FitSettings settings) {
    return settings.fitter().roundsPod()
        && settings.bounds().isEmpty()
        && Samples.needed(Footprint.of(data));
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
