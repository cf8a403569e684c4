package org.onlydense.workflow.export;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;

/** The times that ParaView offers, and the check of those that it asks for. */
public final class TimeSteps {
  /** Beyond this, ParaView's time controls take minutes to fill. */
  private static final int MOST = 1_000_000;

  /** A time that passed through text or a slider misses a frame by up to this share of a step. */
  private static final double ROUNDING = 1e-6;

  private TimeSteps() {}

  /** Returns a run's times and those of a forecast, with each interval split evenly. */
  public static double[] of(
      ModelPlayback playback,
      @Nullable Double until,
      int split,
      boolean extrapolate,
      Progress progress) {
    double[] own = playback.times();
    double end = playback.end();
    double last = until == null ? playback.defaultEnd() : until;
    double[] all =
        last > end ? Vectors.join(own, ForecastTimes.until(end, last, playback.interval())) : own;
    double[] knots = extrapolate ? all : ForecastTimes.beforeImpact(playback, all, false, progress);
    if (split < 1 || (long) split * knots.length > MOST) {
      throw new DataException(
          "frames per interval must be from 1 to " + MOST / knots.length + ", not " + split);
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

  /**
   * Returns the time of the run's frame that a time misses only by rounding, or else that time. An
   * error bound and the particles present hold for the stored frames, so the difference shows.
   *
   * @throws DataException if it is before the start
   */
  public static double checked(ModelPlayback playback, double time) {
    double[] own = playback.times();
    double slack = ROUNDING * playback.interval();
    if (time < own[0] - slack) {
      throw new DataException("time " + time + " is before the run starts, at " + own[0]);
    }
    return RequestedTimes.toFrame(time, own, slack);
  }
}
