package org.onlydense.rom.forecast;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Score;

/**
 * How forecasts did on frames that neither the basis, nor the dynamics, nor the choice between
 * dynamics had seen. Errors are root mean squares, over particles, of the length of the error in
 * the first field; the arrays have an entry for each horizon.
 *
 * @param kind {@code last-quarter} for one run, {@code left-out-runs} for several
 * @param dynamics what was chosen for this test
 * @param particles how many were scored; a large run is sampled
 * @param basisError what would remain with perfect coefficients
 * @param dynamicsError the error of the coefficients; its square and that of the basis's add up
 * @param ballistic the error of x + v·dt, or null for fields on fixed points
 * @param frozen the error of "nothing changes"
 * @param ratio the whole error over that of the ballistic guess, or else over that of "nothing
 *     changes"; null if that baseline is exact
 * @param coverage the share of errors inside a 90% radius that was calibrated on other tests
 * @param spacing the median distance between neighbours, for one run of moving particles
 * @param stops for such a run, what stopping it early would have cost, the earliest stop first
 */
public record Backtest(
    String kind,
    String field,
    String dynamics,
    int particles,
    double[] horizons,
    double[] error,
    double[] basisError,
    double[] dynamicsError,
    double @Nullable [] ballistic,
    double[] frozen,
    @Nullable Double ratio,
    @Nullable Double coverage,
    List<OneStep> oneStep,
    List<LeftOut> leftOut,
    @Nullable Double spacing,
    @Nullable List<Stop> stops) {

  public Backtest {
    int count = horizons.length;
    Section.require(
        count > 0
            && Stream.of(error, basisError, dynamicsError, frozen)
                .allMatch(values -> values.length == count)
            && (ballistic == null || ballistic.length == count),
        "backtest");
  }

  /**
   * A forecast of the rest of the run from an earlier time, made with nothing that came later.
   *
   * @param spacings its largest root mean square error, in particle spacings, leaving out walls
   * @param ratio its whole error over that of the ballistic guess; null if that guess is exact
   */
  public record Stop(
      double time, double spacings, @Nullable Double ratio, @Nullable Double coverage) {}

  /** The paper's score of one step ahead, beside that of repeating the last frame. */
  public record OneStep(String field, Score model, Score unchanged) {}

  /** The error of a run left out of the fit, and of the nearest run in its place, over its size. */
  public record LeftOut(String run, double relativeError, @Nullable Double nearestRunError) {}

  /** Returns the baseline that did clearly better than the model, if one did. */
  public Optional<String> betterBaseline() {
    // Below this, both are exact up to the rounding of the data.
    double margin = Vectors.norm(error) / 1.01 - 1e-4 * Vectors.norm(frozen);
    if (ballistic != null && Vectors.norm(ballistic) < margin) {
      return Optional.of("the ballistic guess x + v*dt");
    }
    return Vectors.norm(frozen) < margin ? Optional.of("\"nothing changes\"") : Optional.empty();
  }

  /**
   * Returns the last horizon up to which the error is within a quarter of the change, or -1. The
   * first steps change so little that the basis's own error can outweigh them, so they count only
   * against the change at that horizon.
   */
  public int held() {
    int held = -1;
    double worst = 0;
    for (int j = 0; j < error.length; j++) {
      worst = Math.max(worst, error[j]);
      held = worst <= frozen[j] / 4 ? j : held;
    }
    return held;
  }
}
