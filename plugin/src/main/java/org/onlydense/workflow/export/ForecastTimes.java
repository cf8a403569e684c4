package org.onlydense.workflow.export;

import java.util.stream.IntStream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.forecast.History;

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
}
