package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/**
 * Particles that start together and with one velocity: a piece of a body, or several that touch.
 *
 * @param body the number of its body, or of the first piece's
 * @param members ascending
 * @param unrest the root mean square of the members' speeds relative to {@code velocity}
 * @param spacing 0 for a lone particle
 */
record Lump(
    int body,
    Grain grain,
    int[] members,
    double[] centre,
    double[] velocity,
    double unrest,
    double spacing) {
  static Lump of(Cloud first, int body, Grain grain, int[] members, double spacing) {
    double[] velocity = first.meanVelocity(members);
    double unrest =
        IntStream.of(members)
            .mapToDouble(i -> Vectors.squaredDistance(first.velocity(i), velocity))
            .average()
            .orElse(0);
    return new Lump(
        body,
        grain,
        members,
        Principal.centre(first.positions, members),
        velocity,
        Math.sqrt(unrest),
        spacing);
  }

  double speedAgainst(Lump other) {
    return Math.sqrt(Vectors.squaredDistance(velocity, other.velocity));
  }

  /**
   * Tells whether it flies past another. Bodies that flow or ring differ in their mean velocity by
   * chance.
   */
  boolean outruns(Lump other) {
    double rounding = 1e-5 * (Vectors.norm(velocity) + Vectors.norm(other.velocity));
    return speedAgainst(other) > 0.5 * (unrest + other.unrest) + rounding;
  }

  boolean touches(Lump other, Cloud first) {
    if (members.length > other.members.length) {
      return other.touches(this, first);
    }
    double reach = 2 * Math.max(spacing, other.spacing);
    return IntStream.of(Vectors.spread(0, members.length, 1000))
        .mapToObj(k -> first.position(members[k]))
        .anyMatch(
            place -> {
              int near = other.grain.nearest(place, 1)[0];
              return Arrays.binarySearch(other.members, near) >= 0
                  && Vectors.squaredDistance(place, first.position(near)) <= reach * reach;
            });
  }
}
