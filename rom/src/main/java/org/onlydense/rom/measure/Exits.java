package org.onlydense.rom.measure;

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
 * Keeps how material left one wall, from the time that it starts to strike the walls behind. Before
 * that its present velocity is the one that it left with.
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

  final BitSet spall = new BitSet();
  private @Nullable Moment previous;
  private boolean reached;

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
      add(new Penetration(wall, before), before, through, spall);
    }
    if (reached) {
      add(new Penetration(wall, moment), moment, through, spall);
    }
    previous = moment;
  }

  /** Adds the particles that are seen to have left for the first time. */
  void add(Penetration found, Moment moment, Map<Integer, double[]> velocities, BitSet lost) {
    double[] own = found.through.length == 0 ? new double[3] : found.wallVelocity();
    for (int particle : found.through) {
      velocities.computeIfAbsent(
          particle,
          i ->
              reached && !moment.equals(previous) && isDisturbed(found, moment, i)
                  ? new double[0]
                  : Vectors.plus(moment.lastSeen().velocity(i), -1, own));
    }
    IntStream.of(found.spall).forEach(lost::set);
  }

  /** Tells whether the velocities that are known stand for all that got through. */
  static boolean isSeen(Collection<double[]> velocities) {
    return velocities.stream().filter(velocity -> velocity.length == 0).count()
        <= MOST_UNSEEN * velocities.size();
  }

  private boolean isDisturbed(Penetration found, Moment moment, int particle) {
    return found.struck.velocity(particle)[2] <= 0
        || isOnAnother(moment.lastSeen().position(particle), moment.elapsed());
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
                    .anyMatch(
                        place ->
                            wall.undisturbed(place, now.elapsed())[2] > wall.back + wall.spacing / 2
                                && isOnAnother(place, now.elapsed())));
  }
}
