package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * A piece of a body as one shot meets it, in the first frame. Its coordinates are u and v across
 * it, and the depth from front to back.
 */
final class Wall {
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

  /** The least and the greatest depth of all. */
  final double[] depths;

  final Cloud first;
  final Lump lump;
  final Shot shot;
  final Facing facing;
  final Criteria criteria;
  final Fabric fabric;

  /**
   * That of the particles at the aim, the longest of their steps across the wall, and how close
   * they must be to hold together.
   */
  final double spacing;

  final double across;
  final double link;

  /** The other particles that start in front, but for projectiles that are judged on their own. */
  final int[] strikers;

  /** How many members the shot's nose covers. */
  final int tipSize;

  private final double[] start;
  private final double[] heading;
  private final double[] offAim;

  Wall(Cloud first, Lump lump, Shot shot, BitSet apart, Criteria criteria) {
    this.first = first;
    this.lump = lump;
    this.shot = shot;
    this.criteria = criteria;
    facing = Facing.of(first, lump, shot);
    axes = facing.axes(lump.grain().steps(facing.nearest()));
    start = Matrices.multiply(axes, shot.centre());
    heading = Matrices.multiply(axes, shot.direction());
    aim = Matrices.multiply(axes, facing.aim());
    List<List<double[]>> probes = lump.grain().around(first.position(facing.nearest()));
    spacing = Math.max(1e-3 * lump.spacing(), Grain.median(probes, Grain::spacing));
    link = Math.max(spacing, Grain.median(probes, steps -> Grain.link(steps, criteria)));
    across =
        Math.max(
            spacing,
            Grain.median(
                probes,
                steps ->
                    steps.stream()
                        .mapToDouble(
                            step ->
                                Math.hypot(Vectors.dot(step, axes[0]), Vectors.dot(step, axes[1])))
                        .max()
                        .orElse(0)));
    double[] all = local(first.positions, lump.members());
    faces = HeightMap.around(all, across);
    int[] layer = firstLayer(all);
    members = IntStream.of(layer).map(k -> lump.members()[k]).toArray();
    rest = Vectors.selectPoints(all, layer);
    offAim =
        IntStream.range(0, members.length)
            .mapToDouble(k -> Math.hypot(rest[3 * k] - aim[0], rest[3 * k + 1] - aim[1]))
            .toArray();
    double[] box = Body.of(rest).bounds();
    depths = new double[] {box[2], box[5]};
    fabric = new Fabric(first, members, lump.grain(), link, criteria);
    cover(faces, rest, k -> true, first);
    back = Math.max(aim[2], faces.back(faces.column(aim[0], aim[1])));
    BitSet others = (BitSet) apart.clone();
    IntStream.of(shot.particles()).forEach(others::clear);
    IntStream.of(lump.members()).forEach(others::set);
    others.or(first.absent);
    others.flip(0, first.size());
    strikers =
        others.stream()
            .filter(
                i ->
                    Arrays.binarySearch(shot.particles(), i) >= 0
                        || isInFront(Matrices.multiply(axes, first.position(i))))
            .toArray();
    tipSize =
        (int)
            Math.max(
                3,
                IntStream.range(0, members.length)
                        .filter(
                            k ->
                                rest[3 * k + 2] < aim[2] + spacing / 2
                                    && isAtAim(rest[3 * k], rest[3 * k + 1]))
                        .count()
                    / 2);
  }

  private boolean isInFront(double[] at) {
    double front = faces.front(faces.column(at[0], at[1]));
    return at[2] < (Double.isFinite(front) ? front : aim[2]);
  }

  /** Fills a map from the front, and stops in each column at the first gap. */
  private int[] firstLayer(double[] all) {
    HeightMap filled = faces.emptied();
    long[] order = new long[all.length / 3];
    double least = Body.of(all).bounds()[2];
    // Floats that are not negative sort as their bits do.
    Arrays.setAll(
        order,
        k -> (long) Float.floatToIntBits((float) (all[3 * k + 2] - least)) << Integer.SIZE | k);
    Arrays.sort(order);
    double from = Math.min(start[2], aim[2] - link);
    var layer = new BitSet();
    for (long entry : order) {
      int k = (int) entry;
      int column = filled.column(all[3 * k], all[3 * k + 1]);
      // A column may have a short gap that its neighbours bridge, but not the bore of a pipe.
      if (all[3 * k + 2] > from
          && (filled.isEmpty(column)
              || all[3 * k + 2]
                  <= Math.min(filled.back(column) + 2 * link, filled.ownBack(column) + 6 * link))) {
        filled.add(column, all[3 * k + 2]);
        layer.set(k);
      }
    }
    return layer.stream().toArray();
  }

  /** Adds some members to a map, with the room that their elements or their coarse spacing take. */
  HeightMap cover(HeightMap map, double[] places, IntPredicate included, Cloud cloud) {
    for (int k = 0; k < members.length; k++) {
      double radius = fabric.radii[k];
      if (included.test(k)) {
        map.fill(
            places[3 * k] - radius,
            places[3 * k + 1] - radius,
            places[3 * k] + radius,
            places[3 * k + 1] + radius,
            places[3 * k + 2]);
      }
    }
    Elements elements = fabric.elements(cloud);
    for (int e = 0; e < elements.size(); e++) {
      int[] corners = elements.corners(e);
      if (IntStream.of(corners).allMatch(included)) {
        double[] box = Body.of(Vectors.selectPoints(places, corners)).bounds();
        map.fill(box[0], box[1], box[3], box[4], box[2]);
        map.fill(box[0], box[1], box[3], box[4], box[5]);
      }
    }
    return map;
  }

  /** Tells whether the wall had material at a place, or in the columns round it. */
  boolean covers(double[] place) {
    return Double.isFinite(faces.front(faces.column(place[0], place[1])));
  }

  /** Tells whether a place is under the projectile as it strikes. */
  boolean isAtAim(double u, double v) {
    return facing.hit() && Math.hypot(u - aim[0], v - aim[1]) <= shot.diameter() / 2 + spacing / 2;
  }

  /** Tells whether a place is on the projectile's straight path through the wall. */
  boolean isOnPath(double[] place) {
    double[] arm = Vectors.plus(place, -1, start);
    return facing.hit()
        && Vectors.norm(Vectors.plus(arm, -Vectors.dot(arm, heading), heading))
            <= shot.diameter() / 2 + spacing / 2;
  }

  /** Tells whether that path crosses the wall at a place, at any depth. */
  boolean isUnderPath(double u, double v) {
    return isAtAim(u, v)
        || IntStream.rangeClosed(1, 4)
            .anyMatch(step -> isOnPath(new double[] {u, v, aim[2] + (back - aim[2]) * step / 4}));
  }

  /** Returns the cosine between the shot and the normal. */
  double cosine() {
    return heading[2];
  }

  /**
   * Returns the speed at which the shot approaches. What a grazing one throws up is faster than
   * that.
   */
  double impactSpeed() {
    return shot.speed() * Math.max(0.25, cosine());
  }

  double offAim(int member) {
    return offAim[member];
  }

  /** Tells whether another wall stands behind this one. */
  boolean shields(Wall other) {
    return !other.lump.equals(lump) && Vectors.dot(other.facing.aim(), axes[2]) > back;
  }

  /** Returns where a particle is, if the wall has only kept its first velocity for a time. */
  double[] undisturbed(double[] position, double elapsed) {
    return Matrices.multiply(axes, Vectors.plus(position, -elapsed, lump.velocity()));
  }

  /** Returns some particles' vectors in the wall's coordinates. */
  double[] local(double[] vectors, int[] particles) {
    double[] local = new double[3 * particles.length];
    for (int k = 0; k < particles.length; k++) {
      int at = 3 * particles[k];
      for (int a = 0; a < 3; a++) {
        double[] axis = axes[a];
        local[3 * k + a] =
            axis[0] * vectors[at] + axis[1] * vectors[at + 1] + axis[2] * vectors[at + 2];
      }
    }
    return local;
  }

  double restDepth(int particle) {
    return Vectors.dot(first.position(particle), axes[2]);
  }

  /**
   * Tells whether a member is of the rearmost layer, and not of the rim, which debris that goes
   * round may chip.
   */
  boolean isOfBack(int member) {
    double u = rest[3 * member];
    double v = rest[3 * member + 1];
    int column = faces.column(u, v);
    return column >= 0
        && rest[3 * member + 2] > faces.ownBack(column) - spacing / 2
        && (faces.encloses(column) || isAtAim(u, v));
  }

  /** Tells whether the projectile is in the wall already, or in its hole. */
  boolean startsStruck() {
    return IntStream.of(shot.particles())
        .filter(i -> restDepth(i) > aim[2] + spacing)
        .mapToObj(first::position)
        .anyMatch(
            place ->
                Vectors.distance(place, first.position(lump.grain().nearest(place, 1)[0]))
                    < 2 * link);
  }
}
