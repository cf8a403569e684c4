package org.onlydense.workflow.follow;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.io.FrameRange;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.Written;

/**
 * The whole frames of a run so far, on the way to its end.
 *
 * @param until the time at which the solver would end
 */
public record Timeline(List<Written.Entry> frames, double until) {
  /**
   * A model is fitted as each of so many equal stages begins. With the last fit, that is 2.5 times
   * the frames of the run.
   */
  private static final int STAGES = 4;

  /** Forecasts are scored, and the run is judged, at so many times. */
  private static final int LOOKS = 32;

  public int last() {
    return frames.size() - 1;
  }

  public double time(int frame) {
    return frames.get(frame).time();
  }

  /** Returns the share of the time that has passed at a frame. */
  public double share(int frame) {
    return (time(frame) - time(0)) / (until - time(0));
  }

  /** Returns how many of the times for a look a frame has reached. */
  public int looks(int frame) {
    return (int) (share(frame) * LOOKS + 1e-6);
  }

  public int stage(int frame) {
    return looks(frame) * STAGES / LOOKS;
  }

  /** Tells whether the solver has reached the end, give or take half a frame. */
  public boolean hasEnded() {
    return last() > 1 && 1.5 * time(last()) - 0.5 * time(last() - 1) > until;
  }

  /** Tells whether this is another with frames added, or the same. */
  public boolean continues(Timeline earlier) {
    return earlier.last() <= last()
        && Journal.version(earlier.frames)
            .equals(Journal.version(frames.subList(0, earlier.frames.size())));
  }

  /** Returns options that read from one of these frames to another. */
  public ReadOptions select(ReadOptions reading, int first, int last) {
    return reading.withFrames(
        new FrameRange(
            first == 0 ? 0 : frames.get(first).number(), frames.get(last).number() + 1, 1));
  }

  /** Returns the longest time between the writing of two frames. */
  public Duration longestPause() {
    return IntStream.rangeClosed(1, last())
        .mapToObj(j -> Duration.between(frames.get(j - 1).modified(), frames.get(j).modified()))
        .max(Comparator.naturalOrder())
        .orElse(Duration.ZERO);
  }
}
