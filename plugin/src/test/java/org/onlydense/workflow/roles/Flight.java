package org.onlydense.workflow.roles;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/** Two lattices of known motion, in frames that a test fills with arrays of any names. */
final class Flight {
  static final int SIZE = 120;
  static final int FRAMES = 9;
  static final double DT = 0.02;
  static final double END = (FRAMES - 1) * DT;

  /** The values of one particle at a time. */
  interface Quantity {
    double[] at(int particle, double time);
  }

  final Map<String, Quantity> arrays = new LinkedHashMap<>();
  Quantity points = Flight::position;
  IntFunction<IntStream> rows = frame -> IntStream.range(0, SIZE);
  boolean timed = true;
  String name = "p";

  static boolean isHeavy(int particle) {
    return particle < SIZE / 2;
  }

  static double mass(int particle) {
    return isHeavy(particle) ? 0.7 : 0.1;
  }

  static double[] start(int particle) {
    int i = particle % 60;
    return new double[] {i % 5 + (isHeavy(particle) ? 0 : 9), i / 5 % 4, Math.floorDiv(i, 20)};
  }

  static double[] velocity(int particle, double time) {
    double[] from = start(particle);
    return new double[] {
      (isHeavy(particle) ? -3 : 5) + from[1] / 4, 1 + from[2] / 3, 2 - from[0] / 8
    };
  }

  static double[] displacement(int particle, double time) {
    return Vectors.times(time, velocity(particle, time));
  }

  static double[] position(int particle, double time) {
    return Vectors.plus(start(particle), 1, displacement(particle, time));
  }

  /** Returns the true values of what {@code measure} calls by these names. */
  static Map<String, Double> truth() {
    double mass = 0;
    double energy = 0;
    double[] momentum = new double[3];
    for (int i = 0; i < SIZE; i++) {
      mass += mass(i);
      energy += mass(i) * Vectors.dot(velocity(i, 0), velocity(i, 0)) / 2;
      momentum = Vectors.plus(momentum, mass(i), velocity(i, 0));
    }
    return Map.of(
        "total.particles",
        (double) SIZE,
        "total.mass",
        mass,
        "total.kineticEnergy",
        energy,
        "total.momentum",
        Vectors.norm(momentum),
        "total.speed",
        Vectors.norm(momentum) / mass,
        "body1.speed",
        bodySpeed(0),
        "body2.speed",
        bodySpeed(SIZE / 2));
  }

  private static double bodySpeed(int first) {
    return Vectors.norm(
        IntStream.range(first, first + SIZE / 2)
            .mapToObj(i -> velocity(i, 0))
            .reduce(new double[3], (a, b) -> Vectors.plus(a, 2.0 / SIZE, b)));
  }

  /** Returns the run with its usual arrays. */
  static Flight usual() {
    return new Flight()
        .scalar("material", i -> isHeavy(i) ? 1 : 2)
        .scalar("mass", Flight::mass)
        .with("velocity", Flight::velocity);
  }

  Flight with(String array, Quantity values) {
    arrays.put(array, values);
    return this;
  }

  Flight scalar(String array, IntToDoubleFunction values) {
    return with(array, (i, time) -> new double[] {values.applyAsDouble(i)});
  }

  Flight without(String array) {
    arrays.remove(array);
    return this;
  }

  Flight shuffled() {
    rows =
        frame -> {
          List<Integer> order = new ArrayList<>(IntStream.range(0, SIZE).boxed().toList());
          Collections.shuffle(order, new Random(frame));
          return order.stream().mapToInt(i -> i);
        };
    return this;
  }

  void write(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (int frame = 0; frame < FRAMES; frame++) {
      double time = frame * DT;
      int[] order = rows.apply(frame).toArray();
      var data = new StringBuilder();
      arrays.forEach((array, values) -> data.append(array(array, values, order, time)));
      Files.writeString(
          folder.resolve(name + "_" + frame + ".vtp"),
          "%s<VTKFile type='PolyData'><PolyData><Piece NumberOfPoints='%d'><Points>%s</Points><PointData>%s</PointData></Piece></PolyData></VTKFile>"
              .formatted(
                  timed ? "<!-- time = " + time + " -->" : "",
                  order.length,
                  array("Points", points, order, time),
                  data));
    }
  }

  static String array(String name, Quantity values, int[] order, double time) {
    return "<DataArray type='Float64' Name='%s' NumberOfComponents='%d' format='ascii'>%s</DataArray>"
        .formatted(
            name,
            values.at(0, time).length,
            IntStream.of(order)
                .mapToObj(i -> text(values.at(i, time), " "))
                .collect(Collectors.joining(" ")));
  }

  static String text(double[] values, String mark) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(mark));
  }
}
