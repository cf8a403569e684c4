package org.onlydense.rom.measure;

import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Vectors;

/** Judges one wall in one frame. docs/shields.md gives the rules in words. */
final class Penetration {
  /** Above this share of the impact speed, material is still on its way. */
  private static final double FAST = 0.1;

  /** The same for a wall that nothing has reached yet. */
  private static final double SLOW = 0.01;

  /** Less than this share of the shot's energy is worth under 2% in the projectile's diameter. */
  private static final double SPENT = 0.05;

  /** A wall rings by less than this share of the projectile's diameter. */
  private static final double RINGING = 0.04;

  /** A projectile that keeps this share of its speed through the window is no longer held. */
  private static final double COASTING = 0.8;

  /** The same for one that only the petals of a torn wall still brake. */
  private static final double BRAKING = 0.5;

  /** With less than this share of its thickness ahead of the projectile, a wall is torn. */
  private static final double TORN = 0.35;

  /** A bulge that nothing pushes is done once it will grow by less than this share. */
  private static final double LAST_GROWTH = 0.1;

  /** A projectile that is stopped but for this share of it has only chipped. */
  private static final double CHIPS = 0.02;

  private final Wall wall;
  private final double elapsed;
  private final double window;
  private final Supplier<Cloud> earlier;
  private @Nullable StruckWall before;

  private final StruckWall struck;
  private final boolean yielding;
  private final boolean perforated;
  private final double hole;
  private final int[] through;
  private final int[] spall;

  /**
   * Compares with an earlier frame if the wall or the projectile still moves.
   *
   * @param lastSeen the frame, with particles that have vanished as they last were
   * @param window the time since the {@code earlier} frame
   */
  Penetration(
      Wall wall,
      Cloud cloud,
      Cloud lastSeen,
      double elapsed,
      Supplier<Cloud> earlier,
      double window) {
    this.wall = wall;
    this.elapsed = elapsed;
    this.earlier = earlier;
    this.window = window;
    var whole = new StruckWall(wall, lastSeen.without(cloud.absent), new BitSet());
    int[] core = whole.core();
    boolean pressing = core.length > 0 && advances(whole, core);
    double opening = Hole.diameter(whole);
    boolean leaving =
        pressing
            && whole.depth(core) > wall.back
            && ((opening != 0 || whole.cover(core) < TORN)
                ? keeps(whole, core, BRAKING)
                : coasts(whole, core));
    struck = leaving ? new StruckWall(wall, whole.cloud, whole.flyingWith(core)) : whole;
    hole = leaving ? Hole.diameter(struck) : opening;

    var inCore = new BitSet();
    IntStream.of(core).forEach(inCore::set);
    IntPredicate passed = i -> !lastSeen.absent.get(i) && struck.hasPassed(i, elapsed, hole != 0);
    int[] beyond =
        IntStream.of(wall.strikers).filter(i -> inCore.get(i) ? leaving : passed.test(i)).toArray();
    // The speed of a chip would pass for that of the shot, so it counts as spall.
    boolean chipped =
        !leaving && core.length > 0.9 * wall.strikers.length && beyond.length < CHIPS * core.length;
    through = chipped ? new int[0] : beyond;
    spall =
        IntStream.concat(
                IntStream.range(0, wall.members.length)
                    .filter(k -> !struck.standing.get(k))
                    .map(k -> wall.members[k])
                    .filter(passed),
                chipped ? IntStream.of(beyond) : IntStream.empty())
            .toArray();
    // A projectile that is lodged in its hole has not got through.
    perforated = through.length > 0 || (hole != 0 && core.length == 0);
    yielding = !perforated && (core.length > 0 ? pressing : bulges(whole));
  }

  private StruckWall before() {
    if (before == null) {
      before = new StruckWall(wall, earlier.get(), new BitSet());
    }
    return before;
  }

  /** Tells whether some particles are on their way to the back, and do not merely ring. */
  private boolean advances(StruckWall now, int[] particles) {
    double speed = now.speed(particles);
    double ringing = RINGING * wall.shot.diameter();
    return speed > FAST * wall.normalSpeed()
        || (speed * window > ringing
            && !(now.depth(particles) - before().depth(particles) <= ringing));
  }

  private boolean keeps(StruckWall now, int[] core, double share) {
    return now.speed(core) >= share * before().speed(core);
  }

  /**
   * A plug's speed jumps to the wall's, while a dish that is still being pushed has every speed
   * between.
   */
  private boolean coasts(StruckWall now, int[] core) {
    double speed = now.speed(core);
    long between =
        now.standing.stream()
            .mapToDouble(k -> now.velocity(wall.members[k])[2] / speed)
            .filter(share -> share > 0.3 && share < 0.7)
            .count();
    return keeps(now, core, COASTING) && between < Math.max(core.length, wall.tipSize);
  }

  /**
   * A wall gives way under a projectile as it tears, but a free bulge slows at a steady rate, so
   * its end can be foreseen.
   */
  private boolean bulges(StruckWall now) {
    int[] tip = now.tip();
    int[] particles = IntStream.of(tip).map(k -> wall.members[k]).toArray();
    if (!advances(now, particles)) {
      return false;
    }
    double speed = now.speed(particles);
    double slowing = (before().speed(particles) - speed) / window;
    double height = IntStream.of(tip).mapToDouble(now::advance).average().orElse(0);
    return !(speed * speed < 2 * slowing * LAST_GROWTH * height);
  }

  private boolean isTouched() {
    return struck.standing.stream().anyMatch(k -> struck.advance(k) > wall.spacing / 10);
  }

  /** Tells whether it has taken the shot and lets nothing by. */
  boolean shelters() {
    return !perforated && spall.length == 0 && isTouched() && isSettled(false);
  }

  private boolean isSettled(boolean sheltered) {
    return perforated || (!yielding && (sheltered || !isThreatened()));
  }

  /** Tells whether material in front of the wall, or inside it, still flies at it. */
  private boolean isThreatened() {
    double least = (isTouched() ? FAST : SLOW) * wall.normalSpeed();
    double energy = 0;

    for (int i : wall.strikers) {
      double[] heading = struck.velocity(i);
      if (!struck.cloud.absent.get(i) && heading[2] > least) {
        double[] at = struck.place(i);
        if (struck.isWithin(
            Vectors.plus(at, Math.max(0, wall.aim[2] - at[2]) / heading[2], heading))) {
          energy += 0.5 * struck.cloud.mass(i) * Vectors.dot(heading, heading);
        }
      }
    }

    return elapsed == 0 || energy > (isTouched() ? SPENT * wall.shot.energy() : 0);
  }

  /** Returns the outcome, with speeds relative to the whole body's {@code velocity}. */
  Outcome outcome(double[] velocity, boolean sheltered) {
    Totals passed = Totals.of(struck.cloud, through);
    double speed = Vectors.norm(Vectors.plus(passed.velocity(), -1, velocity));
    // Behind an open hole, a projectile that is nowhere to be seen may have had any speed.
    boolean lost =
        perforated
            && through.length == 0
            && IntStream.of(wall.strikers).anyMatch(struck.cloud.absent::get);
    return new Outcome(
        perforated,
        isSettled(sheltered),
        lost ? Double.NaN : through.length == 0 ? 0 : speed,
        lost ? Double.NaN : passed.mass,
        hole,
        perforated ? Double.NaN : struck.craterDepth(),
        Totals.of(struck.cloud, spall).mass);
  }
}
