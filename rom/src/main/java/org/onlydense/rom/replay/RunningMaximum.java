package org.onlydense.rom.replay;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * The greatest value that each point has had by a frame, which keeps a field from falling. The
 * first visit to a frame costs all before it; later ones start from the few that are kept.
 */
public final class RunningMaximum {
  private static final int KEPT = 16;

  private final IntToDoubleFunction times;
  private final IntFunction<float[]> frames;
  private final TreeMap<Integer, float[]> known = new TreeMap<>();
  private int stride = 4;

  /** Takes the ascending time of each frame, and its values in a new array. */
  public RunningMaximum(IntToDoubleFunction times, IntFunction<float[]> frames) {
    this.times = times;
    this.frames = frames;
  }

  /**
   * Returns the values at a time from the first frame's on, in a new array. They are linear between
   * frames.
   */
  public synchronized float[] at(double time) {
    int frame = 0;
    while (times.applyAsDouble(frame) < time) {
      frame++;
    }
    if (frame == 0 || times.applyAsDouble(frame) == time) {
      return by(frame).clone();
    }
    float[] values = by(frame - 1).clone();
    float[] next = by(frame);
    double start = times.applyAsDouble(frame - 1);
    double share = (time - start) / (times.applyAsDouble(frame) - start);
    for (int at = 0; at < values.length; at++) {
      // A point that is not yet there has minus infinity.
      values[at] =
          Float.isInfinite(values[at])
              ? next[at]
              : (float) (values[at] + share * ((double) next[at] - values[at]));
    }
    return values;
  }

  private float[] by(int frame) {
    Map.Entry<Integer, float[]> from = known.floorEntry(frame);
    float[] most = from == null ? frames.apply(0) : from.getValue();
    int done = from == null ? 0 : from.getKey();
    keep(done, most);
    while (done < frame) {
      float[] next = frames.apply(++done);
      for (int at = 0; at < next.length; at++) {
        next[at] = Math.max(next[at], most[at]);
      }
      most = next;
      keep(done, most);
    }
    return most;
  }

  private void keep(int frame, float[] values) {
    known.put(frame, values);
    stride *= frame > KEPT * stride ? 2 : 1;
    known.keySet().removeIf(j -> j % stride != 0 && Math.abs(j - frame) > 1);
  }
}
