package org.onlydense.workflow.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.math.Vectors;

/**
 * Writes runs whose right answer is known: a disc with a nose pushes a plug out of a plate. Every
 * design has its own lattice, and ids that are not in the order of its files.
 */
record Strikes(double speed, double thickness, double nose, double spacing, int dimensions) {
  static final double RADIUS = 1;
  static final double HALF_HEIGHT = 3;

  /** A particle's place, and its material: 1 for the plate and 2 for the disc. */
  record Particle(double x, double y, double z, int material) {}

  static Strikes of(double speed, double thickness, double nose) {
    return new Strikes(speed, thickness, nose, 0.2, 2);
  }

  List<Particle> particles() {
    List<Particle> plate = new ArrayList<>();
    List<Particle> disc = new ArrayList<>();
    for (double z : dimensions == 2 ? new double[] {0} : centres(-RADIUS, RADIUS)) {
      for (double y : centres(-HALF_HEIGHT, HALF_HEIGHT)) {
        Arrays.stream(centres(0, thickness)).forEach(x -> plate.add(new Particle(x, y, z, 1)));
      }
      int rings = (int) Math.round(RADIUS / spacing);
      for (int ring = 0; ring < rings; ring++) {
        long count = Math.round(2 * Math.PI * (ring + 0.5));
        for (int k = 0; k < count; k++) {
          double r = (ring + 0.5) * RADIUS / rings;
          double y = r * Math.sin(2 * Math.PI * k / count);
          disc.add(new Particle(r * Math.cos(2 * Math.PI * k / count) - nose * y * y - 2, y, z, 2));
        }
      }
    }
    // Which body comes first differs between runs, as it does between solvers' set-ups.
    return (nose > 0
            ? Stream.concat(plate.stream(), disc.stream())
            : Stream.concat(disc.stream(), plate.stream()))
        .toList();
  }

  private double[] centres(double from, double to) {
    int count = (int) Math.round((to - from) / spacing);
    return IntStream.range(0, count)
        .mapToDouble(i -> from + (i + 0.5) * (to - from) / count)
        .toArray();
  }

  double mass(int material) {
    return material == 1 ? 2 * HALF_HEIGHT * thickness : 3 * Math.PI * RADIUS * RADIUS;
  }

  /** The hole widens with the speed, and a thicker plate slows everything. */
  double[] displacement(Particle p, double t) {
    double travel = speed * t / (1 + 0.3 * thickness * speed * t);
    if (p.material == 2) {
      return new double[] {travel * (1 - 0.1 * (p.x + 2)), 0.1 * travel * p.y, 0};
    }
    double plug = 1 / (1 + Math.exp((Math.abs(p.y) - 0.6 - 0.4 * speed) / 0.25));
    return new double[] {0.8 * travel * plug * (1 + 0.2 * p.x / thickness), 0, 0};
  }

  double heat(Particle p, double t) {
    return 1 + displacement(p, t)[0] * speed;
  }

  /**
   * Writes frames at even times from 0 to {@code end}, of the particles that {@code kept} passes.
   */
  void write(Path folder, int frames, double end, Predicate<Particle> kept) throws IOException {
    List<Particle> all = particles().stream().filter(kept).toList();
    Map<Integer, Long> counts =
        all.stream().collect(Collectors.groupingBy(Particle::material, Collectors.counting()));
    try (SeriesWriter writer = SeriesWriter.create(folder, WriteOptions.defaults(), List.of())) {
      for (int j = 0; j < frames; j++) {
        double t = end * j / Math.max(1, frames - 1);
        Function<Function<Particle, double[]>, double[]> each =
            value -> Vectors.join(all.stream().map(value).toArray(double[][]::new));
        List<DataArray> arrays =
            List.of(
                DataArray.of(
                    "id", 1, IntStream.range(0, all.size()).map(i -> all.size() - i).toArray()),
                DataArray.of("material", 1, all.stream().mapToInt(Particle::material).toArray()),
                DataArray.of(
                    "mass",
                    1,
                    each.apply(p -> new double[] {mass(p.material) / counts.get(p.material)})),
                DataArray.of(
                    "velocity",
                    3,
                    each.apply(
                        p ->
                            Vectors.times(
                                5e3,
                                Vectors.plus(
                                    displacement(p, t + 1e-4), -1, displacement(p, t - 1e-4))))),
                DataArray.of("heat", 1, each.apply(p -> new double[] {heat(p, t)})));
        double[] points =
            each.apply(p -> Vectors.plus(new double[] {p.x, p.y, p.z}, 1, displacement(p, t)));
        writer.add(t, Frame.of(DataArray.of("Points", 3, points), arrays, List.of()));
      }
      writer.commit();
    }
  }

  void write(Path folder, int frames, double end) throws IOException {
    write(folder, frames, end, p -> true);
  }

  /**
   * Returns each particle's distance from its true place, in a frame that has them in the files'
   * order.
   */
  double[] misses(Frame frame, double t) {
    List<Particle> all = particles();
    double[] points = frame.points().toDoubles();
    return IntStream.range(0, all.size())
        .mapToDouble(
            i -> {
              Particle p = all.get(i);
              double[] truth = Vectors.plus(new double[] {p.x, p.y, p.z}, 1, displacement(p, t));
              return Math.sqrt(
                  Vectors.squaredDistance(truth, Arrays.copyOfRange(points, 3 * i, 3 * i + 3)));
            })
        .toArray();
  }

  /** Returns the norm of the displacement at a time. */
  double size(double t) {
    return Vectors.norm(
        Vectors.join(particles().stream().map(p -> displacement(p, t)).toArray(double[][]::new)));
  }
}
