package org.onlydense.rom.forecast.walls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.forecast.bodies.Kinematics;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Cloud;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;

/**
 * When each body that never moved was first touched. Being near is not enough, since a shot is near
 * its target just before it goes through. A particle must have stayed or slid beside the body, have
 * been stopped at it, or have bounced off it. Distances are in the body's spacings.
 */
public final class Touches {
  /** Solvers keep particles up to this far from a wall. */
  private static final double NEAR = 2;

  /** Particles this close are neighbours in a lattice. */
  static final double BESIDE = 1.25;

  /**
   * A particle that has moved less may be the body's own material, which a wave has just reached.
   */
  private static final double MOVED = 0.5;

  /** A shorter step between two frames shows nothing. */
  private static final double STIRRED = 0.01;

  /** A particle passes beside a body if it closes in by under this share of its step. */
  private static final double CLOSING = 0.25;

  private static final int CELL = 4;
  private static final int MOST_BODIES = 64;
  private static final int LEAST_PARTICLES = 3;

  /** A connected piece of one part's resting particles. */
  private static final class Resting {
    final int[] members;
    final KdTree tree;
    final double spacing;

    /**
     * The centre of its members in each cell of a grid, which answers for far points at less cost.
     */
    final KdTree coarse;

    final int part;
    final double[] box;
    double touched = Double.POSITIVE_INFINITY;

    /** Whether it is only the resting end of material that moves. */
    boolean attached;

    Resting(Body body, int[] members) {
      this.members = members;
      Body own = body.select(members);
      tree = own.tree(-1);
      spacing = own.spacing();
      box = own.bounds();
      var all = new BitSet();
      all.set(0, own.size());
      FlowParcels cells = FlowParcels.of(own.positions(), all, CELL * spacing);
      coarse = KdTree.of(cells.x(), IntStream.range(0, cells.count()).toArray());
      part = body.label(members[0]);
    }

    /** Returns the distance to a point, or a lower bound if that is beyond a reach. */
    double distance(double[] x, double reach) {
      double square = 0;
      for (int c = 0; c < 3; c++) {
        square += Math.pow(Math.max(0, Math.max(box[c] - x[c], x[c] - box[3 + c])), 2);
      }
      double least = Math.sqrt(square);
      if (least <= reach) {
        least = coarse.nearest(x, 0, 1).distances()[0] - Math.sqrt(3) * CELL * spacing;
      }
      return (least > reach ? least : tree.nearest(x, 0, 1).distances()[0]) / spacing;
    }

    /** Returns the share of a move after which a point is near, or infinity. */
    double reached(double[] from, double[] move) {
      double length = Vectors.norm(move) / spacing;
      for (double share = 0; share <= 1; ) {
        double gap = distance(Vectors.plus(from, share, move), NEAR * spacing) - NEAR;
        if (gap <= 0) {
          return share;
        }
        share += Math.max(gap, MOVED) / length;
      }
      return Double.POSITIVE_INFINITY;
    }
  }

  private final List<Resting> bodies = new ArrayList<>();

  /**
   * Finds the bodies and their first touches.
   *
   * @param still the particles that never moved
   * @param probes some of those that did, at their reference positions
   * @param steps each gives the probes in two successive frames, in the order of time
   */
  public Touches(Body body, BitSet still, Body probes, Stream<List<Kinematics>> steps) {
    pieces(body, still).forEach(members -> bodies.add(new Resting(body, members)));
    for (Resting resting : bodies) {
      resting.attached =
          IntStream.range(0, probes.size())
              .anyMatch(
                  p ->
                      probes.label(p) == resting.part
                          && resting.distance(point(probes.positions(), p), NEAR * resting.spacing)
                              <= BESIDE);
    }
    for (Iterator<List<Kinematics>> later = steps.iterator();
        bodies.stream().anyMatch(b -> Double.isInfinite(b.touched)) && later.hasNext(); ) {
      List<Kinematics> step = later.next();
      for (Resting resting : bodies) {
        if (Double.isInfinite(resting.touched)
            && IntStream.range(0, probes.size())
                .anyMatch(p -> touches(resting, probes, p, step.get(0), step.get(1)))) {
          resting.touched = step.get(1).time();
        }
      }
    }
  }

  private static List<int[]> pieces(Body body, BitSet still) {
    int[] all = still.stream().toArray();
    if (all.length < LEAST_PARTICLES) {
      return List.of();
    }
    Body resting = body.select(all);
    int[] numbers =
        Fragments.of(
                Cloud.of(resting.positions(), null, new BitSet()),
                new Linking(Linking.defaultLink(resting), LEAST_PARTICLES, new double[3][3]))
            .numbers();
    Map<Long, IntStream.Builder> pieces = new TreeMap<>();
    for (int j = 0; j < all.length; j++) {
      if (numbers[j] > 0) {
        pieces
            .computeIfAbsent(
                (long) numbers[j] * body.parts() + resting.label(j), key -> IntStream.builder())
            .add(all[j]);
      }
    }
    return pieces.values().stream()
        .map(piece -> piece.build().toArray())
        .filter(piece -> piece.length >= LEAST_PARTICLES)
        .sorted(Comparator.comparingInt(piece -> -piece.length))
        .limit(MOST_BODIES)
        .toList();
  }

  private static boolean touches(
      Resting resting, Body probes, int p, Kinematics before, Kinematics after) {
    if (before.absent().get(p) || after.absent().get(p)) {
      return false;
    }
    double[] start = point(probes.positions(), p);
    double[] from = Vectors.plus(start, 1, point(before.displacement(), p));
    double[] to = Vectors.plus(start, 1, point(after.displacement(), p));
    double step = Vectors.distance(from, to) / resting.spacing;
    boolean moved = Vectors.distance(start, to) >= MOVED * resting.spacing;
    if (!moved && (probes.label(p) == resting.part || step < STIRRED)) {
      return false;
    }
    double time = after.time() - before.time();
    double[] onward = Vectors.times(time, point(before.velocity(), p));
    double reach = NEAR * resting.spacing;
    double first = resting.distance(from, reach);
    if (first > NEAR + Vectors.norm(onward) / resting.spacing) {
      return false;
    }
    double second = resting.distance(to, reach);
    double near = moved ? NEAR : BESIDE;
    double[] back = Vectors.times(-time, point(after.velocity(), p));
    double turn = Vectors.norm(Vectors.plus(onward, 1, back));
    if (Math.max(first, second) <= near && step >= STIRRED && first - second <= CLOSING * step) {
      // What flies past at a steady velocity has felt nothing, unless it rubs.
      return second <= BESIDE || turn > STIRRED * Vectors.norm(onward);
    }
    return moved
        && turn > Vectors.norm(onward) / 2
        && resting.reached(from, onward) + resting.reached(to, back) <= 1;
  }

  static double[] point(double[] values, int p) {
    return Arrays.copyOfRange(values, 3 * p, 3 * p + 3);
  }

  static double[] point(float[] values, int p) {
    return new double[] {values[3 * p], values[3 * p + 1], values[3 * p + 2]};
  }

  /** Returns the bodies as they were known at a time. */
  public Surroundings at(double time) {
    var known = new Surroundings(new BitSet(), new BitSet());
    for (Resting resting : bodies) {
      if (resting.touched <= time || !resting.attached) {
        IntStream.of(resting.members)
            .forEach((resting.touched <= time ? known.walls() : known.untouched())::set);
      }
    }
    return known;
  }
}
