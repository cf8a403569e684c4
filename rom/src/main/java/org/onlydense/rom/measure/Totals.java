package org.onlydense.rom.measure;

import java.util.Map;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/** Sums mass, momentum and kinetic energy over some particles. */
final class Totals {
  private static final String[] AXES = {".x", ".y", ".z"};

  int particles;
  double mass;
  double kineticEnergy;
  final double[] momentum = new double[3];

  /** The velocities of the particles that have no mass, summed. */
  private final double[] massless = new double[3];

  static Totals of(Cloud cloud, int[] particles) {
    var totals = new Totals();
    IntStream.of(particles).forEach(i -> totals.add(cloud, i));
    return totals;
  }

  void add(Cloud cloud, int particle) {
    double own = cloud.mass(particle);
    particles++;
    mass += own;
    if (cloud.velocities != null) {
      for (int axis = 0; axis < 3; axis++) {
        double velocity = cloud.velocities[3 * particle + axis];
        momentum[axis] += own * velocity;
        massless[axis] += own == 0 ? velocity : 0;
        kineticEnergy += 0.5 * own * velocity * velocity;
      }
    }
  }

  void add(Totals other) {
    particles += other.particles;
    mass += other.mass;
    kineticEnergy += other.kineticEnergy;
    for (int axis = 0; axis < 3; axis++) {
      momentum[axis] += other.momentum[axis];
      massless[axis] += other.massless[axis];
    }
  }

  /**
   * Returns the velocity of the centre of mass; without mass the mean, and without particles NaN.
   */
  double[] velocity() {
    return mass == 0 ? Vectors.times(1.0 / particles, massless) : Vectors.times(1 / mass, momentum);
  }

  /** Puts the totals under names that start with {@code owner}. */
  void put(String owner, boolean hasVelocity, Map<String, Double> quantities) {
    quantities.put(owner + ".particles", (double) particles);
    quantities.put(owner + ".mass", mass);
    if (hasVelocity) {
      quantities.put(owner + ".speed", Vectors.norm(velocity()));
      putVector(owner + ".velocity", velocity(), quantities);
      quantities.put(owner + ".momentum", Vectors.norm(momentum));
      putVector(owner + ".momentum", momentum, quantities);
      quantities.put(owner + ".kineticEnergy", kineticEnergy);
    }
  }

  static void putVector(String name, double[] vector, Map<String, Double> quantities) {
    for (int axis = 0; axis < 3; axis++) {
      quantities.put(name + AXES[axis], vector[axis]);
    }
  }
}
