package org.onlydense.rom.forecast.walls;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;

/**
 * Parcels that fly on under a uniform acceleration, keep their room, and stay out of the walls:
 * position-based fluids (Macklin and Müller, 2013).
 */
final class Fluid {
  /** The kernel's radius, in sides of a parcel. */
  static final double SUPPORT = 2;

  /** The fast parcels move this share of a side in a step. */
  private static final double COURANT = 0.5;

  private static final int MOST_STEPS = 400;
  private static final int SWEEPS = 2;

  /** All parcels push at once, so whole steps overshoot where they are crowded, and then grow. */
  private static final double RELAXATION = 0.6;

  /**
   * The share of the difference from its neighbours' velocity that a parcel loses over a side of
   * travel.
   */
  private static final double VISCOSITY = 0.1;

  private final double side;
  private final double[] sizes;
  private final double[] crowded;
  private final double[] acceleration;
  private final Walls.Slider[] sliders;
  private final Neighbours neighbours;

  /**
   * Takes the density above which parcels push each other apart. One that starts denser may stay
   * so.
   */
  Fluid(FlowParcels parcels, double side, double density, Walls walls, double[] acceleration) {
    this.side = side;
    this.acceleration = acceleration;
    sizes = parcels.sizes();
    neighbours = new Neighbours(sizes.length);
    crowded = Arrays.stream(densities(parcels, side)).map(own -> Math.max(own, density)).toArray();
    sliders = new Walls.Slider[sizes.length];
    Arrays.setAll(sliders, p -> walls.slider(Touches.point(parcels.x(), p)));
  }

  static double[] densities(FlowParcels parcels, double side) {
    var near = new Neighbours(parcels.count());
    near.find(parcels.x(), SUPPORT * side);
    double[] densities = parcels.sizes().clone();
    for (int k = 0; k < near.count; k++) {
      int i = near.pairs[2 * k];
      int j = near.pairs[2 * k + 1];
      double weight =
          Math.pow(
              1
                  - Vectors.distance(Touches.point(parcels.x(), i), Touches.point(parcels.x(), j))
                      / (SUPPORT * side),
              2);
      densities[i] += parcels.sizes()[j] * weight;
      densities[j] += parcels.sizes()[i] * weight;
    }
    return densities;
  }

  /** Advances positions and velocities, in place. */
  void advance(double[] x, double[] v, double time) {
    double fast =
        Quantile.of(
            IntStream.range(0, sizes.length).mapToDouble(p -> Vectors.norm(Touches.point(v, p))),
            0.9);
    // At rest, the steps must still be short enough for the pressure to carry the weight.
    double speed =
        Math.max(fast, Math.sqrt(Vectors.norm(acceleration) * side * Math.sqrt(sizes.length)));
    int steps = (int) Math.max(1, Math.min(MOST_STEPS, Math.ceil(speed * time / (COURANT * side))));
    double dt = time / steps;
    double energy = kinetic(v) - work(x);
    for (int p = 0; p < sizes.length; p++) {
      sliders[p].place(Touches.point(x, p));
    }
    for (int step = 0; step < steps; step++) {
      double[] before = x.clone();
      for (int at = 0; at < x.length; at++) {
        x[at] += dt * (v[at] + dt * acceleration[at % 3]);
      }
      keepOut(x);
      neighbours.find(x, SUPPORT * side);
      for (int sweep = 0; sweep < SWEEPS; sweep++) {
        makeRoom(x);
        keepOut(x);
      }
      Arrays.setAll(v, at -> (x[at] - before[at]) / dt);
      smooth(x, v, Math.min(0.5, VISCOSITY * fast * dt / side));
      // Nothing here is a source of energy, so any gain is the method's own.
      double kinetic = kinetic(v);
      double allowed = energy + work(x);
      if (kinetic > allowed && kinetic > 0) {
        double share = Math.sqrt(Math.max(0, allowed) / kinetic);
        Arrays.setAll(v, at -> share * v[at]);
      }
    }
  }

  private void keepOut(double[] x) {
    for (int p = 0; p < sliders.length; p++) {
      sliders[p].toward(x[3 * p], x[3 * p + 1], x[3 * p + 2]);
      System.arraycopy(sliders[p].x, 0, x, 3 * p, 3);
    }
  }

  /**
   * Makes one Newton step toward each parcel's limit of density. Pairs push each other equally, so
   * momentum is kept.
   */
  private void makeRoom(double[] x) {
    int[] pairs = neighbours.pairs;
    double radius = SUPPORT * side;
    double[] excess = Vectors.plus(sizes, -1, crowded);
    double[] slopes = new double[3 * neighbours.count];
    double[] own = new double[x.length];
    double[] stiffness = new double[sizes.length];
    for (int k = 0; k < neighbours.count; k++) {
      int i = pairs[2 * k];
      int j = pairs[2 * k + 1];
      double distance = distance(x, i, j);
      double depth = Math.max(0, 1 - distance / radius);
      excess[i] += sizes[j] * depth * depth;
      excess[j] += sizes[i] * depth * depth;
      double slope = 2 * depth / radius;
      stiffness[i] += sizes[j] * slope * slope;
      stiffness[j] += sizes[i] * slope * slope;
      for (int c = 0; c < 3 && distance > 0; c++) {
        slopes[3 * k + c] = slope * (x[3 * i + c] - x[3 * j + c]) / distance;
        own[3 * i + c] += sizes[j] * slopes[3 * k + c];
        own[3 * j + c] -= sizes[i] * slopes[3 * k + c];
      }
    }
    for (int i = 0; i < sizes.length; i++) {
      double square =
          own[3 * i] * own[3 * i]
              + own[3 * i + 1] * own[3 * i + 1]
              + own[3 * i + 2] * own[3 * i + 2];
      excess[i] =
          excess[i] > 0
              ? RELAXATION * excess[i] / (sizes[i] * stiffness[i] + square + Double.MIN_NORMAL)
              : 0;
    }
    for (int k = 0; k < neighbours.count; k++) {
      int i = pairs[2 * k];
      int j = pairs[2 * k + 1];
      for (int c = 0; c < 3; c++) {
        double push = (excess[i] + excess[j]) * slopes[3 * k + c];
        x[3 * i + c] += sizes[j] * push;
        x[3 * j + c] -= sizes[i] * push;
      }
    }
  }

  private void smooth(double[] x, double[] v, double share) {
    double[] before = v.clone();
    for (int k = 0; k < neighbours.count; k++) {
      int i = neighbours.pairs[2 * k];
      int j = neighbours.pairs[2 * k + 1];
      double depth = Math.max(0, 1 - distance(x, i, j) / (SUPPORT * side));
      double weight = 2 * share * depth * depth / (crowded[i] + crowded[j]);
      for (int c = 0; c < 3; c++) {
        double gap = weight * (before[3 * j + c] - before[3 * i + c]);
        v[3 * i + c] += sizes[j] * gap;
        v[3 * j + c] -= sizes[i] * gap;
      }
    }
  }

  private static double distance(double[] x, int i, int j) {
    double dx = x[3 * i] - x[3 * j];
    double dy = x[3 * i + 1] - x[3 * j + 1];
    double dz = x[3 * i + 2] - x[3 * j + 2];
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  private double kinetic(double[] v) {
    return IntStream.range(0, v.length).mapToDouble(at -> sizes[at / 3] * v[at] * v[at] / 2).sum();
  }

  private double work(double[] x) {
    return IntStream.range(0, x.length)
        .mapToDouble(at -> sizes[at / 3] * acceleration[at % 3] * x[at])
        .sum();
  }
}
