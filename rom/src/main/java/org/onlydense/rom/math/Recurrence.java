package org.onlydense.rom.math;

import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * A sequence of large arrays, each of which is made from the one before. The first visit to a step
 * costs all before it; later ones start from the few that are kept.
 */
public final class Recurrence {
  private static final int KEPT = 16;

  private final Supplier<float[]> first;
  private final BiFunction<Integer, float[], float[]> next;
  private final TreeMap<Integer, float[]> known = new TreeMap<>();
  private int stride = 1;

  /** {@code next} gets a step's number and the array before it, which it must not change. */
  public Recurrence(Supplier<float[]> first, BiFunction<Integer, float[], float[]> next) {
    this.first = first;
    this.next = next;
  }

  /** Returns the array of a step; do not change it. */
  public synchronized float[] at(int step) {
    known.computeIfAbsent(0, unused -> first.get());
    int done = Objects.requireNonNull(known.floorKey(step));
    float[] values = Objects.requireNonNull(known.get(done));
    while (done < step) {
      int now = ++done;
      values = next.apply(now, values);
      known.put(now, values);
      stride *= now > KEPT * stride ? 2 : 1;
      known.keySet().removeIf(j -> j % stride != 0 && Math.abs(j - now) > 1);
    }
    return values;
  }

  /**
   * Returns a new array on the line between the steps round a time, given each step's ascending
   * time.
   */
  public float[] at(IntToDoubleFunction times, double time) {
    int step = 0;
    while (times.applyAsDouble(step) < time) {
      step++;
    }
    if (step == 0 || times.applyAsDouble(step) == time) {
      return at(step).clone();
    }
    float[] values = at(step - 1).clone();
    float[] after = at(step);
    double start = times.applyAsDouble(step - 1);
    double share = (time - start) / (times.applyAsDouble(step) - start);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          Float.isInfinite(values[i])
              ? after[i]
              : (float) (values[i] + share * ((double) after[i] - values[i]));
    }
    return values;
  }
}
