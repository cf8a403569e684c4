package org.onlydense.rom.fit;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.basis.BasisFitter;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.Training;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.network.Device;

/**
 * The options of one fit, fixed at its start.
 *
 * @param spent the seconds of the budget that had gone by then
 * @param bounds by the name of a field
 */
public record FitSettings(
    BasisKind basis,
    Training training,
    DynamicsKind dynamics,
    Device device,
    @Nullable Integer modes,
    @Nullable Double tolerance,
    @Nullable Integer steps,
    @Nullable Duration budget,
    double spent,
    long seed,
    boolean holdOut,
    boolean learnsAll,
    Path scratch,
    Map<String, Bound> bounds) {
  /** A largest error, in the field's unit or as a share of its range. */
  public record Bound(double value, boolean relative) {}

  /** Among the bounds, the name for every field that has none of its own. */
  public static final String ALL_FIELDS = "all";

  public BasisFitter fitter() {
    return BasisFitter.of(basis);
  }

  /** Tells whether the saved basis learns the frame with this index in its run. */
  public boolean learns(int index) {
    return learnsAll || fits(index);
  }

  /** Tells whether the basis that is scored may see that frame. */
  public boolean fits(int index) {
    return !holdOut || index % 4 != 2;
  }

  /** Returns the settings for a stage that starts some seconds later, with another basis. */
  public FitSettings forStage(BasisKind kind, double later) {
    return new FitSettings(
        kind,
        training,
        dynamics,
        device,
        modes,
        tolerance,
        steps,
        budget,
        spent + later,
        seed,
        holdOut,
        learnsAll,
        scratch,
        bounds);
  }
}
