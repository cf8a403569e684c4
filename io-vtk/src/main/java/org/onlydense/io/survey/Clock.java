package org.onlydense.io.survey;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.Consumer;
import org.onlydense.io.Role;
import org.onlydense.io.TimeSource;
import org.onlydense.io.series.Series;

/** The times of a run's frames: as its files give them, or as its velocities imply them. */
record Clock(double[] times, TimeSource source) {
  static Clock of(Series series, Survey survey, Consumer<String> notes) {
    boolean numbered = series.timeSource() == TimeSource.NUMBER;
    double scale = survey.scan.fittedScale();
    boolean estimated = numbered && scale > 0 && Double.isFinite(scale);
    // Five digits: the estimate has no more, and a round step then comes out round.
    double unit = estimated ? new BigDecimal(scale).round(new MathContext(5)).doubleValue() : 1;
    double[] times = Arrays.stream(series.times()).map(time -> time * unit).toArray();
    TimeSource timeSource = estimated ? TimeSource.ESTIMATE : series.timeSource();
    survey.log.put(
        Role.TIME,
        timeSource.description()
            + (!numbered && Math.abs(scale - 1) < 0.1 ? ", and the velocities agree" : ""));
    if (estimated) {
      notes.accept(
          "the files give no times; frames are estimated to be %.5g apart from positions and velocities (set it with --dt)"
              .formatted(times[1] - times[0]));
    } else if (numbered && times.length > 1) {
      notes.accept(
          "the files give no times, so time is the frame number and has no units (set the step with --dt)");
    } else if (scale > 1.5 || scale < 1 / 1.5) {
      notes.accept(
          "positions and velocities imply time steps %.3g times those %s; check the units, or set the step with --dt"
              .formatted(scale, timeSource.description()));
    }
    return new Clock(times, timeSource);
  }
}
