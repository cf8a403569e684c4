package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/** Finds the widest round opening in a wall, as seen along its normal or along the shot. */
final class Hole {
  /**
   * Where no particle is within this many spacings, light passes; stretched material has smaller
   * gaps.
   */
  private static final double OPEN = 1.5;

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
    double aslant = heading[2] > 0.97 ? 0 : diameter(struck, heading);
    // Seen aslant there are also gaps between the splinters that stand up from a gouge.
    return Math.max(straight, aslant > struck.wall.shot.diameter() / 2 ? aslant : 0);
  }

  private static double diameter(StruckWall struck, double[] sight) {
    Wall wall = struck.wall;
    double[] before = flattened(wall.rest, sight, wall.aim);
    double[] now = flattened(struck.places, sight, wall.aim);
    HeightMap was = wall.faces.emptied();
    HeightMap is = wall.faces.emptied();
    IntUnaryOperator column = k -> is.column(now[3 * k], now[3 * k + 1]);
    IntStream.range(0, wall.members.length)
        .forEach(k -> was.add(was.column(before[3 * k], before[3 * k + 1]), 0));
    struck.standing.stream().forEach(k -> is.add(column.applyAsInt(k), 0));
    // The hole of a quarter model is at its corner. Seen aslant, the aim may be near the rim of any
    // wall.
    List<double[]> gaps =
        IntStream.range(0, is.columns())
            .filter(
                c ->
                    is.isEmpty(c)
                        && !was.isEmpty(c)
                        && (is.encloses(c)
                            || (sight[2] == 1 && wall.isAtAim(is.middle(c)[0], is.middle(c)[1]))))
            .mapToObj(is::middle)
            .toList();
    if (gaps.isEmpty()) {
      return 0;
    }
    KdTree edges =
        KdTree.of(
            now,
            struck.standing.stream().filter(k -> is.bordersEmpty(column.applyAsInt(k))).toArray());
    ToDoubleFunction<double[]> room =
        at -> Arrays.stream(edges.nearest(at, 0, 1).distances()).findFirst().orElse(0);
    double[] widest = gaps.get(Least.index(gaps.size(), g -> -room.applyAsDouble(gaps.get(g))));
    // A lattice of unequal steps has gaps from the start.
    double open = OPEN * wall.linking.link() / 2;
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
    return radius > open ? 2 * radius - wall.spacing : 0;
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
