package org.onlydense.rom.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/** The continuation of one history at some points. */
public final class Forecast {
  /**
   * The reduced state at one time.
   *
   * @param coefficients by field, then by mode
   */
  public record Prediction(double time, double[][] coefficients) {}

  private final Forecaster forecaster;
  private final List<History> fitted;
  private final List<ModeMatrix> modes;
  private final History past;
  private final Anchor anchor;
  private final float[] spread;

  /** Made by the model; {@code modes} has an entry for each field. */
  public Forecast(
      Forecaster forecaster,
      List<History> fitted,
      List<ModeMatrix> modes,
      History past,
      Anchor anchor) {
    this.forecaster = forecaster;
    this.fitted = fitted;
    this.modes = modes;
    this.past = past;
    this.anchor = anchor;
    this.spread = Spread.of(modes.get(0), fitted, past, anchor);
  }

  /** Returns what the forecast continues; it starts at the end of this. */
  public History past() {
    return past;
  }

  public Anchor anchor() {
    return anchor;
  }

  /**
   * Predicts the coefficients at ascending times.
   *
   * @throws DataException if a time is before the start, or the rollout diverges
   */
  public List<Prediction> at(double... times) {
    if (times.length == 0) {
      return List.of();
    }
    if (times[0] < past.end()) {
      throw new DataException(
          "time " + times[0] + " is before the forecast starts, at " + past.end());
    }
    double[][][] frames = Propagator.predict(forecaster.propagators, past, times);
    return IntStream.range(0, times.length)
        .mapToObj(j -> new Prediction(times[j], frames[j]))
        .toList();
  }

  /** Decodes a field of a prediction. */
  public float[] values(Prediction prediction, int field) {
    return anchor.correct(
        field,
        prediction.time - past.end(),
        modes.get(field).decode(prediction.coefficients[field]));
  }

  /** Tells whether there is an uncertainty: it needs a backtest, and a past to judge by. */
  public boolean hasUncertainty() {
    return forecaster.calibration != null && (fitted.size() > 1 || past.size() > 1);
  }

  /** Returns the uncertainty of each particle up to {@link #spreadFactor}; do not change it. */
  public float[] spread() {
    return spread;
  }

  public double spreadFactor(double time) {
    Calibration calibration = forecaster.calibration;
    double basis = (fitted.size() > 1 ? fitted.get(0) : past).duration();
    return calibration == null || !hasUncertainty()
        ? 0
        : calibration.factor(time - past.end(), basis);
  }

  /** Returns the radius around each particle's first field that should hold nine in ten errors. */
  public float[] uncertainty(double time) {
    return Vectors.times(spreadFactor(time), spread);
  }

  /** Returns the reasons not to trust this forecast up to a time. */
  public List<String> warnings(double until) {
    Backtest backtest = forecaster.backtest().orElse(null);
    if (backtest == null) {
      return List.of("the forecast is untested: the run had too few frames for a backtest");
    }
    List<String> warnings = new ArrayList<>();
    backtest
        .betterBaseline()
        .ifPresent(name -> warnings.add("in its backtest the forecast lost to " + name));
    double tested = backtest.horizons()[backtest.horizons().length - 1];
    double slack = fitted.get(0).interval() / 2;
    if (until - past.end() > tested + slack) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the forecast goes %.4g ahead, beyond the tested horizon of %.4g",
              until - past.end(),
              tested));
    } else if (past.parameters().length > 0 && until > fitted.get(0).end() + slack) {
      warnings.add("the forecast goes past the end of the study's runs, beyond the tested horizon");
    }
    if (fitted.size() == 1 && past.duration() < fitted.get(0).duration() / 2) {
      warnings.add("the forecast starts from a much shorter history than it was tested with");
    }
    Double coverage = backtest.coverage();
    if (coverage != null && coverage < 0.8) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "in its backtest the 90%% uncertainty covered only %.0f%% of the errors",
              100 * coverage));
    }
    return warnings;
  }
}
