package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.workflow.export.Drift;

/**
 * How forecasts did in tests.
 *
 * @param untested why there is no backtest, if the model says
 * @param moves whether the baseline is x + v·dt, and not that nothing changes
 */
public record ForecastErrors(
    List<String> dynamics,
    @Nullable Backtest backtest,
    @JsonInclude(Include.NON_NULL) @Nullable String untested,
    @JsonUnwrapped @Nullable Written written,
    @JsonUnwrapped @Nullable Later later,
    @JsonIgnore boolean moves) {
  /** Of a forecast that the job wrote. */
  public record Written(@Nullable Drift drift) {}

  /** Of an evaluated run, after the model's last frame. */
  public record Later(Evaluation.@Nullable Rollout rollout) {}

  public Optional<Drift> drift() {
    return Optional.ofNullable(written).map(Written::drift);
  }

  public Optional<Evaluation.Rollout> rollout() {
    return Optional.ofNullable(later).map(Later::rollout);
  }

  public String whyUntested() {
    return untested == null ? "the run had too few frames for a backtest" : untested;
  }

  public List<Backtest.Stop> stops() {
    return Optional.ofNullable(backtest).map(Backtest::stops).orElse(List.of());
  }

  /** Returns the worst error in spacings from a stop, and from every later one. */
  double worstFrom(Backtest.Stop stop) {
    Stream<Backtest.Stop> since = stops().stream().filter(each -> each.time() >= stop.time());
    return since.mapToDouble(Backtest.Stop::spacings).max().orElseThrow();
  }

  public String sentence(Backtest.Stop stop) {
    return "from time %s on, a forecast of the rest stayed within %s spacings"
        .formatted(Figures.of(stop.time()), Figures.of(worstFrom(stop)));
  }

  /** Returns the error at a horizon in particle spacings, if the points move. */
  public static @Nullable Double spacings(Backtest test, int horizon) {
    Double spacing = test.spacing();
    return spacing == null ? null : (Double) (test.error()[horizon] / spacing);
  }

  /**
   * Returns the RMS error of one step over that of no change, since both R² are often all but 1.
   */
  public static String stepRatio(Backtest.OneStep step) {
    double ratio = Math.sqrt(step.model().mse() / step.unchanged().mse());
    return Double.isFinite(ratio) ? Figures.of(ratio) : "-";
  }
}
