package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/** Shots in closed form, along +x at speed 1, and ways to disguise them. */
final class Range {
  /** Some particles, with the displacement of each at a time. */
  record Part(int body, List<double[]> points, BiFunction<double[], Double, double[]> motion) {}

  final List<Part> parts = new ArrayList<>();
  double end = 40;
  int frames = 11;
  Predicate<double[]> domain = place -> true;
  IntPredicate kept = frame -> true;
  double[][] turn = Matrices.identity(3);
  double[] drift = new double[3];
  double metre = 1;
  double second = 1;
  IntUnaryOperator number = body -> body;
  Random shuffle;
  boolean weighed = true;

  static List<double[]> box(double x0, double x1, double y0, double y1, double z, double h) {
    List<double[]> points = new ArrayList<>();
    for (double x = x0 + h / 2; x < x1; x += h) {
      for (double y = y0 + h / 2; y < y1; y += h) {
        for (double w = z == 0 ? 0 : -z + h / 2; w <= z; w += h) {
          points.add(new double[] {x, y, w});
        }
      }
    }
    return points;
  }

  static List<double[]> plate(double from, double to) {
    return box(from, to, -12, 12, 12, 1);
  }

  static List<double[]> ball(double x, double y, double radius, double h) {
    return box(x - radius, x + radius, y - radius, y + radius, radius, h).stream()
        .filter(p -> Math.hypot(p[0] - x, off(p, y)) <= radius)
        .toList();
  }

  static double off(double[] p, double y) {
    return Math.hypot(p[1] - y, p[2]);
  }

  /** At speed 1 until a time, then slowing evenly to a last speed within a time of 2. */
  static double travel(double t, double hit, double last) {
    double s = Math.max(0, Math.min(2, t - hit));
    return Math.min(t, hit) + s + (last - 1) * s * s / 4 + last * Math.max(0, t - hit - 2);
  }

  static double dent(double[] p, double t, double hit, double y) {
    double s = Math.max(0, Math.min(1, (t - hit) / 2));
    return s * (2 - s) * Math.exp(-Math.pow(off(p, y) / 4, 2));
  }

  Range add(int body, List<double[]> points, ToDoubleBiFunction<double[], Double> along) {
    parts.add(new Part(body, points, (p, t) -> new double[] {along.applyAsDouble(p, t), 0, 0}));
    return this;
  }

  Range with(Consumer<Range> change) {
    change.accept(this);
    return this;
  }

  private record Particle(Part part, double[] start) {}

  /** Returns the outcomes at each frame. */
  List<Perforation.Verdicts> history() {
    List<Particle> all = new ArrayList<>();
    parts.forEach(part -> part.points.forEach(p -> all.add(new Particle(part, p))));
    if (shuffle != null) {
      Collections.shuffle(all, shuffle);
    }
    double[] times =
        IntStream.range(0, frames)
            .filter(kept)
            .mapToDouble(j -> second * end * j / (frames - 1))
            .toArray();
    Map<Double, Cloud> clouds = new HashMap<>();
    DoubleFunction<Cloud> at = time -> clouds.computeIfAbsent(time, t -> frame(all, t / second));
    var perforation =
        new Perforation(
            all.stream().mapToInt(each -> number.applyAsInt(each.part.body)).toArray(),
            times,
            at,
            Criteria.DEFAULT);
    return DoubleStream.of(times)
        .mapToObj(
            time -> {
              perforation.follow(time, at.apply(time));
              return perforation.read(time, at.apply(time));
            })
        .toList();
  }

  Map<String, Double> last() {
    List<Perforation.Verdicts> all = history();
    return all.get(all.size() - 1).quantities();
  }

  private Cloud frame(List<Particle> all, double t) {
    double[] positions = new double[3 * all.size()];
    double[] velocities = new double[positions.length];
    var absent = new BitSet();
    for (int i = 0; i < all.size(); i++) {
      Particle each = all.get(i);
      double[] moved = each.part.motion.apply(each.start, t);
      double[] rate =
          Vectors.times(1e6, Vectors.plus(each.part.motion.apply(each.start, t + 1e-6), -1, moved));
      double[] place = Vectors.plus(each.start, 1, moved);
      absent.set(i, !domain.test(place));
      System.arraycopy(
          Vectors.times(metre, Matrices.multiply(turn, Vectors.plus(place, t, drift))),
          0,
          positions,
          3 * i,
          3);
      System.arraycopy(
          Vectors.times(metre / second, Matrices.multiply(turn, Vectors.plus(rate, 1, drift))),
          0,
          velocities,
          3 * i,
          3);
    }
    return Cloud.of(
            positions,
            weighed ? all.stream().mapToDouble(each -> each.part.body).toArray() : null,
            absent)
        .withVelocities(Vectors.toFloats(velocities));
  }
}
