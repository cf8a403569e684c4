package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/**
 * The walls of a run and the projectiles that fly at them, as its first frame shows them. Of two
 * things that are to meet, the one that is broader across the shot is the wall.
 */
final class Scene {
  /** Fewer particles than this are markers, and no wall. */
  private static final int LEAST_WALL = 10;

  /** Within this factor of breadth, shape cannot tell a flyer from a target. */
  private static final double ALIKE = 2;

  /**
   * A wall, with the shots that it is judged against: those that strike it or, failing that, the
   * nearest.
   */
  record Target(Lump lump, List<Shot> shots, Shot.Course course) {}

  private record Assembly(List<Lump> parts, Lump whole) {}

  private record Meeting(Assembly projectile, Assembly wall, double breadth, Shot.Course course) {}

  private final Cloud first;
  final List<Lump> projectiles = new ArrayList<>();

  /** In the order in which they are met. */
  final List<Target> targets = new ArrayList<>();

  Scene(Cloud first, Lumps lumps, Criteria criteria) {
    this.first = first;
    List<Assembly> free =
        new ArrayList<>(lumps.assemblies(first).stream().map(this::assembly).toList());
    List<Meeting> meetings = new ArrayList<>();
    for (int a = 0; a < free.size(); a++) {
      for (int b = 0; b < a; b++) {
        meeting(free.get(a), free.get(b)).ifPresent(meetings::add);
      }
    }
    meetings.sort(
        Comparator.comparingDouble((Meeting meeting) -> meeting.course.miss())
            .thenComparingDouble(meeting -> -meeting.breadth));
    List<Assembly> walls = new ArrayList<>();
    for (Meeting meeting : meetings) {
      Lump wall = meeting.wall.whole;
      if (free.contains(meeting.projectile)
          && (free.contains(meeting.wall) || walls.contains(meeting.wall))
          && (walls.isEmpty() || meeting.course.miss() == 0)) {
        free.remove(meeting.projectile);
        projectiles.add(meeting.projectile.whole);
        // What moves with the wall is one too, unless it flies at one.
        double slow = criteria.moving() * wall.speedAgainst(meeting.projectile.whole);
        free.stream()
            .filter(
                other ->
                    other.whole.speedAgainst(wall) < slow
                        && meetings.stream()
                            .noneMatch(
                                own ->
                                    own.projectile.equals(other)
                                        && own.course.miss() == 0
                                        && own.wall.whole.speedAgainst(wall) < slow
                                        && other.whole.speedAgainst(own.wall.whole)
                                            > slow * criteria.creeping() / criteria.moving()))
            .forEach(walls::add);
        free.removeAll(walls);
      }
    }
    walls.stream()
        .flatMap(wall -> wall.parts.stream())
        .filter(lump -> lump.members().length >= LEAST_WALL && lump.spacing() > 0)
        .map(this::target)
        .sorted(Comparator.comparing(Target::course, Shot.Course.SOONEST))
        .forEach(targets::add);
  }

  private Assembly assembly(List<Lump> parts) {
    Lump main = parts.get(0);
    return new Assembly(
        parts,
        parts.size() == 1
            ? main
            : Lump.of(
                first,
                main.body(),
                main.grain(),
                parts.stream()
                    .flatMapToInt(part -> IntStream.of(part.members()))
                    .sorted()
                    .toArray(),
                main.spacing()));
  }

  private Optional<Meeting> meeting(Assembly a, Assembly b) {
    if (!a.whole.outruns(b.whole)) {
      return Optional.empty();
    }
    Shot one = Shot.of(first, a.whole, b.whole);
    Shot other = Shot.of(first, b.whole, a.whole);
    boolean firstFlies = flies(one, other);
    Assembly wall = firstFlies ? b : a;
    Shot.Course course = (firstFlies ? one : other).course(first, wall.whole);
    return wall.whole.members().length >= LEAST_WALL && Double.isFinite(course.miss())
        ? Optional.of(
            new Meeting(firstFlies ? a : b, wall, (firstFlies ? other : one).diameter(), course))
        : Optional.empty();
  }

  private static boolean flies(Shot one, Shot other) {
    double ratio = one.diameter() / other.diameter();
    double still = 1e-3 * one.speed();
    boolean rests = Vectors.norm(one.projectile().velocity()) < still;
    if (Math.max(ratio, 1 / ratio) < ALIKE
        && rests != (Vectors.norm(other.projectile().velocity()) < still)) {
      return !rests;
    }
    return Math.abs(ratio - 1) < 0.05 ? one.length() < other.length() : ratio < 1;
  }

  private Target target(Lump wall) {
    List<Map.Entry<Shot, Shot.Course>> courses =
        projectiles.stream()
            .filter(projectile -> projectile.speedAgainst(wall) > 0)
            .map(projectile -> Shot.of(first, projectile, wall))
            .map(shot -> Map.entry(shot, shot.course(first, wall)))
            .sorted(Map.Entry.comparingByValue(Shot.Course.SOONEST))
            .toList();
    long striking = courses.stream().filter(course -> course.getValue().miss() == 0).count();
    return new Target(
        wall,
        courses.stream().limit(Math.max(1, striking)).map(Map.Entry::getKey).toList(),
        courses.get(0).getValue());
  }
}
