package org.onlydense.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A slice of a run's frames, counted as in Python: from 0, without {@code stop}, and from the end
 * if negative.
 */
public record FrameRange(int start, int stop, int step) {
  public static final FrameRange ALL = new FrameRange(0, Integer.MAX_VALUE, 1);

  private static final Pattern SLICE =
      Pattern.compile("(-?\\d{1,9})?:(-?\\d{1,9})?(?::([1-9]\\d{0,8})?)?");

  public FrameRange {
    if (step < 1) {
      throw new IllegalArgumentException("the step must be positive");
    }
  }

  /** Parses {@code START:STOP:STEP}, where each part may be left out, or one frame number. */
  public static FrameRange parse(String text) {
    if (text.matches("-?\\d{1,9}")) {
      int frame = Integer.parseInt(text);
      return new FrameRange(frame, frame == -1 ? ALL.stop : frame + 1, 1);
    }
    Matcher slice = SLICE.matcher(text);
    if (!slice.matches()) {
      throw new IllegalArgumentException("not START:STOP:STEP: " + text);
    }
    return new FrameRange(part(slice, 1, 0), part(slice, 2, ALL.stop), part(slice, 3, 1));
  }

  private static int part(Matcher slice, int group, int fallback) {
    return slice.group(group) == null ? fallback : Integer.parseInt(slice.group(group));
  }

  /** Returns the frames that this range picks from a run of the given length. */
  public int[] indices(int frames) {
    int first = start < 0 ? Math.max(0, frames + start) : start;
    int end = stop < 0 ? frames + stop : Math.min(frames, stop);
    return IntStream.range(first, end).filter(i -> (i - first) % step == 0).toArray();
  }
}
