package org.onlydense.workflow.export;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.text.NumberText;

/** The times of forecast frames. */
public final class ForecastTimes {
  private static final int MOST_FRAMES = 100_000;

  private ForecastTimes() {}

  /** Returns the time between frames: that of the past or, after a lone frame, that of the fit. */
  public static double interval(History past, History fitted) {
    return (past.size() > 1 ? past : fitted).interval();
  }

  /** Returns the end of the default forecast: a quarter of the run's length, in whole intervals. */
  public static double defaultEnd(History past, History fitted) {
    double interval = interval(past, fitted);
    double length = Math.max(past.duration(), fitted.duration());
    return past.end() + interval * Math.max(1, Math.rint(length / 4 / interval));
  }

  /**
   * Returns the times at which to play a model's run or design together with its forecast, and
   * gives the forecast's warnings.
   *
   * @param wanted ascending; none stands for the playback's own frames and the forecast's
   * @param until the last time, or null if the wanted times, or else the frames, say that
   * @param extrapolate whether to go beyond what a forecast can know
   */
  public static double[] series(
      ModelPlayback playback,
      double[] wanted,
      @Nullable Double until,
      boolean extrapolate,
      Progress progress) {
    double[] own = playback.times();
    double[] times = wanted;
    if (until != null && wanted.length > 0 && wanted[wanted.length - 1] > until) {
      throw new DataException(
          "time %s is after --until %s"
              .formatted(NumberText.exact(wanted[wanted.length - 1]), NumberText.exact(until)));
    }
    if (wanted.length == 0) {
      double end =
          until == null
              ? playback.end()
              : RequestedTimes.toFrame(until, own, 1e-3 * playback.interval());
      times =
          end > playback.end()
              ? Vectors.join(own, until(playback.end(), end, playback.interval()))
              : DoubleStream.concat(
                      Arrays.stream(own).filter(time -> time < end), DoubleStream.of(end))
                  .toArray();
    }
    double last = playback.end() + RequestedTimes.STRICT * playback.interval();
    double[] later = Arrays.stream(times).filter(time -> time > last).toArray();
    times =
        Vectors.join(
            RequestedTimes.inside(
                Arrays.copyOf(times, times.length - later.length), own, RequestedTimes.STRICT, ""),
            later);
    times = extrapolate ? times : beforeImpact(playback, times, wanted.length > 0, progress);
    playback.warnings(times[times.length - 1]).forEach(progress::warn);
    return times;
  }

  /** Returns times after {@code start} that are an interval apart, and {@code end} last. */
  public static double[] until(double start, double end, double interval) {
    if (end <= start) {
      throw new DataException("the forecast starts at " + start + ", so it cannot end at " + end);
    }
    double count = Math.max(1, Math.ceil((end - start) / interval - 0.01));
    if (count > MOST_FRAMES) {
      throw new DataException(
          "a forecast until %s would have more than %d frames; the run's own ends at %s"
              .formatted(end, MOST_FRAMES, start));
    }
    return IntStream.rangeClosed(1, (int) count)
        .mapToDouble(j -> j == count ? end : start + j * interval)
        .toArray();
  }

  /**
   * Ends ascending times where the forecast strikes a body that nothing has touched, and says so.
   *
   * @param named whether the user named each time; if not, the impact's own is the last
   */
  public static double[] beforeImpact(
      ModelPlayback playback, double[] times, boolean named, Progress progress) {
    OptionalDouble found = playback.firstImpact(times[times.length - 1]);
    if (found.isEmpty()) {
      return times;
    }
    double impact = found.getAsDouble();
    String why =
        "the forecast ends at time %s, where a body strikes one that nothing has touched; --extrapolate goes on, as if they passed through each other"
            .formatted(NumberText.rounded(impact, 6));
    double[] known =
        DoubleStream.concat(
                Arrays.stream(times).filter(time -> time <= impact),
                named ? DoubleStream.empty() : DoubleStream.of(impact))
            .distinct()
            .toArray();
    if (known.length == 0) {
      throw new DataException(why);
    }
    progress.warn(why);
    return known;
  }
}
