package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Vectors;

/**
 * Keeps how material left one wall, as it was first seen in free flight. Later it may slow, fall,
 * bounce or strike another wall.
 */
final class Exits {
  /** With more than this share of it first seen on another wall, its speed is not known. */
  private static final double MOST_UNSEEN = 0.25;

  private final Wall wall;
  private final List<Wall> behind;

  /**
   * For each particle that got through, its velocity relative to the wall; empty if no frame shows
   * it in free flight.
   */
  final Map<Integer, double[]> through = new HashMap<>();

  /**
   * The same for a projectile as most of it first showed behind the back. It stands in if that
   * never gets clear.
   */
  final Map<Integer, double[]> emerged = new HashMap<>();

  final BitSet spall = new BitSet();
  private @Nullable Moment previous;
  private boolean reached;

  /**
   * How many particles were behind the back when the wall was last looked at, unless some were
   * still leaving it.
   */
  private long counted;

  Exits(Wall wall, List<Wall> behind) {
    this.wall = wall;
    this.behind = behind;
  }

  boolean needsEveryFrame() {
    return !behind.isEmpty();
  }

  /** Takes in the run's next frame. */
  void follow(Moment moment) {
    Moment before = previous;
    if (!reached && before != null && needsEveryFrame() && reaches(before, moment)) {
      reached = true;
      keep(before);
    }
    long behindNow =
        IntStream.concat(IntStream.of(wall.strikers), IntStream.of(wall.members))
            .filter(i -> isBehind(moment.lastSeen().position(i), moment))
            .count();
    if (behindNow > (1 + wall.criteria.chips()) * counted) {
      counted = keep(moment) ? behindNow : 0;
    }
    previous = moment;
  }

  /**
   * Tells whether all that has passed the back is clear of it. Once the next wall is struck, no
   * better frame will come.
   */
  private boolean keep(Moment moment) {
    Penetration found = moment.penetration(wall);
    int[] free =
        IntStream.of(found.through)
            .filter(i -> reached || Arrays.binarySearch(found.core, i) < 0)
            .toArray();
    add(found, moment, free, through);
    if (found.mostlyOut) {
      add(found, moment, found.core, emerged);
    }
    IntStream.of(found.spall)
        .filter(
            i ->
                reached
                    || Vectors.norm(found.struck.velocity(i))
                        > wall.criteria.creeping() * wall.impactSpeed())
        .forEach(spall::set);
    return found.core.length == 0 && (!through.isEmpty() || !spall.isEmpty());
  }

  /** Adds the velocities of those of some particles that have none yet. */
  void add(Penetration found, Moment moment, int[] particles, Map<Integer, double[]> velocities) {
    double[] own = particles.length == 0 ? new double[3] : found.wallVelocity();
    for (int particle : particles) {
      velocities.computeIfAbsent(
          particle,
          i ->
              isDisturbed(found, moment, i)
                  ? new double[0]
                  : Vectors.plus(moment.lastSeen().velocity(i), -1, own));
    }
  }

  private boolean isBehind(double[] position, Moment moment) {
    return wall.undisturbed(position, moment.elapsed())[2] > wall.back + wall.spacing / 2;
  }

  /** Tells whether the velocities that are known stand for all that got through. */
  static boolean isSeen(Collection<double[]> velocities) {
    return velocities.stream().filter(velocity -> velocity.length == 0).count()
        <= MOST_UNSEEN * velocities.size();
  }

  private boolean isDisturbed(Penetration found, Moment moment, int particle) {
    return Vectors.dot(
                Vectors.plus(moment.lastSeen().velocity(particle), -1, found.struck.velocity),
                wall.axes[2])
            <= 0.1 * wall.criteria.creeping() * wall.impactSpeed()
        || (reached && isOnAnother(moment.lastSeen().position(particle), moment.elapsed()));
  }

  private boolean isOnAnother(double[] position, double elapsed) {
    for (Wall other : behind) {
      double[] at = other.undisturbed(position, elapsed);
      if (at[2] > other.faces.front(other.faces.column(at[0], at[1])) - other.link) {
        return true;
      }
    }
    return false;
  }

  /** Something may bounce between two frames, so where it was heading counts too. */
  private boolean reaches(Moment before, Moment now) {
    double step = now.elapsed() - before.elapsed();
    Cloud was = before.cloud();
    return IntStream.concat(IntStream.of(wall.strikers), IntStream.of(wall.members))
        .filter(i -> !was.absent.get(i))
        .anyMatch(
            i ->
                Stream.of(
                        Vectors.plus(was.position(i), step, was.velocity(i)),
                        now.lastSeen().position(i))
                    .anyMatch(place -> isBehind(place, now) && isOnAnother(place, now.elapsed())));
  }
}
