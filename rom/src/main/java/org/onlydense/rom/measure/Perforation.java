package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/**
 * Reads from a run's particles what a shot does to each body. It needs no plane, and the shot may
 * come at any angle, in 2-D or 3-D.
 */
public final class Perforation {
  /** A run of more bodies than this is a pack of grains, and not a shield. */
  private static final int MOST_BODIES = 16;

  /** Fewer particles than this are markers, and no wall. */
  private static final int LEAST_WALL = 10;

  /** A wall's motion is judged over this last share of the time so far. */
  private static final double WINDOW = 0.2;

  private final Map<Integer, int[]> bodies;
  private final Shot shot;

  /** From front to back. */
  private final Map<Integer, Wall> walls = new LinkedHashMap<>();

  private Cloud lastSeen;

  private Perforation(
      Cloud first, int[] numbers, Map<Integer, int[]> bodies, Shot shot, double spacing) {
    this.bodies = bodies;
    this.shot = shot;
    lastSeen = first;
    List<Map.Entry<Integer, Wall>> found = new ArrayList<>();
    bodies.forEach(
        (body, members) -> {
          if (!shot.projectiles().contains(body) && members.length >= LEAST_WALL) {
            int[] others =
                IntStream.range(0, numbers.length).filter(i -> numbers[i] != body).toArray();
            found.add(Map.entry(body, new Wall(first, members, others, shot, spacing)));
          }
        });
    found.stream()
        .filter(entry -> entry.getValue().isAhead())
        .sorted(
            Comparator.comparingDouble(
                entry ->
                    Vectors.dot(
                        Vectors.combine(entry.getValue().aim, entry.getValue().axes),
                        shot.direction())))
        .forEach(entry -> walls.put(entry.getKey(), entry.getValue()));
  }

  /**
   * Prepares for a run, unless its first frame shows no body flying at another.
   *
   * @param first with velocities
   * @param bodies for each particle, the N of its {@code bodyN}
   * @param linking its link counts as 1.5 particle spacings
   */
  public static Optional<Perforation> of(Cloud first, int[] bodies, Linking linking) {
    int[] numbers = Gauge.distinct(bodies);
    if (first.velocities == null || numbers.length < 2 || numbers.length > MOST_BODIES) {
      return Optional.empty();
    }
    Map<Integer, int[]> members = new LinkedHashMap<>();
    for (int number : numbers) {
      members.put(
          number,
          IntStream.range(0, bodies.length)
              .filter(i -> bodies[i] == number && !first.absent.get(i))
              .toArray());
    }
    members.values().removeIf(own -> own.length == 0);
    double spacing = linking.link() / Linking.SPACINGS;
    return members.size() < 2
        ? Optional.empty()
        : Shot.of(first, members, spacing)
            .map(shot -> new Perforation(first, bodies, members, shot, spacing))
            .filter(found -> !found.walls.isEmpty());
  }

  /** Takes in the run's next frame, so that what passes a wall and then vanishes stays counted. */
  public void follow(Cloud cloud) {
    lastSeen = cloud.filledFrom(lastSeen);
  }

  /**
   * Returns each body's {@link Outcome} in the frame that was followed last, or at a later time.
   *
   * @param times those of the run's frames
   * @param frames gives the particles at one of them; it is asked only if a wall still moves
   */
  public Map<String, Double> read(
      double time, Cloud cloud, double[] times, DoubleFunction<Cloud> frames) {
    double elapsed = time - times[0];
    double earlier = times[Vectors.floorIndex(times, time - (1 - 1e-6) * WINDOW * elapsed)];
    Cloud filled = cloud.filledFrom(lastSeen);
    Map<Integer, Outcome> outcomes = new HashMap<>();
    boolean sheltered = false;
    for (Map.Entry<Integer, Wall> wall : walls.entrySet()) {
      var found =
          new Penetration(
              wall.getValue(), cloud, filled, elapsed, () -> frames.apply(earlier), time - earlier);
      int[] present =
          IntStream.of(wall.getValue().members).filter(i -> !cloud.absent.get(i)).toArray();
      outcomes.put(wall.getKey(), found.outcome(Totals.of(cloud, present).velocity(), sheltered));
      sheltered |= found.shelters();
    }
    Map<String, Double> quantities = new LinkedHashMap<>();
    for (int body : bodies.keySet()) {
      outcomes
          .getOrDefault(body, isProjectile(body) ? Outcome.PROJECTILE : Outcome.UNKNOWN)
          .put("body" + body, quantities);
    }
    return quantities;
  }

  private boolean isProjectile(int body) {
    return shot.projectiles().contains(body);
  }
}
