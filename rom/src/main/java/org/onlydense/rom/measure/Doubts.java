package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Vectors;

/**
 * Looks for anything that a wall which is not perforated leaves unaccounted for. It holds only if
 * there is nothing.
 */
record Doubts(Penetration found, Moment moment, double[] volumes) {
  /** Returns the first reason why the wall itself may yet fail, or may have unseen. */
  Optional<String> ofWall() {
    Wall wall = found.wall;
    StruckWall struck = found.struck;
    if (wall.cosine() < -0.1
        || wall.lump.unrest() > wall.criteria.moving() * wall.shot.speed()
        || wall.startsStruck()) {
      return Optional.of("the first frame is not from before the impact");
    }
    if (moment.elapsed() == 0) {
      return Optional.of("the shot has not begun");
    }
    Set<Integer> spall = IntStream.of(found.spall).boxed().collect(Collectors.toSet());
    if (struck.isCracked()) {
      return Optional.of("it has cracked into pieces");
    }
    if (IntStream.range(0, wall.members.length)
        .anyMatch(
            k ->
                hasVanished(wall.members[k])
                    && wall.isOfBack(k)
                    && !spall.contains(wall.members[k]))) {
      return Optional.of("its back has lost material that no frame shows leaving");
    }
    if (isLost()) {
      return Optional.of("the projectile vanished between two frames on its way in");
    }
    if (found.core.length > 0 && found.yielding.isPressed(found.core)) {
      return Optional.of("the projectile has not stopped");
    }
    if (found.yielding.bulges()) {
      return Optional.of("its bulge is still growing");
    }
    if (found.yielding.tears(spall)) {
      return Optional.of("its back is still tearing");
    }
    if (struck.isLoose()) {
      return Optional.of("a plug or a scab has all but come off");
    }
    if (wall.facing.surrounds()
        && IntStream.concat(IntStream.of(wall.strikers), IntStream.of(wall.lump.members()))
            .anyMatch(
                i ->
                    !struck.cloud.absent.get(i)
                        && Vectors.norm(struck.velocity(i))
                            > wall.criteria.moving() * wall.shot.speed())) {
      return Optional.of("it reaches round the shot, which has not come to rest");
    }
    return Optional.empty();
  }

  private boolean hasVanished(int particle) {
    return moment.cloud().absent.get(particle) && !moment.lastSeen().absent.get(particle);
  }

  /**
   * A projectile that erodes in its crater is accounted for. One that was last seen in flight is
   * not, nor is one too small to leave a hole.
   */
  private boolean isLost() {
    Wall wall = found.wall;
    boolean small = wall.shot.diameter() < 2 * wall.criteria.open() * wall.across;
    long lost =
        IntStream.of(wall.shot.particles())
            .filter(
                i ->
                    hasVanished(i)
                        && heads(i, wall.criteria.moving())
                        && (small || found.struck.place(i)[2] < wall.aim[2]))
            .count();
    return 2 * lost > wall.shot.particles().length;
  }

  /**
   * Tells whether anything that matters is still on its way.
   *
   * @param held what the walls in front have stopped; it only drifts with them
   */
  boolean isThreatened(BitSet held) {
    Wall wall = found.wall;
    Criteria criteria = wall.criteria;
    StruckWall struck = found.struck;
    int[] coming =
        IntStream.of(wall.strikers)
            .filter(i -> !struck.cloud.absent.get(i))
            .filter(
                i -> heads(i, held.get(i) || isInside(i) ? criteria.moving() : criteria.creeping()))
            .toArray();
    if (coming.length == 0
        || struck.standing.stream()
            .noneMatch(k -> Math.abs(struck.advance(k)) > wall.spacing / 10)) {
      return coming.length > 0;
    }
    double whole =
        IntStream.of(wall.shot.particles()).mapToDouble(i -> volumes[i]).sum()
            * wall.shot.speed()
            * wall.shot.speed();
    ToDoubleFunction<IntStream> energy =
        particles ->
            particles
                .mapToDouble(i -> volumes[i] * Math.pow(Vectors.norm(struck.velocity(i)), 2))
                .sum();
    double link = Math.max(wall.link, criteria.attached() * wall.shot.projectile().spacing());
    return energy.applyAsDouble(IntStream.of(coming)) > criteria.spent() * whole
        || 2
                * IntStream.of(coming)
                    .filter(i -> Arrays.binarySearch(wall.shot.particles(), i) >= 0)
                    .count()
            > wall.shot.particles().length
        || Stream.of(
                Pieces.listed(
                    FriendsOfFriends.groups(
                        Vectors.selectPoints(struck.cloud.positions, coming),
                        new BitSet(),
                        Linking.within(link))))
            .anyMatch(
                piece ->
                    energy.applyAsDouble(IntStream.of(piece).map(k -> coming[k]))
                        > criteria.lump() * whole);
  }

  private boolean isInside(int particle) {
    double[] at = found.struck.place(particle);
    return at[2]
            > found.struck.faces.front(found.struck.faces.column(at[0], at[1])) - found.wall.link
        || Arrays.binarySearch(found.core, particle) >= 0;
  }

  /** Tells whether a particle flies at the wall, at more than a share of the impact speed. */
  private boolean heads(int particle, double share) {
    StruckWall struck = found.struck;
    double[] heading = struck.velocity(particle);
    if (!(heading[2] > share * found.wall.impactSpeed())) {
      return false;
    }
    double[] at = struck.place(particle);
    double[] depths = found.wall.depths;
    return at[2]
            < Math.max(depths[1], struck.faces.back(struck.faces.column(at[0], at[1])))
                + found.wall.link
        && IntStream.rangeClosed(0, 8)
            .mapToDouble(step -> depths[0] + (depths[1] - depths[0]) * step / 8)
            .anyMatch(
                depth ->
                    found.wall.covers(
                        Vectors.plus(at, Math.max(0, depth - at[2]) / heading[2], heading)));
  }

  /**
   * Returns what stays with the wall: what stands of it and, if it lets nothing by, all that is in
   * front of it.
   */
  BitSet held(boolean closed) {
    var held = new BitSet();
    StruckWall struck = found.struck;
    struck.standing.stream().forEach(k -> held.set(found.wall.members[k]));
    if (closed) {
      IntStream.concat(IntStream.of(found.wall.strikers), IntStream.of(found.wall.lump.members()))
          .filter(i -> !struck.isBehind(i) && found.wall.covers(struck.place(i)))
          .forEach(held::set);
    }
    return held;
  }
}
