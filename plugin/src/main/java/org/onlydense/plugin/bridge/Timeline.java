package org.onlydense.plugin.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.export.ForecastTimes;
import org.onlydense.plugin.model.View;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;

/** A fitted run and its forecast on one time axis, or a run predicted from its parameters. */
final class Timeline {
  private static final int MOST_TIMES = 1_000_000;

  private final Supplier<View> view;
  private final int number;
  private final FittedRun run;
  private final double[] parameters;
  private @Nullable Forecast forecast;

  /** Counts runs from 1. With {@code parameters}, the run plays no part. */
  Timeline(Model model, Supplier<View> view, int number, double[] parameters) {
    if (number < 1 || number > model.runs().size()) {
      throw new UsageException(
          "there is no run " + number + "; the model has " + model.runs().size());
    }
    this.view = view;
    this.number = number;
    this.run = model.runs().get(number - 1);
    this.parameters = parameters;
  }

  boolean isFor(int otherNumber, double[] otherParameters) {
    return number == otherNumber && Arrays.equals(parameters, otherParameters);
  }

  private boolean isSimulated() {
    return parameters.length == 0;
  }

  Forecast forecast() {
    if (forecast == null) {
      var decoder = view.get().decoder();
      forecast = isSimulated() ? decoder.forecast(number - 1) : decoder.forecast(parameters);
    }
    return forecast;
  }

  private double[] ownTimes() {
    return isSimulated() ? run.history().times() : view.get().decoder().timesNear(parameters);
  }

  /** Returns the time of the run's last frame. */
  private double end() {
    double[] own = ownTimes();
    return own[own.length - 1];
  }

  /** Returns the run's times and those of a forecast, with each interval split evenly. */
  double[] times(@Nullable Double until, int split) {
    History history = run.history();
    double end = end();
    double last = isSimulated() ? ForecastTimes.defaultEnd(history, history) : end;
    last = until == null ? last : until;
    double[] knots =
        last > end
            ? Vectors.join(ownTimes(), ForecastTimes.until(end, last, history.interval()))
            : ownTimes();
    if (split < 1 || (long) split * knots.length > MOST_TIMES) {
      throw new UsageException(
          "frames per interval must be from 1 to " + MOST_TIMES / knots.length + ", not " + split);
    }
    return IntStream.rangeClosed(0, (knots.length - 1) * split)
        .mapToDouble(
            j -> {
              double from = knots[j / split];
              return j % split == 0
                  ? from
                  : from + (knots[j / split + 1] - from) * (j % split) / split;
            })
        .toArray();
  }

  /** A time that passed through text or a slider may miss the last frame by its rounding. */
  boolean isPredicted(double time) {
    return !isSimulated() || time > run.history().end() + 1e-6 * run.history().interval();
  }

  /** Returns the coefficients at ascending times, from one rollout. */
  List<double[][]> coefficients(double[] times) {
    History history = run.history();
    double start = isSimulated() ? history.times()[0] : forecast().past().end();
    if (times.length > 0 && times[0] < start - 1e-6 * history.interval()) {
      throw new UsageException("time " + times[0] + " is before the run starts, at " + start);
    }
    List<double[][]> frames = new ArrayList<>();
    Arrays.stream(times)
        .filter(t -> !isPredicted(t))
        .forEach(t -> frames.add(history.at(Math.max(start, Math.min(t, history.end())))));
    forecast()
        .at(Arrays.stream(times).filter(this::isPredicted).map(t -> Math.max(start, t)).toArray())
        .forEach(prediction -> frames.add(prediction.coefficients()));
    return frames;
  }

  /** Returns the frame to compare {@link #departures} with: a particle is there until its own. */
  int frame(double time) {
    return Vectors.floorIndex(run.history().times(), time);
  }

  int[] departures() {
    return isSimulated() ? run.departures() : new int[0];
  }

  List<String> warnings(double until) {
    List<String> warnings = new ArrayList<>(view.get().decoder().rangeWarnings(parameters));
    if (isPredicted(until)) {
      warnings.addAll(forecast().warnings(until));
    }
    return warnings;
  }
}
