package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * A body as a shot meets it, in the first frame. Its coordinates are u and v across it, and the
 * depth from front to back.
 */
final class Wall {
  /** An axis at less than this cosine to the shot cannot be the normal: the shot runs along it. */
  private static final double GRAZING = 0.1;

  /** Axes whose variances are within this factor are alike, as those across a pipe. */
  private static final double ALIKE = 2.25;

  /** Rows u, v and the normal. */
  final double[][] axes;

  /**
   * The particles of the layer that the shot meets first, which leaves out the far side of a pipe.
   */
  final int[] members;

  /** Where the members start, in the wall's coordinates. */
  final double[] rest;

  final HeightMap faces;

  /** Where the line of the shot meets the front. */
  final double[] aim;

  /** The depth of the back there. */
  final double back;

  /** Whether the line meets it at all. */
  private final boolean hit;

  final Shot shot;
  final double spacing;

  /** Particles this close still hold together. */
  final Linking linking;

  /** The other bodies' particles that start in front. */
  final int[] strikers;

  /** How many members the shot's nose covers. */
  final int tipSize;

  Wall(Cloud first, int[] own, int[] others, Shot shot, double spacing) {
    this.shot = shot;
    this.spacing = spacing;
    double[] normal = normal(first.positions, own, shot);
    // The columns follow the coordinate axes where they can, since lattices do.
    axes = Principal.across(normal, Least.index(3, a -> Math.abs(normal[a])));
    double[] all = local(first.positions, own);
    faces = HeightMap.around(all, spacing);
    linking = linking(all, spacing);
    int[] layer = firstLayer(all);
    members = IntStream.of(layer).map(k -> own[k]).toArray();
    rest = Vectors.selectPoints(all, layer);
    aim = aim();
    int column = faces.column(aim[0], aim[1]);
    hit = Double.isFinite(faces.front(column));
    back = Math.max(aim[2], faces.back(column));
    strikers =
        IntStream.of(others)
            .filter(
                i -> {
                  double[] at = Matrices.multiply(axes, first.position(i));
                  double front = faces.front(faces.column(at[0], at[1]));
                  return at[2] < (Double.isFinite(front) ? front : aim[2]);
                })
            .toArray();
    tipSize =
        (int)
            Math.max(
                3,
                IntStream.range(0, members.length)
                        .filter(
                            k ->
                                isAtAim(rest[3 * k], rest[3 * k + 1])
                                    && rest[3 * k + 2] < aim[2] + spacing / 2)
                        .count()
                    / 2);
  }

  /** Returns the part of the shot's direction that lies along the body's thin axes. */
  private static double[] normal(double[] positions, int[] own, Shot shot) {
    Principal principal = Principal.of(positions, own);
    double[] cosines = Matrices.multiply(principal.axes(), shot.direction());
    int thinnest =
        IntStream.range(0, 3).filter(a -> Math.abs(cosines[a]) > GRAZING).max().orElseThrow();
    double[] variances = principal.variances();
    Arrays.setAll(cosines, a -> variances[a] <= ALIKE * variances[thinnest] ? cosines[a] : 0);
    double[] part = Vectors.combine(cosines, principal.axes());
    double[] normal = Vectors.times(1 / Vectors.norm(part), part);
    // A deep block that is struck on its end is thin in the wrong direction.
    double start = Vectors.dot(shot.centre(), normal);
    boolean inFront =
        IntStream.of(own)
            .allMatch(
                i -> start < Vectors.dot(Arrays.copyOfRange(positions, 3 * i, 3 * i + 3), normal));
    return inFront ? normal : shot.direction();
  }

  /** Two spacings, or as many more as it takes for a lattice of unequal steps to be one piece. */
  private static Linking linking(double[] points, double spacing) {
    for (double link = 2 * spacing; ; link *= 1.5) {
      var linking = new Linking(link, 1, new double[3][3]);
      int groups =
          Arrays.stream(FriendsOfFriends.groups(points, new BitSet(), linking)).max().orElseThrow()
              + 1;
      if (groups <= 2 || link > 8 * spacing) {
        return linking;
      }
    }
  }

  /** Fills the faces from the front, and stops in each column at the first gap. */
  private int[] firstLayer(double[] all) {
    long[] order = new long[all.length / 3];
    double least = Body.of(all).bounds()[2];
    // Floats that are not negative sort as their bits do.
    Arrays.setAll(
        order,
        k -> (long) Float.floatToIntBits((float) (all[3 * k + 2] - least)) << Integer.SIZE | k);
    Arrays.sort(order);
    var layer = new BitSet();
    for (long entry : order) {
      int k = (int) entry;
      int column = faces.column(all[3 * k], all[3 * k + 1]);
      // A column may have a short gap that its neighbours bridge, but not the bore of a pipe.
      if (faces.isEmpty(column)
          || all[3 * k + 2]
              <= Math.min(
                  faces.back(column) + 2 * linking.link(),
                  faces.ownBack(column) + 6 * linking.link())) {
        faces.add(column, all[3 * k + 2]);
        layer.set(k);
      }
    }
    return layer.stream().toArray();
  }

  private double[] aim() {
    double[] from = Matrices.multiply(axes, shot.centre());
    double[] heading = Matrices.multiply(axes, shot.direction());
    IntFunction<double[]> level =
        k -> Vectors.plus(from, (rest[3 * k + 2] - from[2]) / heading[2], heading);
    // The foremost member within a spacing of the line or, failing that, the nearest to it.
    double depth = Body.of(rest).bounds()[5] - from[2];
    int met =
        Least.index(
            members.length,
            k -> {
              double[] at = level.apply(k);
              double miss = Math.hypot(at[0] - rest[3 * k], at[1] - rest[3 * k + 1]) * heading[2];
              return miss <= spacing ? at[2] - from[2] : depth + miss;
            });
    return level.apply(met);
  }

  /** Tells whether the projectile starts in front, so that the run shows the whole impact. */
  boolean isAhead() {
    return Vectors.dot(shot.centre(), axes[2]) < aim[2];
  }

  /** Tells whether a place is under the projectile as it strikes. */
  boolean isAtAim(double u, double v) {
    return hit && Math.hypot(u - aim[0], v - aim[1]) <= shot.diameter() / 2 + spacing / 2;
  }

  /** Returns the speed at which the shot approaches. */
  double normalSpeed() {
    return shot.speed() * Vectors.dot(shot.direction(), axes[2]);
  }

  double offAim(int member) {
    return Math.hypot(rest[3 * member] - aim[0], rest[3 * member + 1] - aim[1]);
  }

  /** Returns some particles' vectors in the wall's coordinates. */
  double[] local(double[] vectors, int[] particles) {
    double[] local = new double[3 * particles.length];
    Arrays.setAll(
        local,
        c -> {
          int at = 3 * particles[c / 3];
          double[] axis = axes[c % 3];
          return axis[0] * vectors[at] + axis[1] * vectors[at + 1] + axis[2] * vectors[at + 2];
        });
    return local;
  }
}
