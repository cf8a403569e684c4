package org.onlydense.workflow.export;

import java.util.Arrays;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.text.NumberText;

/** Relates the times that a user asks for to those of the frames. */
public final class RequestedTimes {
  /** In a measurement, a time within this share of an interval of a frame's is that frame's. */
  private static final double ROUNDING = 1e-3;

  /** A time typed to a few digits may fall short of a forecast's start by this share of it. */
  private static final double SHORT_OF_START = 1e-9;

  /** In an export, that share is this: a time between frames is a fair thing to ask for. */
  public static final double STRICT = 1e-6;

  private RequestedTimes() {}

  /** Returns times in ascending order, each once. */
  public static double[] sorted(double[] times) {
    if (!Arrays.stream(times).allMatch(Double::isFinite)) {
      throw new DataException("a time must be a finite number");
    }
    return Arrays.stream(times).map(t -> t + 0.0).sorted().distinct().toArray();
  }

  /** Returns the time of the nearest frame if it is within {@code slack}, or else {@code time}. */
  public static double toFrame(double time, double[] frames, double slack) {
    double frame = nearest(time, frames);
    return Math.abs(frame - time) <= slack ? frame : time;
  }

  /** Returns the times with those just before {@code start} moved to it. Earlier ones stay. */
  public static double[] toStart(double[] times, double start) {
    return Arrays.stream(times)
        .map(t -> t < start && start - t <= SHORT_OF_START * Math.abs(start) ? start : t)
        .distinct()
        .toArray();
  }

  /** Returns those of the wanted times that come after the last frame. */
  public static double[] after(double[] wanted, double[] frames) {
    double end = frames[frames.length - 1] + ROUNDING * interval(frames);
    return Arrays.stream(wanted).filter(time -> time > end).toArray();
  }

  /** Returns the wanted times, which must lie within the frames; that of a frame becomes exact. */
  public static double[] inside(double[] wanted, double[] frames) {
    return inside(wanted, frames, ROUNDING, "");
  }

  /** Likewise, with rounding as a share of an interval, and advice for a time that is outside. */
  public static double[] inside(double[] wanted, double[] frames, double rounding, String advice) {
    double first = frames[0];
    double last = frames[frames.length - 1];
    double slack = rounding * interval(frames);
    double[] times = wanted.clone();
    for (int j = 0; j < times.length; j++) {
      if (times[j] < first - slack || times[j] > last + slack) {
        throw new DataException(
            "time %s is outside the run, %s to %s%s"
                .formatted(
                    NumberText.exact(times[j]),
                    NumberText.exact(first),
                    NumberText.exact(last),
                    advice));
      }
      times[j] = toFrame(times[j], frames, slack);
    }
    return Arrays.stream(times).distinct().toArray();
  }

  /** Returns the time of the frame nearest to each wanted one, and tells where they differ. */
  public static double[] frames(double[] wanted, double[] frames, Progress progress) {
    double[] times = inside(wanted, frames);
    for (int j = 0; j < times.length; j++) {
      double frame = nearest(times[j], frames);
      if (frame != times[j]) {
        progress.note(
            "no frame has time %s; the nearest has %s"
                .formatted(NumberText.exact(times[j]), NumberText.exact(frame)));
      }
      times[j] = frame;
    }
    return Arrays.stream(times).distinct().toArray();
  }

  private static double nearest(double time, double[] frames) {
    int j = Vectors.floorIndex(frames, time);
    return j + 1 < frames.length && frames[j + 1] - time < time - frames[j]
        ? frames[j + 1]
        : frames[j];
  }

  private static double interval(double[] frames) {
    double span = frames[frames.length - 1] - frames[0];
    return span > 0 ? span / (frames.length - 1) : Math.abs(frames[0]);
  }
}
