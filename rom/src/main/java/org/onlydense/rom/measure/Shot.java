package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Vectors;

/**
 * The projectile of a run, as its first frame shows it: the body that has most energy relative to
 * the broadest.
 *
 * @param reach from its centre to its farthest point
 * @param direction a unit vector
 * @param speed relative to the broadest body
 * @param diameter across the direction
 * @param projectiles the numbers of the bodies that fly at the others
 */
record Shot(
    int[] particles,
    double[] centre,
    double reach,
    double[] direction,
    double speed,
    double diameter,
    double energy,
    Set<Integer> projectiles) {
  /** Returns the shot, unless all bodies start with one velocity. */
  static Optional<Shot> of(Cloud first, Map<Integer, int[]> bodies, double spacing) {
    List<int[]> groups = List.copyOf(bodies.values());
    List<Totals> all = groups.stream().map(members -> Totals.of(first, members)).toList();
    List<Integer> numbers = List.copyOf(bodies.keySet());
    Totals broadest = all.get(Least.index(all.size(), b -> -breadth(first, groups.get(b))));
    List<double[]> velocities =
        all.stream().map(own -> Vectors.plus(own.velocity(), -1, broadest.velocity())).toList();

    double[] energies = new double[all.size()];
    Arrays.setAll(
        energies, b -> 0.5 * all.get(b).mass * Vectors.dot(velocities.get(b), velocities.get(b)));
    int main = Least.index(energies.length, b -> -energies[b]);
    double speed = Vectors.norm(velocities.get(main));
    double fastest =
        all.stream()
            .filter(own -> own.mass > 0)
            .mapToDouble(own -> Math.sqrt(2 * own.kineticEnergy / own.mass))
            .max()
            .orElse(0);
    // Bodies that flow or ring have a small mean velocity by chance.
    if (!(speed > 0.1 * fastest)) {
      return Optional.empty();
    }
    // A body that the solver holds at rest may be a target, even of a broader one.
    Set<Integer> projectiles =
        IntStream.range(0, all.size())
            .filter(
                b ->
                    Math.min(Vectors.norm(velocities.get(b)), Vectors.norm(all.get(b).velocity()))
                        > speed / 2)
            .mapToObj(numbers::get)
            .collect(Collectors.toSet());
    int[] members = groups.get(main);
    double[] centre = Principal.centre(first.positions, members);
    double[] direction = Vectors.times(1 / speed, velocities.get(main));
    double radius = 0;
    double reach = 0;
    for (int i : members) {
      double[] arm = Vectors.plus(first.position(i), -1, centre);
      reach = Math.max(reach, Vectors.norm(arm));
      radius =
          Math.max(
              radius, Vectors.norm(Vectors.plus(arm, -Vectors.dot(arm, direction), direction)));
    }
    return Optional.of(
        new Shot(
            members,
            centre,
            reach + spacing / 2,
            direction,
            speed,
            2 * radius + spacing,
            energies[main],
            projectiles));
  }

  /** A rod is long but not broad, so the second axis counts; in 2-D that is the thickness. */
  private static double breadth(Cloud cloud, int[] members) {
    double[] variances = Principal.of(cloud.positions, members).variances();
    return variances[2] > 1e-9 * variances[0] ? variances[1] : variances[0];
  }
}
