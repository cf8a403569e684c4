package org.onlydense.workflow.measure;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.math.Vectors;

/**
 * Writes runs with known quantities. A plate (material 7) of 40 particles of mass 1 stays at x = 0.
 * Two rods (material 2) of 10 particles of mass 2 fly along x and part along y.
 */
final class ShotRuns {
  static final int FRAMES = 9;

  private ShotRuns() {}

  /** The speed of the rods' centre of mass. */
  static double speed(double impact, double thickness) {
    return impact / (1 + thickness);
  }

  /** Writes every array but those {@code without}, at times 0, 0.5 and so on. */
  static void write(Path folder, double impact, double thickness, String... without)
      throws IOException {
    double[] start = new double[180];
    double[] velocity = new double[180];
    for (int i = 0; i < 60; i++) {
      boolean plate = i < 40;
      start[3 * i] = plate ? thickness * (i % 2) : 4 + i % 5;
      start[3 * i + 1] = Math.floorDiv(plate ? i : i - 40, plate ? 2 : 5);
      velocity[3 * i] = plate ? 0 : speed(impact, thickness);
      velocity[3 * i + 1] = plate ? 0 : i < 50 ? -1 : 1;
    }
    List<DataArray> arrays =
        Stream.of(
                DataArray.of("id", 1, IntStream.range(0, 60).toArray()),
                DataArray.of(
                    "material", 1, IntStream.range(0, 60).map(i -> i < 40 ? 7 : 2).toArray()),
                DataArray.of(
                    "mass", 1, IntStream.range(0, 60).mapToDouble(i -> i < 40 ? 1 : 2).toArray()),
                DataArray.of("velocity", 3, velocity))
            .filter(array -> !List.of(without).contains(array.name()))
            .toList();
    try (SeriesWriter writer = SeriesWriter.create(folder, WriteOptions.defaults(), List.of())) {
      for (int j = 0; j < FRAMES; j++) {
        double time = 0.5 * j;
        var heat =
            DataArray.of(
                "heat, \"T\"", 1, IntStream.range(0, 60).mapToDouble(i -> i * time).toArray());
        writer.add(
            time,
            Frame.of(
                DataArray.of("Points", 3, Vectors.plus(start, time, velocity)),
                Stream.concat(arrays.stream(), Stream.of(heat)).toList(),
                List.of()));
      }
      writer.commit();
    }
  }
}
