package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/** Finds the widest round opening in a wall, as seen along its normal or along the shot. */
final class Hole {

  /** Steps in a spacing, of the search for the opening's centre. */
  private static final int STEPS = 4;

  private Hole() {}

  /** Returns the diameter: 0 if the wall is closed, and NaN if nothing of it stands. */
  static double diameter(StruckWall struck) {
    if (struck.standing.isEmpty()) {
      return Double.NaN;
    }
    double[] heading = Matrices.multiply(struck.wall.axes, struck.wall.shot.direction());

    double straight = diameter(struck, new double[] {0, 0, 1});
    double aslant = heading[2] > 0.97 || !struck.wall.facing.hit() ? 0 : diameter(struck, heading);
    // Seen aslant there are also gaps between the splinters that stand up from a gouge.
    return Math.max(straight, aslant > struck.wall.shot.diameter() / 2 ? aslant : 0);
  }

  private static double diameter(StruckWall struck, double[] sight) {
    Wall wall = struck.wall;
    double[] before = flattened(wall.rest, sight, wall.aim);
    double[] now = flattened(struck.places, sight, wall.aim);
    HeightMap was = wall.cover(wall.faces.emptied(), before, k -> true, wall.first);
    HeightMap is = wall.cover(wall.faces.emptied(), now, struck.standing::get, struck.cloud);
    IntUnaryOperator column = k -> is.column(now[3 * k], now[3 * k + 1]);
    // The hole of a quarter model is at its corner. Seen aslant, the aim may be near the rim of any
    // wall.
    List<double[]> gaps =
        IntStream.range(0, is.columns())
            .filter(
                c ->
                    is.isEmpty(c)
                        && !was.isEmpty(c)
                        && (is.encloses(c)
                            || (sight[2] == 1
                                && wall.isUnderPath(is.middle(c)[0], is.middle(c)[1]))))
            .mapToObj(is::middle)
            .toList();
    if (!gaps.isEmpty() && Arrays.stream(wall.fabric.radii).anyMatch(radius -> radius > 0)) {
      // Coarse particles have wide gaps from the start, so only one that has grown counts.
      KdTree first = KdTree.of(before, IntStream.range(0, wall.members.length).toArray());
      KdTree last = KdTree.of(now, struck.standing.stream().toArray());
      gaps =
          gaps.stream()
              .filter(
                  at ->
                      last.nearest(at, 0, 1).distances()[0] - first.nearest(at, 0, 1).distances()[0]
                          > wall.across / 2)
              .toList();
    }
    if (gaps.isEmpty()) {
      return 0;
    }
    KdTree edges =
        KdTree.of(
            now,
            struck.standing.stream()
                .filter(k -> wall.fabric.radii[k] > 0 || is.bordersEmpty(column.applyAsInt(k)))
                .toArray());
    ToDoubleFunction<double[]> room =
        at -> {
          KdTree.Neighbours near = edges.nearest(at, 0, 1);
          return near.points().length == 0
              ? 0
              : near.distances()[0] - 1.5 * wall.fabric.radii[near.points()[0]];
        };
    double[] widest = Collections.max(gaps, Comparator.comparingDouble(room));

    double radius = 0;
    for (int i = -STEPS / 2; i <= STEPS / 2; i++) {
      for (int j = -STEPS / 2; j <= STEPS / 2; j++) {
        radius =
            Math.max(
                radius,
                room.applyAsDouble(
                    Vectors.plus(widest, wall.spacing / STEPS, new double[] {i, j, 0})));
      }
    }
    // Nodes lie on the surface, and their elements have covered all that is closed.
    return wall.lump.grain().isNode(wall.facing.nearest())
        ? (radius > wall.across / 2 ? 2 * radius : 0)
        : radius > wall.criteria.open() * wall.across ? 2 * radius - wall.spacing : 0;
  }

  /**
   * Turns points about the aim so that a line of sight becomes the normal, and gives them depth 0.
   */
  private static double[] flattened(double[] points, double[] sight, double[] aim) {
    double[] flat = new double[points.length];
    for (int at = 0; at < flat.length; at += 3) {
      double across = (points[at] - aim[0]) * sight[0] + (points[at + 1] - aim[1]) * sight[1];
      double slide = across / (1 + sight[2]) + points[at + 2] - aim[2];
      flat[at] = points[at] - slide * sight[0];
      flat[at + 1] = points[at + 1] - slide * sight[1];
    }
    return flat;
  }
}
