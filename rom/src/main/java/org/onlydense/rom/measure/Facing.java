package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * How a wall faces a shot in the first frame.
 *
 * @param normal from its front to its back
 * @param aim where the line of the shot meets the front or, if it does not, the nearest particle
 * @param nearest that particle
 * @param surrounds whether the wall reaches round the projectile, as a ring does from the inside
 */
record Facing(double[] normal, double[] aim, int nearest, boolean hit, boolean surrounds) {
  /** Axes whose variances are within this factor are alike, as those across a pipe. */
  private static final double ALIKE = 2.25;

  static Facing of(Cloud first, Lump wall, Shot shot) {
    double[] xyz = first.positions;
    int[] own = wall.members();
    double far =
        IntStream.of(own).mapToDouble(i -> Math.abs(shot.ahead(xyz, i))).max().orElseThrow();
    // The foremost particle within a spacing of the line or, failing that, the nearest to it.
    int nearest =
        own[
            Least.index(
                own.length,
                k -> {
                  double ahead = shot.ahead(xyz, own[k]);
                  double aside = shot.aside(xyz, own[k]);
                  return ahead <= 0
                      ? far + aside - ahead + 4 * far
                      : aside <= wall.spacing() ? ahead : far + aside + 1e-3 * ahead;
                })];
    double step = wall.grain().steps(nearest).stream().mapToDouble(Vectors::norm).max().orElse(0);
    boolean hit =
        shot.ahead(xyz, nearest) > 0 && shot.aside(xyz, nearest) <= Math.max(step, wall.spacing());
    double[] toward = hit ? shot.direction() : unit(Vectors.plus(wall.centre(), -1, shot.centre()));
    double[] thin =
        thin(
            Principal.of(xyz, own),
            toward,
            Vectors.plus(wall.centre(), -1, shot.centre()),
            wall.spacing());
    // A deep block that is struck on its end is thin in the wrong direction.
    double[] normal =
        isBeyond(xyz, own, shot, thin)
            ? thin
            : hit || !Double.isFinite(toward[0]) ? shot.direction() : toward;
    double[] place = first.position(nearest);
    double way =
        Vectors.dot(Vectors.plus(place, -1, shot.centre()), normal)
            / Vectors.dot(shot.direction(), normal);
    return new Facing(
        normal,
        hit && way > 0 && way < 2 * far
            ? Vectors.plus(shot.centre(), way, shot.direction())
            : place,
        nearest,
        hit,
        !isBeyond(xyz, own, shot, normal));
  }

  /** Returns the part of a direction that lies along a body's thin axes. */
  private static double[] thin(Principal body, double[] toward, double[] offset, double spacing) {
    double[] variances = body.variances();
    // A plane run has no extent along one axis, and neither has its shot.
    int thinnest =
        variances[2] < 1e-4 * spacing * spacing
                && Math.abs(Vectors.dot(offset, body.axes()[2])) < 0.01 * spacing
            ? 1
            : 2;
    double[] cosines = Matrices.multiply(body.axes(), toward);
    Arrays.setAll(
        cosines,
        a ->
            a <= thinnest && (a == thinnest || variances[a] <= ALIKE * variances[thinnest])
                ? cosines[a]
                : 0);
    return unit(Vectors.combine(cosines, body.axes()));
  }

  private static double[] unit(double[] vector) {
    return Vectors.times(1 / Vectors.norm(vector), vector);
  }

  private static boolean isBeyond(double[] xyz, int[] own, Shot shot, double[] normal) {
    double start = Vectors.dot(shot.centre(), normal);
    return IntStream.of(own)
        .allMatch(
            i ->
                start
                    < xyz[3 * i] * normal[0]
                        + xyz[3 * i + 1] * normal[1]
                        + xyz[3 * i + 2] * normal[2]);
  }

  /**
   * Returns rows u, v and the normal. The columns of a map then follow the wall's own lattice,
   * however the run is turned.
   */
  double[][] axes(List<double[]> steps) {
    return steps.stream()
        .filter(step -> Math.abs(Vectors.dot(step, normal)) < 0.7 * Vectors.norm(step))
        .findFirst()
        .map(step -> Principal.across(normal, step))
        .orElseGet(
            () ->
                Principal.across(
                    normal, Matrices.identity(3)[Least.index(3, a -> Math.abs(normal[a]))]));
  }
}
