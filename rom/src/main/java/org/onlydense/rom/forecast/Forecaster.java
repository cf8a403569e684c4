package org.onlydense.rom.forecast;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.SnapshotStore;

/**
 * The fitted dynamics of a model, with the evidence of how well they do.
 *
 * @param hadBirths whether particles appeared during the run
 */
public record Forecaster(
    ForecastMethod method, Evidence evidence, List<FieldRange> bounds, boolean hadBirths) {
  /**
   * What the backtests found.
   *
   * @param untested why there is no backtest, if there is none
   */
  public record Evidence(
      @Nullable Backtest backtest, @Nullable Calibration calibration, String untested) {
    public static final String TOO_SHORT = "the run had too few frames for a backtest";

    public static Evidence none(String reason) {
      return new Evidence(null, null, reason);
    }
  }

  public Forecaster(ForecastMethod method, Evidence evidence) {
    this(method, evidence, List.of(), false);
  }

  /** Adds what the frames show of the fields' ranges and of particles that appear late. */
  public Forecaster withLimits(SnapshotStore store) {
    boolean births = false;
    for (int r = 0; r < store.runs().size(); r++) {
      Frames frames = Frames.of(store, r);
      BitSet born = (BitSet) frames.absent(0).clone();
      int count = store.runs().get(r).times().length;
      BitSet never = (BitSet) born.clone();
      // Particles may also leave again, so a few frames are looked at.
      for (int j : born.isEmpty() ? new int[0] : Vectors.spread(1, count, 4)) {
        never.and(frames.absent(j));
      }
      born.andNot(never);
      births |= !born.isEmpty();
    }
    return new Forecaster(method, evidence, FieldRange.of(store), births);
  }

  /** Reads what is stored beside the method. */
  public static Forecaster read(Section section, ForecastMethod method) {
    boolean tested = section.has("backtest");
    var evidence =
        new Evidence(
            tested ? section.get("backtest", Backtest.class) : null,
            section.has("calibration") ? section.get("calibration", Calibration.class) : null,
            tested ? "" : section.text("untested"));
    return new Forecaster(
        method,
        evidence,
        List.of(section.get("bounds", FieldRange[].class)),
        section.get("hadBirths", Boolean.class));
  }

  public void write(Section section) {
    method.write(section);
    section.put("backtest", evidence.backtest).put("calibration", evidence.calibration);
    section.put("untested", evidence.backtest == null ? evidence.untested : null);
    section.put("bounds", bounds).put("hadBirths", hadBirths);
  }

  /** Returns the backtest, unless none was possible. */
  public Optional<Backtest> backtest() {
    return Optional.ofNullable(evidence.backtest);
  }

  /** Says why there is no backtest, if there is none. */
  public Optional<String> whyUntested() {
    return evidence.backtest == null ? Optional.of(evidence.untested) : Optional.empty();
  }
}
