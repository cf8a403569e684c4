package org.onlydense.rom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import org.onlydense.rom.bound.Corrections;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.replay.FieldLimits;
import org.onlydense.rom.replay.RunningMaximum;
import org.onlydense.rom.replay.Shown;
import org.onlydense.rom.replay.SlowMotion;

/**
 * A model's own runs at some points, at any time within them, and inside the limits that they
 * showed.
 */
final class Replay {
  private final Reduction model;
  private final Forecast.Points at;
  private final boolean fitted;
  final Shown shown;

  /** By run and field. Only one run is kept, since each takes some frames of memory. */
  private final Map<List<Integer>, RunningMaximum> maxima = new HashMap<>();

  /** The two frames round the latest time between frames, by run and frame. */
  private final Map<List<Integer>, List<float[]>> ends = new HashMap<>();

  Replay(Reduction model, Forecast.Points at) {
    this.model = model;
    this.at = at;
    fitted = at.body().equals(model.body);
    shown = fitted ? model.shown : model.shown.at(model.body, at.body());
  }

  /** Returns every field at a time, in new arrays. */
  List<float[]> at(int run, double time) {
    FittedRun own = model.runs.get(run);
    double[] times = own.history().times();
    double inside = Math.max(times[0], Math.min(own.history().end(), time));
    OptionalInt frame = own.frameAt(inside);
    List<float[]> values =
        frame.isPresent() ? stored(run, frame.getAsInt(), this::mayFall) : between(run, inside);
    for (int f = 0; f < values.size(); f++) {
      float[] field =
          mayFall(f)
              ? values.get(f)
              : maximum(run, f).at(frame.isPresent() ? times[frame.getAsInt()] : inside);
      // A body's outline moves further than its particles, and may be faster.
      Field.Role role = model.fields.get(f).role();
      boolean ranged = role == Field.Role.OTHER || (role == Field.Role.VELOCITY && fitted);
      FieldLimits limits = shown.limits().get(f);
      values.set(f, limits.clear(ranged ? limits.clamp(field) : field));
    }
    return values;
  }

  private boolean mayFall(int field) {
    return !shown.limits().get(field).neverFalls();
  }

  /** Decodes some fields of a frame, with any corrections. The others are empty. */
  private List<float[]> stored(int run, int frame, IntPredicate wanted) {
    double[][] coefficients = model.runs.get(run).history().coefficients()[frame];
    Corrections corrections = model.corrections;
    if (corrections == null || !fitted) {
      return model.decode(at.modes(), coefficients, wanted);
    }
    int before = model.runs.stream().limit(run).mapToInt(earlier -> earlier.history().size()).sum();
    return new ArrayList<>(corrections.decode(before + frame, at.modes(), coefficients, wanted));
  }

  private synchronized RunningMaximum maximum(int run, int field) {
    maxima.keySet().removeIf(key -> key.get(0) != run);
    double[] times = model.runs.get(run).history().times();
    int width = model.fields.get(field).components();
    return maxima.computeIfAbsent(
        List.of(run, field),
        key ->
            new RunningMaximum(
                j -> times[j],
                j -> {
                  float[] values = stored(run, j, f -> f == field).get(field);
                  absent(run, j).stream()
                      .forEach(
                          i ->
                              Arrays.fill(
                                  values, i * width, (i + 1) * width, Float.NEGATIVE_INFINITY));
                  return values;
                }));
  }

  /** Returns the particles whose stored values are made up, and are not corrected. */
  private BitSet absent(int run, int frame) {
    FittedRun own = model.runs.get(run);
    return fitted ? own.absent(own.history().times()[frame]) : new BitSet();
  }

  /**
   * The line between two frames, which have their corrections, is bent as the cubic through the
   * coefficients is.
   */
  private synchronized List<float[]> between(int run, double time) {
    History history = model.runs.get(run).history();
    int frame = Vectors.floorIndex(history.times(), time);
    double step = history.times()[frame + 1] - history.times()[frame];
    double share = (time - history.times()[frame]) / step;
    List<List<Integer>> keys = List.of(List.of(run, frame), List.of(run, frame + 1));
    ends.keySet().retainAll(keys);
    List<List<float[]>> both =
        keys.stream()
            .map(key -> ends.computeIfAbsent(key, k -> stored(run, k.get(1), this::mayFall)))
            .toList();
    double[][] bend = history.at(time);
    for (int f = 0; f < bend.length; f++) {
      Loops.add(bend[f], share - 1, history.coefficients()[frame][f]);
      Loops.add(bend[f], -share, history.coefficients()[frame + 1][f]);
    }
    List<float[]> values = model.decode(at.modes(), bend, this::mayFall);
    for (int f = 0; f < values.size(); f++) {
      Loops.add(values.get(f), 1 - share, both.get(0).get(f));
      Loops.add(values.get(f), share, both.get(1).get(f));
    }
    OptionalInt velocity = Fields.of(model.fields).velocity();
    if (velocity.isPresent() && shown.pace() > 0) {
      List<SlowMotion.End> states =
          both.stream()
              .map(end -> new SlowMotion.End(end.get(0), end.get(velocity.getAsInt())))
              .toList();
      BitSet absent = absent(run, frame);
      absent.or(absent(run, frame + 1));
      SlowMotion.bend(
          values.get(0),
          states.get(0),
          states.get(1),
          share,
          shown.pace() * step,
          at.body(),
          absent);
    }
    return values;
  }
}
