package org.onlydense.workflow.export;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.History;
import org.onlydense.workflow.model.Gaps;
import org.onlydense.workflow.model.ModelAtPoints;

/** A forecast. It is rolled out at once, so one that diverges is refused before any frame. */
public final class ForecastPlayback extends ModelPlayback {
  private final ModelAtPoints view;
  private final Forecast forecast;
  private final BitSet absent;
  private final Gaps gaps;
  private final List<Forecast.Prediction> predictions;

  private ForecastPlayback(
      ModelAtPoints view,
      Forecast forecast,
      double[] times,
      Absence absence,
      BitSet absent,
      Gaps gaps) {
    super(view.model(), view.particles(), times, absence);
    this.view = view;
    this.forecast = forecast;
    this.absent = absent;
    this.gaps = gaps;
    predictions = forecast.at(times);
  }

  /** Continues one of the model's runs. */
  public static ForecastPlayback of(ModelAtPoints view, int run, double[] times) {
    FittedRun fitted = view.model().runs().get(run);
    return new ForecastPlayback(
        view,
        view.decoder().forecast(run),
        times,
        Absence.of(view, run),
        fitted.absent(fitted.history().end()),
        view.gaps(run));
  }

  /** Continues a run of the particles {@code source}, whose last frame lacks {@code absent}. */
  public static ForecastPlayback of(
      ModelAtPoints view, Forecast forecast, double[] times, Body source, BitSet absent) {
    return new ForecastPlayback(
        view,
        forecast,
        times,
        new Absence(source, view.particles().body(), () -> !absent.isEmpty()),
        absent,
        new Gaps());
  }

  /** Plays a forecast from which no particle is absent. */
  public static ForecastPlayback of(ModelAtPoints view, Forecast forecast, double[] times) {
    return of(view, forecast, times, view.model().body(), new BitSet());
  }

  /** Returns the same forecast at other times. */
  public ForecastPlayback withTimes(double[] others) {
    return new ForecastPlayback(view, forecast, others, absence, absent, gaps);
  }

  /** Returns what the forecast continues. */
  public History past() {
    return forecast.past();
  }

  private Forecast.Prediction prediction(double time) {
    int known = Arrays.binarySearch(times(), time);
    return known >= 0 ? predictions.get(known) : forecast.at(time).get(0);
  }

  @Override
  public State at(double time, int modes) {
    Forecast.Prediction prediction = prediction(time);
    if (modes > 0) {
      return state(time, view.decode(prediction.coefficients(), modes), absent, true, List.of());
    }
    List<float[]> values =
        IntStream.range(0, fields().size()).mapToObj(f -> forecast.values(prediction, f)).toList();
    // A value that the last frame lacks has no forecast, though every particle has a motion.
    for (int f = 0; f < values.size(); f++) {
      if (fields().get(f).role() == Field.Role.OTHER) {
        gaps.restore(past().size() - 1, fields().get(f), values.get(f));
      }
    }
    return state(
        time,
        values,
        absent,
        true,
        hasUncertainty()
            ? List.of(DataArray.of("uncertainty", 1, forecast.uncertainty(time)))
            : List.of());
  }

  @Override
  public double[][] coefficients(double time) {
    return prediction(time).coefficients();
  }

  @Override
  public List<float[]> project(Snapshot frame) {
    return view.project(frame);
  }

  @Override
  public boolean isPredicted(double time) {
    return true;
  }

  @Override
  public boolean hasUncertainty() {
    return forecast.hasUncertainty();
  }

  @Override
  public List<String> warnings(double until) {
    return Stream.concat(
            view.decoder().rangeWarnings(past().parameters()).stream(),
            forecast.warnings(until).stream())
        .toList();
  }

  @Override
  Playback strainSource() {
    ModelAtPoints fitted = ModelAtPoints.of(model());
    return view.isFitted() ? this : of(fitted, fitted.decoder().forecast(past()), times());
  }

  @Override
  public Optional<Drift> drift(double until) {
    OptionalInt velocity = Fields.of(fields()).velocity();
    if (velocity.isEmpty()) {
      return Optional.empty();
    }
    List<Forecast.Prediction> ends = forecast.at(past().end(), until);
    int field = velocity.getAsInt();
    return Drift.of(
        particles(),
        forecast.values(ends.get(0), field),
        forecast.values(ends.get(1), field),
        absence.atPoints(absent));
  }

  @Override
  public OptionalDouble firstImpact(double until) {
    return forecast.firstImpact(until);
  }

  /** Returns when it first strikes anything, a wall included. */
  public OptionalDouble nextImpact(double until) {
    return forecast.nextImpact(until);
  }
}
