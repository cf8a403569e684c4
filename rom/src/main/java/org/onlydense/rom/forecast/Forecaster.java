package org.onlydense.rom.forecast;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;

/** The fitted dynamics of a model, with the evidence of how well they do. */
public final class Forecaster {
  final List<Propagator> propagators;
  final @Nullable Calibration calibration;
  private final @Nullable Backtest backtest;

  Forecaster(
      List<Propagator> propagators,
      @Nullable Backtest backtest,
      @Nullable Calibration calibration) {
    this.propagators = propagators;
    this.backtest = backtest;
    this.calibration = calibration;
  }

  /** Reads dynamics and checks that they can continue a run of the model. */
  public static Forecaster read(Section section, History run) {
    List<Propagator> propagators =
        section.list("propagators").stream().map(Propagator::read).toList();
    Section.require(!propagators.isEmpty(), "dynamics");
    Propagator.predict(propagators, run, new double[] {run.end() + run.interval()});
    return new Forecaster(
        propagators,
        section.has("backtest") ? section.get("backtest", Backtest.class) : null,
        section.has("calibration") ? section.get("calibration", Calibration.class) : null);
  }

  public void write(Section section) {
    propagators.forEach(propagator -> propagator.write(section.append("propagators")));
    section.put("backtest", backtest).put("calibration", calibration);
  }

  /**
   * Returns what moves the particles, and then what moves the other fields, where there are any.
   */
  public List<String> names() {
    return propagators.stream().map(Propagator::name).toList();
  }

  /** Returns the backtest, unless there were too few frames for one. */
  public Optional<Backtest> backtest() {
    return Optional.ofNullable(backtest);
  }

  /** Returns the first frame of a run of a study that was never simulated. */
  public History start(List<History> runs, double[] parameters) {
    return study(runs).start(parameters);
  }

  /** Returns the fitted run whose parameters are nearest. */
  public History nearest(List<History> runs, double[] parameters) {
    return runs.get(study(runs).nearest(parameters));
  }

  /** Estimates the parameters of a study's new run from its first frames. */
  public double[] infer(List<History> runs, History observed) {
    return study(runs).infer(observed);
  }

  private Study study(List<History> runs) {
    return new Study(runs, propagators.get(0).subsystem());
  }
}
