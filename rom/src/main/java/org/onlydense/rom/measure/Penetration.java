package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What one shot has done to one wall by one frame: what has got through it, and what is lodged in
 * it.
 */
final class Penetration {
  final Wall wall;
  final StruckWall struck;
  final Yielding yielding;

  /** The projectile, if most of it is one lump in the wall or its petals. */
  final int[] core;

  final double hole;

  /** Whether the projectile sticks out of the back, though its hole may be too small to see. */
  final boolean protrudes;

  /** Whether most of it is clear of the back, so that it is through even if it stops there. */
  final boolean mostlyOut;

  /** The other bodies' particles that have left by the back. */
  final int[] through;

  /** The wall's own that have, and the chips of a projectile that is stopped. */
  final int[] spall;

  Penetration(Wall wall, Moment moment) {
    this.wall = wall;
    Cloud lastSeen = moment.lastSeen();
    var whole = new StruckWall(wall, lastSeen.without(moment.cloud().absent), new BitSet());
    yielding = new Yielding(whole, moment);
    core = whole.core();
    double opening = Hole.diameter(whole);
    long out = IntStream.of(core).filter(whole::isBehind).count();
    mostlyOut = 2 * out > core.length;
    protrudes = out > wall.criteria.chips() * core.length;
    boolean leaving =
        core.length > 0
            && whole.depth(whole.nose(core)) > wall.back
            && yielding.advances(core)
            && ((opening != 0 || whole.cover(core) < wall.criteria.torn())
                ? yielding.keeps(core, wall.criteria.braking())
                : yielding.coasts(core));
    struck = leaving ? new StruckWall(wall, whole.cloud, whole.flyingWith(core)) : whole;
    hole = leaving ? Hole.diameter(struck) : opening;

    IntPredicate passed =
        i -> !lastSeen.absent.get(i) && struck.hasPassed(i, moment.elapsed(), hole != 0);
    int[] beyond =
        IntStream.of(wall.strikers)
            .filter(
                i -> Arrays.binarySearch(core, i) >= 0 ? (leaving || mostlyOut) : passed.test(i))
            .toArray();
    // The speed of a chip would pass for that of the shot, so it counts as spall.
    boolean chipped =
        !leaving
            && core.length > 0.9 * wall.shot.particles().length
            && beyond.length < wall.criteria.chips() * core.length
            && IntStream.of(beyond)
                .allMatch(i -> Arrays.binarySearch(wall.shot.particles(), i) >= 0);
    through = chipped ? new int[0] : beyond;
    // What was part of the back cannot have come round from the front.
    spall =
        IntStream.concat(
                IntStream.range(0, wall.members.length)
                    .filter(k -> !struck.standing.get(k))
                    .filter(
                        k ->
                            passed.test(wall.members[k])
                                || (wall.isOfBack(k)
                                    && !lastSeen.absent.get(wall.members[k])
                                    && struck.isBehind(wall.members[k])))
                    .map(k -> wall.members[k]),
                chipped ? IntStream.of(beyond) : IntStream.empty())
            .toArray();
  }

  /** A projectile that is lodged in its hole has not got through. */
  boolean isPerforated() {
    return through.length > 0 || (hole != 0 && core.length == 0);
  }

  /** Returns the velocity of what stands of the wall. */
  double[] wallVelocity() {
    return struck.standing.isEmpty()
        ? wall.lump.velocity()
        : Totals.of(struck.cloud, struck.standing.stream().map(k -> wall.members[k]).toArray())
            .velocity();
  }
}
