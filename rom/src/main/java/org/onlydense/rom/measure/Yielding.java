package org.onlydense.rom.measure;

import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;

/** Tells whether a wall, or the projectile in it, is still giving way or only rings. */
final class Yielding {
  /** So many of the fastest particles are compared with their neighbours. */
  private static final int WATCHED = 2000;

  private final StruckWall now;
  private final Wall wall;
  private final Criteria criteria;
  private final Moment moment;
  private @Nullable StruckWall before;
  private double noise = Double.NaN;

  Yielding(StruckWall now, Moment moment) {
    this.now = now;
    this.moment = moment;
    wall = now.wall;
    criteria = wall.criteria;
  }

  private StruckWall before() {
    if (before == null) {
      before = new StruckWall(wall, moment.earlier(), new BitSet());
    }
    return before;
  }

  /** Tells whether some particles are on their way to the back. */
  boolean advances(int[] particles) {
    double speed = now.speed(particles);
    double ringing = criteria.ringing() * wall.shot.diameter();
    return speed > criteria.moving() * wall.impactSpeed()
        || (speed * moment.window() > ringing
            && !(now.depth(particles) - before().depth(particles) <= ringing));
  }

  boolean keeps(int[] core, double share) {
    return now.speed(core) >= share * before().speed(core);
  }

  /**
   * A plug's speed jumps to the wall's, while a dish that is still being pushed has every speed
   * between.
   */
  boolean coasts(int[] core) {
    double speed = now.speed(core);
    long between =
        now.standing.stream()
            .mapToDouble(k -> now.speed(wall.members[k]) / speed)
            .filter(share -> share > 0.3 && share < 0.7)
            .count();
    return keeps(core, criteria.coasting()) && between < Math.max(core.length, wall.tipSize);
  }

  /** Tells whether the projectile still goes deeper, or skids along the front. */
  boolean isPressed(int[] core) {
    double[] velocity = new double[3];
    IntStream.of(core).forEach(i -> Loops.add(velocity, 1.0 / core.length, now.velocity(i)));
    return advances(core)
        || parts(core, particles(now.tip()))
        || (Vectors.norm(velocity) > criteria.moving() * wall.shot.speed()
            && velocity[2] > -criteria.creeping() * wall.impactSpeed());
  }

  /** A free bulge slows at a steady rate, so its end can be foreseen. */
  boolean bulges() {
    int[] tip = now.tip();
    int[] particles = particles(tip);
    if (!advances(particles)) {
      return false;
    }
    double speed = now.speed(particles);
    double slowing = (before().speed(particles) - speed) / moment.window();
    double height = IntStream.of(tip).mapToDouble(now::advance).average().orElse(0);
    return !(speed * speed < 2 * slowing * criteria.lastGrowth() * height);
  }

  /**
   * Tells whether anything at the back slides away from its neighbours: a scab or a plug before it
   * is free.
   */
  boolean tears(Set<Integer> gone) {
    IntStream members =
        IntStream.range(0, wall.members.length)
            .filter(k -> wall.isOfBack(k) || isNearBack(wall.members[k]))
            .map(k -> wall.members[k]);
    int[] tip = particles(now.tip());
    return fastest(members, gone).anyMatch(this::tears)
        || fastest(IntStream.of(wall.strikers).filter(this::isNearBack), gone)
            .anyMatch(i -> parts(new int[] {i}, tip));
  }

  /**
   * Tells whether a particle is now in the rear of the wall or its bulge, from where it may seep
   * out.
   */
  private boolean isNearBack(int particle) {
    double[] at = now.place(particle);
    return at[2] > wall.back - wall.spacing / 2
        && now.isWithin(at)
        && Math.abs(at[2] - now.faces.back(now.faces.column(at[0], at[1]))) < 2 * wall.link;
  }

  private IntStream fastest(IntStream particles, Set<Integer> gone) {
    return particles
        .filter(i -> !now.cloud.absent.get(i) && !gone.contains(i))
        .mapToObj(i -> Map.entry(i, now.speed(i)))
        .filter(each -> each.getValue() > criteria.creeping() * wall.impactSpeed())
        .sorted(Map.Entry.<Integer, Double>comparingByValue().reversed())
        .limit(WATCHED)
        .mapToInt(Map.Entry::getKey);
  }

  /**
   * Walks from a particle of the wall toward the front, for as long as the material moves with it.
   */
  private boolean tears(int start) {
    int particle = start;
    for (int layer = 0; layer < wall.members.length; layer++) {
      int[] own = {particle};
      double depth = wall.restDepth(particle);
      int inner = particle;
      for (int near : wall.lump.grain().nearest(wall.first.position(particle), 7)) {
        if (!now.cloud.absent.get(near) && parts(own, new int[] {near})) {
          return true;
        }
        inner =
            wall.restDepth(near) < Math.min(wall.restDepth(inner), depth - wall.spacing / 4)
                ? near
                : inner;
      }
      if (inner == particle || !(now.speed(inner) > criteria.creeping() * wall.impactSpeed())) {
        return false;
      }
      particle = inner;
    }
    return false;
  }

  /**
   * Tells whether some particles draw ahead of others, as they have done through the window.
   * Ringing strains a solid far less.
   */
  private boolean parts(int[] ahead, int[] behind) {
    double rate = now.speed(ahead) - Math.max(0, now.speed(behind));
    if (!(rate > criteria.creeping() * wall.impactSpeed())) {
      return false;
    }
    // Where nothing else rings, the smallest slip tells.
    double least = rate > criteria.noise() * noise() ? 0 : criteria.parting() * wall.spacing;
    return rate * criteria.window() * moment.elapsed() > least
        && now.depth(ahead)
                - before().depth(ahead)
                - Math.max(0, now.depth(behind) - before().depth(behind))
            > least;
  }

  /** Returns by how much the speeds of neighbours usually differ, as the wall rings. */
  private double noise() {
    if (Double.isNaN(noise)) {
      int[] standing = particles(now.standing.stream().toArray());
      noise =
          Quantile.of(
              IntStream.of(Vectors.spread(0, standing.length, WATCHED / 4))
                  .map(k -> standing[k])
                  .mapToDouble(
                      i ->
                          IntStream.of(wall.lump.grain().nearest(wall.first.position(i), 7))
                              .filter(near -> near != i && !now.cloud.absent.get(near))
                              .mapToDouble(near -> Math.abs(now.speed(i) - now.speed(near)))
                              .average()
                              .orElse(0)),
              0.25);
    }
    return noise;
  }

  private int[] particles(int[] members) {
    return IntStream.of(members).map(k -> wall.members[k]).toArray();
  }
}
