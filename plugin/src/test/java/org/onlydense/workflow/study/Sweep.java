package org.onlydense.workflow.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.Cli;

/**
 * Writes a study of a cube of 64 particles that slows down on a plate of 288, which bulges. The
 * cube's speed is rest + (speed − rest) exp(−t / 4), at times 0 to 20.
 */
final class Sweep {
  static final int CUBE = 64;
  static final int SIZE = 352;

  /** Gives what is added to a particle's velocity along x, and to its place. */
  interface Fault {
    Fault NONE = (particle, time) -> new double[2];

    double[] at(int particle, double time);
  }

  private final Path folder;
  private final StringBuilder table;
  private int count;

  Sweep(Path folder, String columns) {
    this.folder = folder;
    table = new StringBuilder("input," + columns + "\n");
  }

  static double rest(double speed, double thickness) {
    return speed * Math.exp(-thickness / 4);
  }

  static double last(double speed, double rest) {
    return rest + (speed - rest) * Math.exp(-5);
  }

  /** Returns the speed and the thickness of run k of 12. */
  static double[] design(int k) {
    return new double[] {0.8 + 0.8 * k / 11, 1 + 3.0 * ((5 * k + 3) % 12) / 11};
  }

  void add(String values, double speed, double rest, int frames, Fault fault) throws IOException {
    String name = "r" + count++;
    row(name + "," + values);
    try (SeriesWriter writer =
        SeriesWriter.create(folder.resolve(name), WriteOptions.defaults(), List.of())) {
      for (int t = 0; t < frames; t++) {
        double fade = Math.exp(-t / 4.0);
        double[] x = new double[3 * SIZE];
        double[] v = new double[3 * SIZE];
        for (int i = 0; i < SIZE; i++) {
          int side = i < CUBE ? 4 : 12;
          int k = i < CUBE ? i : i - CUBE;
          x[3 * i + 1] = Math.floorDiv(k, side) % side - (side - 1) / 2.0;
          x[3 * i + 2] = k % side - (side - 1) / 2.0;
          double bulge =
              0.5 * Math.exp(-(Math.pow(x[3 * i + 1], 2) + Math.pow(x[3 * i + 2], 2)) / 18);
          double lost = (speed - rest) * (i < CUBE ? -1 : bulge);
          double[] extra = fault.at(i, t);
          v[3 * i] = (i < CUBE ? speed : 0) + lost * (1 - fade) + extra[0];
          x[3 * i] =
              Math.floorDiv(k, side * side)
                  + (i < CUBE ? speed * t - 5 : 0)
                  + lost * (t - 4 * (1 - fade))
                  + extra[1];
        }
        writer.add(
            t,
            Frame.of(
                DataArray.of("Points", 3, x),
                List.of(
                    DataArray.of("id", 1, IntStream.range(0, SIZE).toArray()),
                    DataArray.of("velocity", 3, v),
                    DataArray.of(
                        "material",
                        1,
                        IntStream.range(0, SIZE).map(i -> i < CUBE ? 2 : 1).toArray())),
                List.of()));
      }
      writer.commit();
    }
  }

  void row(String line) {
    table.append(line).append('\n');
  }

  Cli fit(String options) throws IOException {
    Files.writeString(folder.resolve("study.csv"), table);
    return Cli.run(folder, "fit study.csv --out m.odm --basis pod --dynamics linear" + options);
  }
}
