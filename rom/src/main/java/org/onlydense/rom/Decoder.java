package org.onlydense.rom;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.onlydense.rom.basis.Projection;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;

/** A model's bases evaluated at some points. Decoding a field is then one matrix product. */
public final class Decoder {
  private final Reduction model;
  private final NewRuns others;
  private final Forecast.Points at;
  private final Replay replay;

  Decoder(Reduction model, NewRuns others, Body points, List<ModeMatrix> modes) {
    this.model = model;
    this.others = others;
    at = new Forecast.Points(points, modes);
    replay = new Replay(model, at);
  }

  public Body points() {
    return at.body();
  }

  /** Returns the modes of a field; displacement and velocity share theirs. Do not change them. */
  public ModeMatrix modes(int field) {
    return at.modes().get(field);
  }

  /** Returns every field for coefficients given by field and mode. */
  public List<float[]> decode(double[][] coefficients) {
    return model.decode(at.modes(), coefficients);
  }

  /**
   * Returns every field of a fitted run at a time within it. Unlike {@link #decode}, this keeps to
   * the limits that the run showed and, at the fitted particles, to the error bounds.
   */
  public List<float[]> at(int run, double time) {
    return replay.at(run, time);
  }

  /** Returns an encoder by least squares from all points. */
  public Encoder encoder() {
    return new Encoder(model.fields, at.modes());
  }

  /** Returns an encoder that reads up to {@code count} well-chosen points. */
  public Encoder encoder(Projection method, int count) {
    return new Encoder(model.fields, at.modes(), method, count);
  }

  /** Continues one of the fitted runs past its end. */
  public Forecast forecast(int run) {
    Forecast own =
        model.rollOut(
            new Forecast.Points(model.body, model.modes()),
            model.runs.get(run).history(),
            model.anchor.ofRun(run));
    return points().equals(model.body) ? limited(own) : forecast(own);
  }

  private Forecast limited(Forecast forecast) {
    History past = forecast.past();
    int run = model.histories().indexOf(past);
    return forecast.within(replay.shown.limits(), run < 0 ? null : () -> at(run, past.end()));
  }

  /**
   * Returns a forecast of this model, made at other points, at these. Points that are among its
   * particles, in any order, get exactly those particles' values.
   */
  public Forecast forecast(Forecast elsewhere) {
    History past = elsewhere.past();
    return limited(
        elsewhere
            .transfer(at)
            .orElseGet(
                () ->
                    model.histories().contains(past)
                        ? model.rollOut(at, past, Anchor.NONE)
                        : others.after(at, past)));
  }

  /**
   * Predicts a run of a study from its parameters alone, from its first frame on, on the common
   * shape.
   */
  public Forecast forecast(double[] parameters) {
    return limited(others.predict(at, model.design(parameters)));
  }

  /**
   * Continues observed frames at these points. If the model is a study and the run gives no
   * parameters, they are estimated from the frames.
   */
  public Forecast forecast(Run observed, Encoder encoder, Progress progress) {
    return limited(others.after(at, observed, encoder.encode(observed, progress)));
  }

  /** Continues coefficients alone, with no anchor unless they are those of a fitted run. */
  public Forecast forecast(History past) {
    int run = model.histories().indexOf(past);
    return run >= 0 ? forecast(run) : limited(others.after(at, past));
  }

  /** Returns the frame times of the fitted run whose parameters are nearest. */
  public double[] timesNear(double[] parameters) {
    return others.timesNear(model.design(parameters));
  }

  /** Returns a warning for each parameter that lies outside the fitted range. */
  public List<String> rangeWarnings(double[] parameters) {
    List<String> warnings = new ArrayList<>();
    Ranges fitted = Ranges.around(model.designs());
    for (int p = 0; p < parameters.length; p++) {
      double low = fitted.lower()[p];
      double high = fitted.upper()[p];
      double slack = 1e-3 * (high - low);
      if (parameters[p] < low - slack || parameters[p] > high + slack) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "%s=%.6g is outside the fitted range %.6g to %.6g",
                model.parameters.get(p),
                parameters[p],
                low,
                high));
      }
    }
    return warnings;
  }
}
