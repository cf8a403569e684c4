package org.onlydense.rom.forecast.walls;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Linking;

/**
 * The surface of some particles that nothing passes. Near a point it is a plane through the nearest
 * of them, which faces away from the others round it.
 */
public final class Walls {
  /**
   * In spacings: the height that a particle keeps above the surface, and the least that one which
   * starts lower may keep.
   */
  private static final double GAP = 0.9;

  private static final double LEAST_GAP = 0.35;

  /** A plane is trusted for a move of this many spacings, which cannot cross a single layer. */
  private static final double STEP = 0.3;

  /** Only particles within this many spacings bear on a point. */
  private static final double REACH = 2;

  private static final int NEIGHBOURS = 12;

  /** A slide ends once a step gains less than this share of its length. */
  private static final double STUCK = 0.05;

  private static final int MOST_STEPS = 10_000;

  private final double[] positions;
  private final KdTree tree;
  final double spacing;

  public Walls(Body body, BitSet particles) {
    Body own = body.select(particles.stream().toArray());
    positions = own.positions();
    tree = own.tree(-1);
    // Where parts differ, the coarsest has the widest holes.
    spacing = Linking.defaultLink(own) / 1.5;
  }

  /** Returns a particle at its start. */
  Slider slider(double[] start) {
    return new Slider(start);
  }

  /**
   * A particle that keeps out of the walls. It remembers its last look at them, so that short moves
   * cost none.
   */
  final class Slider {
    final double[] x;
    private final double[] seen = new double[3];
    private final double[] normal = new double[3];
    private double level;
    private double room;
    private final double gap;

    private Slider(double[] start) {
      x = start.clone();
      look();
      gap =
          Double.isInfinite(level)
              ? GAP * spacing
              : Math.max(
                  LEAST_GAP * spacing, Math.min(GAP * spacing, Vectors.dot(normal, x) - level));
    }

    /** Puts it at a place that it is known to have reached. */
    void place(double[] at) {
      System.arraycopy(at, 0, x, 0, 3);
      if (apart(x, seen) > room / 2) {
        look();
      }
    }

    private void look() {
      System.arraycopy(x, 0, seen, 0, 3);
      level = Double.NEGATIVE_INFINITY;
      double nearest = tree.nearest(x, 0, 1).distances()[0];
      room = Math.max(STEP * spacing, nearest - (GAP + STEP) * spacing);
      if (nearest > (GAP + 2 * STEP) * spacing) {
        return;
      }
      KdTree.Neighbours near = tree.nearest(x, 0, NEIGHBOURS);
      double edge = Math.min(REACH * spacing, 1.001 * near.distances()[near.points().length - 1]);
      Arrays.fill(normal, 0);
      for (int n = 0; n < near.points().length; n++) {
        double weight = Math.pow(Math.max(0, 1 - Math.pow(near.distances()[n] / edge, 2)), 2);
        for (int c = 0; c < 3; c++) {
          normal[c] += weight * (x[c] - positions[3 * near.points()[n] + c]);
        }
      }
      double length = Vectors.norm(normal) + Double.MIN_NORMAL;
      level = 0;
      for (int c = 0; c < 3; c++) {
        normal[c] /= length;
        level += normal[c] * positions[3 * near.points()[0] + c];
      }
    }

    /**
     * Moves straight toward a place, and along any wall that is in the way. Tells whether one was.
     */
    boolean toward(double tx, double ty, double tz) {
      boolean blocked = false;
      for (int step = 0; step < MOST_STEPS; step++) {
        double dx = tx - x[0];
        double dy = ty - x[1];
        double dz = tz - x[2];
        double left = Math.sqrt(dx * dx + dy * dy + dz * dz);
        if (apart(x, seen) + left > room && apart(x, seen) > 0.1 * room) {
          look();
        }
        double length = Math.min(left, room);
        double share = left > 0 ? length / left : 0;
        x[0] += share * dx;
        x[1] += share * dy;
        x[2] += share * dz;
        double depth = level + gap - Vectors.dot(normal, x);
        if (depth > 0) {
          Loops.add(x, Math.min(depth, room), normal);
          blocked = true;
          // What is left of the move loses its part into the wall.
          double beyond =
              Math.max(0, level + gap - normal[0] * tx - normal[1] * ty - normal[2] * tz);
          tx += beyond * normal[0];
          ty += beyond * normal[1];
          tz += beyond * normal[2];
        }
        double rest =
            Math.sqrt(
                (tx - x[0]) * (tx - x[0]) + (ty - x[1]) * (ty - x[1]) + (tz - x[2]) * (tz - x[2]));
        if (length == left || !(left - rest > STUCK * length)) {
          break;
        }
      }
      return blocked;
    }

    /** Returns the normal of the wall that it is at. */
    Optional<double[]> support() {
      return Double.isInfinite(level) ? Optional.empty() : Optional.of(normal);
    }

    /** Takes from a velocity what points into the wall. */
    void stop(double[] velocity) {
      Loops.add(velocity, -Math.min(0, Vectors.dot(velocity, normal)), normal);
    }
  }

  private static double apart(double[] a, double[] b) {
    return Math.sqrt(
        (a[0] - b[0]) * (a[0] - b[0])
            + (a[1] - b[1]) * (a[1] - b[1])
            + (a[2] - b[2]) * (a[2] - b[2]));
  }
}
