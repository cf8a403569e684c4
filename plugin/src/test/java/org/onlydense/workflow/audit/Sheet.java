package org.onlydense.workflow.audit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;

/** A small run in memory, whose every part a test can change before it is written. */
final class Sheet {
  static final int FRAMES = 9;

  /** One frame; the points are the array "Points". */
  record Step(double time, Map<String, DataArray> arrays, Map<String, DataArray> whole) {
    DataArray get(String name) {
      return arrays.get(name);
    }

    void put(DataArray array) {
      arrays.put(array.name(), array);
    }

    int rows() {
      return get("Points").tuples();
    }

    void select(int[] rows) {
      arrays.replaceAll((name, array) -> array.select(rows));
    }

    /** Changes one value in the array's own type. */
    void add(String name, int index, double change) {
      Object storage = get(name).storage();
      if (storage instanceof double[] doubles) {
        doubles[index] += change;
      } else if (storage instanceof long[] longs) {
        longs[index] += (long) change;
      } else {
        ((int[]) storage)[index] += (int) change;
      }
    }
  }

  final List<Step> steps = new ArrayList<>();

  /** Makes 120 particles with an id, a velocity and a mass. */
  static Sheet plain() {
    var sheet = new Sheet();
    for (int j = 0; j < FRAMES; j++) {
      double t = 0.1 * j;
      var step = new Step(t, new LinkedHashMap<>(), new LinkedHashMap<>());
      step.put(
          array(
              "Points",
              3,
              (i, c) ->
                  c == 0
                      ? i % 12 + 0.3 * t
                      : c == 1 ? i / 12 + 0.2 * Math.sin(3 * t) * Math.sin(i % 12) : 0));
      step.put(
          array(
              "velocity",
              3,
              (i, c) -> c == 0 ? 0.3 : c == 1 ? 0.6 * Math.cos(3 * t) * Math.sin(i % 12) : 0));
      step.put(
          DataArray.of(
              "id", 1, IntStream.range(0, 120).mapToLong(i -> (1L << 55) + 2 * i).toArray()));
      step.put(array("mass", 1, (i, c) -> 1 + i % 3));
      sheet.steps.add(step);
    }
    return sheet;
  }

  /**
   * Adds everything that a solver may write and that a model can hold. A stored model is of this
   * run.
   */
  static Sheet full() {
    Sheet sheet = plain();
    for (int j = 0; j < FRAMES; j++) {
      int frame = j;
      Step step = sheet.steps.get(j);
      step.put(DataArray.of("material", 1, IntStream.range(0, 120).map(i -> 1 + i / 60).toArray()));
      step.put(array("damage", 1, (i, c) -> 0));
      step.put(
          array(
              "rho",
              1,
              (i, c) ->
                  frame >= 4 && i >= 20 && i < 24
                      ? (i == 23 ? Double.POSITIVE_INFINITY : Double.NaN)
                      : 1000 + 0.1 * Math.sin(i + frame)));
      if (j > 0) {
        step.put(array("cracked", 1, (i, c) -> 0));
        step.put(array("stress", 6, (i, c) -> 1e6 * frame * Math.cos(0.1 * i + c)));
      } else {
        step.put(array("radius", 1, (i, c) -> 0.5));
      }
      step.whole.put("energy", DataArray.of("energy", 1, new double[] {5.0 * j, 1 / 3.0}));
      // Ten particles are born in frame 3, and five leave in frame 6.
      List<Integer> rows =
          new ArrayList<>(IntStream.range(j < 6 ? 0 : 5, j < 3 ? 110 : 120).boxed().toList());
      Collections.shuffle(rows, new Random(j));
      step.select(rows.stream().mapToInt(i -> i).toArray());
    }
    return sheet;
  }

  static DataArray array(String name, int width, ToDoubleBiFunction<Integer, Integer> value) {
    return DataArray.of(
        name,
        width,
        IntStream.range(0, 120 * width)
            .mapToDouble(at -> value.applyAsDouble(at / width, at % width))
            .toArray());
  }

  Sheet each(Consumer<Step> change) {
    steps.forEach(change);
    return this;
  }

  void write(Path folder) throws IOException {
    try (SeriesWriter writer = SeriesWriter.create(folder, WriteOptions.defaults(), List.of())) {
      for (Step step : steps) {
        List<DataArray> arrays =
            step.arrays.values().stream().filter(array -> !array.name().equals("Points")).toList();
        writer.add(
            step.time, Frame.of(step.get("Points"), arrays, List.copyOf(step.whole.values())));
      }
      writer.commit();
    }
  }

  static Frame read(Path folder, int frame) {
    try (ParticleRun run = ParticleRun.examine(folder.toString(), ReadOptions.defaults())) {
      return run.raw(frame);
    }
  }
}
