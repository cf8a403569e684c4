package org.onlydense.plugin.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.math.Vectors;

/** Writes small runs of a shearing, waving sheet, with particles in a new order in each frame. */
final class Runs {
  private Runs() {}

  static double[] position(int side, int i, double t, double speed) {
    double x = (i % side + 0.5) / side;
    double y = (i / side + 0.5) / side;
    return new double[] {
      x + 0.01 * speed * t * y, y + 0.02 * (Math.sin(3 * x - 0.2 * t) - Math.sin(3 * x)), 0
    };
  }

  static void write(Path folder, int side, int frames, double speed) throws IOException {
    write(folder, side, frames, speed, j -> side * side);
  }

  /** Only the first {@code alive} particles of each frame are written. */
  static void write(Path folder, int side, int frames, double speed, IntUnaryOperator alive)
      throws IOException {
    try (SeriesWriter writer = SeriesWriter.create(folder, WriteOptions.defaults(), List.of())) {
      for (int j = 0; j < frames; j++) {
        double t = j;
        List<Integer> order =
            new ArrayList<>(IntStream.range(0, alive.applyAsInt(j)).boxed().toList());
        Collections.shuffle(order, new Random(j));
        Function<IntFunction<double[]>, double[]> all =
            values -> Vectors.join(order.stream().map(values::apply).toArray(double[][]::new));
        double[] velocity =
            all.apply(
                i ->
                    Vectors.times(
                        5e3,
                        Vectors.plus(
                            position(side, i, t + 1e-4, speed),
                            -1,
                            position(side, i, t - 1e-4, speed))));
        List<DataArray> arrays =
            List.of(
                DataArray.of("id", 1, order.stream().mapToLong(i -> (1L << 55) + i).toArray()),
                DataArray.of("Vel", 3, velocity),
                DataArray.of("mass", 1, all.apply(i -> new double[] {1 + i % 3})),
                DataArray.of(
                    "p<&>",
                    1,
                    all.apply(i -> new double[] {Math.cos(2.0 * (i % side) / side - 0.3 * t)})));
        writer.add(
            t,
            Frame.of(
                DataArray.of("Points", 3, all.apply(i -> position(side, i, t, speed))),
                arrays,
                List.of()));
      }
      writer.commit();
    }
  }

  static Frame frame(Path folder, int index) {
    try (ParticleRun run =
        ParticleRun.examine(folder.resolve("run.pvd").toString(), ReadOptions.defaults())) {
      return run.raw(index);
    }
  }

  static double[] times(Path folder) {
    try (ParticleRun run =
        ParticleRun.examine(folder.resolve("run.pvd").toString(), ReadOptions.defaults())) {
      return run.times();
    }
  }

  static void assertAt(Frame frame, int side, double time, double speed, double tolerance) {
    double[] expected =
        Vectors.join(
            IntStream.range(0, side * side)
                .mapToObj(i -> position(side, i, time, speed))
                .toArray(double[][]::new));
    assertThat(frame.points().toDoubles()).containsExactly(expected, within(tolerance));
  }
}
