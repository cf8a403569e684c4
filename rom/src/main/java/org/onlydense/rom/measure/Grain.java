package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;

/**
 * The spacing of one body's particles in the first frame, which may differ from place to place and
 * with the direction.
 */
final class Grain {
  /**
   * The first is enough for an even lattice, and the second for one whose longest step is six times
   * the others.
   */
  private static final int[] NEIGHBOURS = {20, 160};

  /** By how much a step may exceed the one before. Beyond that lies another sheet, or nothing. */
  private static final double GROWTH = 6;

  private static final int PROBES = 63;

  private final Cloud first;
  private final KdTree tree;
  private final int[] members;
  private final int[] elementOf;

  /**
   * Takes for each particle of the frame one of its elements, or -1; that is empty without a mesh.
   */
  Grain(Cloud first, int[] members, int[] elementOf) {
    this.first = first;
    this.members = members;
    this.elementOf = elementOf;
    tree = KdTree.of(first.positions, members);
  }

  boolean isNode(int particle) {
    return elementOf.length > 0 && elementOf[particle] >= 0;
  }

  int[] nearest(double[] place, int count) {
    return tree.nearest(place, 0, count).points();
  }

  /**
   * Returns the shortest vectors from a particle to its neighbours, one for each direction in which
   * it has any.
   */
  List<double[]> steps(int particle) {
    List<double[]> steps = steps(particle, NEIGHBOURS[0]);
    return steps.size() == 3 ? steps : steps(particle, NEIGHBOURS[1]);
  }

  private List<double[]> steps(int particle, int neighbours) {
    double[] from = first.position(particle);
    boolean node = isNode(particle);
    List<double[]> gaps =
        IntStream.of(node ? first.elements.corners(elementOf[particle]) : nearest(from, neighbours))
            .mapToObj(i -> Vectors.plus(first.position(i), -1, from))
            .sorted(Comparator.comparingDouble(Vectors::norm))
            .toList();
    List<double[]> steps = new ArrayList<>();
    List<double[]> axes = new ArrayList<>();
    for (double[] gap : gaps) {
      if (steps.size() == 3
          || (!node
              && !steps.isEmpty()
              && Vectors.norm(gap) > GROWTH * Vectors.norm(steps.get(steps.size() - 1)))) {
        break;
      }
      double[] rest = gap;
      for (double[] axis : axes) {
        rest = Vectors.plus(rest, -Vectors.dot(rest, axis), axis);
      }
      if (Vectors.norm(rest) > 0.5 * Vectors.norm(gap)) {
        steps.add(gap);
        axes.add(Vectors.times(1 / Vectors.norm(rest), rest));
      }
    }
    return steps;
  }

  /** Returns the side of the cube or square that some steps leave to a particle; 0 without any. */
  static double spacing(List<double[]> steps) {
    return steps.isEmpty() ? 0 : Math.pow(volume(steps), 1.0 / steps.size());
  }

  static double volume(List<double[]> steps) {
    return steps.stream().mapToDouble(Vectors::norm).reduce((a, b) -> a * b).orElse(0);
  }

  /** Returns the distance within which particles hold together, which spans the longest step. */
  static double link(List<double[]> steps, Criteria criteria) {
    return Math.max(
        criteria.attached() * spacing(steps),
        1.3 * steps.stream().mapToDouble(Vectors::norm).max().orElse(0));
  }

  /** Returns the steps of some particles that are spread over the body. */
  List<List<double[]>> overall() {
    return IntStream.of(Vectors.spread(0, members.length, PROBES))
        .mapToObj(k -> steps(members[k]))
        .toList();
  }

  /** Returns the steps of the particles round a place. */
  List<List<double[]>> around(double[] place) {
    return IntStream.of(nearest(place, PROBES / 3)).mapToObj(this::steps).toList();
  }

  static double median(List<List<double[]>> probes, ToDoubleFunction<List<double[]>> measure) {
    return Quantile.of(probes.stream().mapToDouble(measure), 0.5);
  }
}
