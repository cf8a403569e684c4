package org.onlydense.rom.measure;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Follows where particles strike a plane. A particle counts as it was in its last frame before the
 * plane, so a wall behind the plane does not soften the load. One that is still on its way flies on
 * in a straight line.
 */
final class Arrivals {
  /**
   * Material that is slower than this share of the impact only drifts, as the rest of a bumper
   * does.
   */
  private static final double SLOW = 0.05;

  private final Plane plane;
  private final double[][] axes;
  private final double[] origin;
  private final BitSet startedAbove = new BitSet();
  private final BitSet struck = new BitSet();

  /**
   * For each particle, where in the plane it strikes, and its speed toward it, which is 0 if it
   * does not.
   */
  private final float[] places;

  private final float[] speeds;

  /** The time that it still needs. */
  private final float[] flights;

  private final double[] masses;
  private final boolean flat;
  private double time = Double.NaN;

  /** The greatest mean speed toward the plane so far, weighted by momentum. */
  private double impact;

  Arrivals(Plane plane, double[] reference) {
    double[] normal = Vectors.times(1 / Vectors.norm(plane.normal()), plane.normal());
    this.plane = new Plane(plane.point(), normal);
    origin = plane.point();
    int size = reference.length / 3;
    IntStream.range(0, size).forEach(i -> startedAbove.set(i, plane.height(reference, i) > 0));
    // In 2-D the second axis is the one that the run does not have.
    int still =
        IntStream.of(2, 1, 0)
            .filter(
                a ->
                    normal[a] == 0
                        && IntStream.range(0, size)
                            .allMatch(i -> reference[3 * i + a] == reference[a]))
            .findFirst()
            .orElse(-1);
    flat = still >= 0;
    axes =
        Principal.across(
            normal,
            Matrices.identity(3)[
                flat ? still : Least.index(3, a -> Math.abs(normal[a]) - 1e-9 * a)]);
    places = new float[2 * size];
    speeds = new float[size];
    flights = new float[size];
    masses = new double[size];
  }

  private Arrivals(Arrivals other) {
    plane = other.plane;
    axes = other.axes;
    origin = other.origin;
    flat = other.flat;
    startedAbove.or(other.startedAbove);
    struck.or(other.struck);
    places = other.places.clone();
    speeds = other.speeds.clone();
    flights = other.flights.clone();
    masses = other.masses.clone();
    time = other.time;
    impact = other.impact;
  }

  /** Takes in the run's next frame, at a time that may be NaN if it is not known. */
  void follow(double now, Cloud cloud) {
    float[] velocities = cloud.velocities;
    double momentum = 0;
    double energy = 0;
    for (int i = struck.nextClearBit(0);
        i < cloud.size() && velocities != null;
        i = struck.nextClearBit(i + 1)) {
      double forward = startedAbove.get(i) ? -1 : 1;
      double gap = -forward * plane.height(cloud.positions, i);
      boolean beyond = !cloud.absent.get(i) && gap < 0;
      if (speeds[i] > 0 && flights[i] <= now - time) {
        struck.set(i);
      } else if (cloud.absent.get(i)) {
        // It left the domain, or was eroded, on its way.
        flights[i] = Float.POSITIVE_INFINITY;
      } else {
        double speed = forward * plane.rate(velocities, i);
        speeds[i] = (float) Math.max(0, speed);
        masses[i] = cloud.mass(i);
        if (speed > 0) {
          aim(i, cloud, gap / speed);
          struck.set(i, beyond);
          momentum += masses[i] * speed;
          energy += masses[i] * speed * speed;
        }
      }
    }
    impact = momentum > 0 ? Math.max(impact, energy / momentum) : impact;
    time = now;
  }

  private void aim(int particle, Cloud cloud, double flight) {
    flights[particle] = (float) flight;
    double[] at =
        Vectors.plus(
            Vectors.plus(cloud.position(particle), -1, origin), flight, cloud.velocity(particle));
    places[2 * particle] = (float) Vectors.dot(at, axes[0]);
    places[2 * particle + 1] = (float) Vectors.dot(at, axes[1]);
  }

  /**
   * Returns the load as a frame foretells it, from the side that brings more.
   *
   * @param fragments each particle's, or 0 for none
   */
  Load load(Cloud cloud, int[] fragments, double spacing) {
    var now = new Arrivals(this);
    now.follow(Double.NaN, cloud);
    IntToDoubleFunction push = i -> now.masses[i] * now.speeds[i];
    int[] fast =
        IntStream.range(0, cloud.size()).filter(i -> now.speeds[i] > SLOW * now.impact).toArray();
    boolean above =
        IntStream.of(fast)
                .mapToDouble(i -> (startedAbove.get(i) ? 1 : -1) * push.applyAsDouble(i))
                .sum()
            > 0;
    int[] strikers = IntStream.of(fast).filter(i -> startedAbove.get(i) == above).toArray();
    int count = IntStream.of(fragments).max().orElse(0) + 1;
    double[] pieces = new double[count];
    double[] pushes = new double[count];
    for (int i : strikers) {
      int piece = fragments[i];
      // In place 0 is the heaviest loose particle.
      if (piece > 0 || now.masses[i] > pieces[0]) {
        pieces[piece] = (piece > 0 ? pieces[piece] : 0) + now.masses[i];
        pushes[piece] = (piece > 0 ? pushes[piece] : 0) + push.applyAsDouble(i);
      }
    }
    int heaviest = Least.index(count, piece -> -pieces[piece]);
    return Load.of(
        origin,
        axes,
        flat,
        spacing,
        Vectors.toDoubles(Vectors.select(now.places, 2, strikers)),
        IntStream.of(strikers).mapToDouble(push).toArray(),
        pieces[heaviest],
        pieces[heaviest] > 0 ? pushes[heaviest] / pieces[heaviest] : 0);
  }
}
