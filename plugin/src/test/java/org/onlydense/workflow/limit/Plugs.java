package org.onlydense.workflow.limit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.design.LatinHypercube;
import org.onlydense.rom.design.Ranges;

/** Writes runs in which a ball (body2) pushes a plug out of a wall (body1), or stops on it. */
final class Plugs {
  private static final int FRAMES = 7;
  private static final int WALL = 2 * 24;
  private static final int SIZE = WALL + 3 * 4;

  private Plugs() {}

  /** The thickness that stops a shot. It is greatest, 3, at a speed of 5300 and an angle of 0. */
  static double needed(double speed, double angle) {
    return (1.5 + 1.5 * Math.exp(-Math.pow((speed - 5300) / 1500, 2))) * (1 - angle / 200);
  }

  static void write(Path folder, double speed, double angle, double thickness) throws IOException {
    double residual =
        0.6 * speed * Math.sqrt(Math.max(0, 1 - Math.pow(thickness / needed(speed, angle), 2)));
    try (SeriesWriter writer = SeriesWriter.create(folder, WriteOptions.defaults(), List.of())) {
      for (int frame = 0; frame < FRAMES; frame++) {
        writer.add(0.005 * frame, frame(0.005 * frame, speed, residual));
      }
      writer.commit();
    }
  }

  private static Frame frame(double time, double speed, double residual) {
    double[] points = new double[3 * SIZE];
    double[] velocity = new double[3 * SIZE];
    double after = Math.max(0, time - 1 / speed);
    for (int i = 0; i < SIZE; i++) {
      boolean wall = i < WALL;
      int row = wall ? i / 2 - 12 : (i - WALL) / 3 - 2;
      double rate = !wall ? residual : row >= -2 && row < 2 ? 1.1 * residual : 0;
      points[3 * i] = (wall ? i % 2 : i % 3 - 4 + speed * (time - after)) + rate * after;
      points[3 * i + 1] = row;
      velocity[3 * i] = after > 0 ? rate : wall ? 0 : speed;
    }
    return Frame.of(
        DataArray.of("Points", 3, points),
        List.of(
            DataArray.of("id", 1, IntStream.range(0, SIZE).toArray()),
            DataArray.of(
                "material", 1, IntStream.range(0, SIZE).map(i -> i < WALL ? 1 : 2).toArray()),
            DataArray.of(
                "mass", 1, IntStream.range(0, SIZE).mapToDouble(i -> i < WALL ? 1 : 3).toArray()),
            DataArray.of("velocity", 3, velocity)),
        List.of());
  }

  /** Writes a study of an even spread of shots, with units and a name for the wall. */
  static Path study(Path folder, int count) throws IOException {
    var table = new StringBuilder("input,speed,angle,thickness,body1\n,m/s,deg,mm,rear wall\n");
    var ranges = new Ranges(new double[] {2000, 0, 1}, new double[] {8000, 40, 4.5});
    int run = 0;
    for (double[] design : LatinHypercube.of(ranges, count, 0)) {
      write(folder.resolve("run" + ++run), design[0], design[1], design[2]);
      table.append(
          "run" + run + "/run.pvd," + design[0] + "," + design[1] + "," + design[2] + ",\n");
    }
    return Files.writeString(folder.resolve("study.csv"), table);
  }
}
