package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;

/**
 * How finely one body is divided into particles, read from the neighbours of a few of them. Its
 * rows may be closer along one axis, as those of a thin plate are.
 */
public final class Lattice {
  private static final int PROBES = 64;
  private static final int NEIGHBOURS = 32;
  private static final int CHORD_PROBES = 6;
  private static final int DIRECTIONS = 40;

  /** In cells: the deviation of the kernel whose half height is the body's surface. */
  private static final double SMOOTHING = 0.55;

  /** Chords this near the shortest differ from it only by the roughness of the surface. */
  private static final double ROUGH = 1.12;

  private final double[] positions;
  private final int[] members;
  private final KdTree tree;
  private final int dimensions;
  private final double spacing;

  private Lattice(Body body, int part) {
    positions = body.positions();
    members = IntStream.range(0, body.size()).filter(i -> body.label(i) == part).toArray();
    tree = body.tree(part);
    List<double[][]> cells = probes(PROBES).map(this::cell).toList();
    dimensions = (int) Quantile.of(cells.stream().mapToDouble(cell -> cell.length), 0.5);
    spacing =
        dimensions == 0
            ? Double.NaN
            : Quantile.of(
                cells.stream()
                    .filter(cell -> cell.length >= dimensions)
                    .mapToDouble(
                        cell ->
                            Math.exp(
                                Stream.of(cell)
                                    .mapToDouble(edge -> Math.log(Vectors.norm(edge)))
                                    .average()
                                    .orElseThrow())),
                0.5);
  }

  /** Reads a part that has particles. This builds its search tree. */
  public static Lattice of(Body body, int part) {
    return new Lattice(body, part);
  }

  /** Returns 3 for a solid, 2 for a single layer, 1 for a row and 0 for a point. */
  public int dimensions() {
    return dimensions;
  }

  /**
   * Returns the side of the cube, or the square, that each particle stands for; NaN for a point.
   */
  public double spacing() {
    return spacing;
  }

  private double[] point(int particle) {
    return Arrays.copyOfRange(positions, 3 * particle, 3 * particle + 3);
  }

  private Stream<double[]> probes(int count) {
    return new Random(0).ints(count, 0, members.length).mapToObj(m -> point(members[m]));
  }

  /**
   * Returns the edges of a particle's cell: the steps to its nearest neighbours in new directions,
   * made perpendicular.
   */
  private double[][] cell(double[] at) {
    List<double[]> edges = new ArrayList<>();
    for (int neighbour : tree.nearest(at, 0, NEIGHBOURS).points()) {
      double[] step = Vectors.plus(point(neighbour), -1, at);
      double length = Vectors.norm(step);
      for (double[] edge : edges) {
        step = Vectors.plus(step, -Vectors.dot(step, edge) / Vectors.dot(edge, edge), edge);
      }
      if (Vectors.norm(step) > 0.6 * length) {
        edges.add(step);
      }
    }
    return edges.toArray(double[][]::new);
  }

  private double[] centre() {
    double[] centre = new double[3];
    IntStream.of(members).forEach(i -> Loops.add(centre, 1.0 / members.length, point(i)));
    return centre;
  }

  /**
   * Returns the body's length along each of its principal axes, longest first, as if it were a box.
   */
  public double[] extents() {
    double[] centre = centre();
    double[][] moments = new double[3][3];
    for (int i : members) {
      double[] arm = Vectors.plus(point(i), -1, centre);
      IntStream.range(0, 3).forEach(c -> Loops.add(moments[c], arm[c] / members.length, arm));
    }
    return Arrays.stream(Matrices.eigen(moments).values())
        .limit(dimensions)
        .map(variance -> Math.sqrt(12 * Math.max(0, variance) + spacing * spacing))
        .toArray();
  }

  /**
   * Returns the particles across the body's thinnest direction: the shortest chord through a point,
   * where that is longest.
   */
  public double across() {
    double[] centre = centre();
    double[][] middle = cell(point(tree.nearest(centre, 0, 1).points()[0]));
    return DoubleStream.concat(
            DoubleStream.of(shortestChord(centre, middle)),
            probes(CHORD_PROBES).mapToDouble(at -> shortestChord(at, cell(at))))
        .reduce(1, Math::max);
  }

  private double shortestChord(double[] at, double[][] cell) {
    if (cell.length == 0 || fill(at, cell) < 0.5) {
      return 0;
    }
    double[] chords = new double[cell.length + DIRECTIONS];
    double least = Double.POSITIVE_INFINITY;
    var random = new Random(0);
    for (int d = 0; d < chords.length; d++) {
      double[] mix =
          d < cell.length
              ? Matrices.identity(cell.length)[d]
              : DoubleStream.generate(random::nextGaussian).limit(cell.length).toArray();
      double[] step = Vectors.combine(Vectors.times(1 / Vectors.norm(mix), mix), cell);
      chords[d] = reach(at, step, cell, ROUGH * least);
      chords[d] += reach(at, Vectors.times(-1, step), cell, ROUGH * least - chords[d]);
      least = Math.min(least, chords[d]);
    }
    double shortest = least;
    long alike = Arrays.stream(chords).filter(chord -> chord < ROUGH * shortest).count();
    // A ball is as thick in most directions, and the least of those would be the roughest.
    return 2 * alike > chords.length ? Quantile.of(Arrays.stream(chords), 0.3) : shortest;
  }

  /** Returns the steps to the surface, or a number above {@code most}. */
  private double reach(double[] from, double[] step, double[][] cell, double most) {
    double before = fill(from, cell);
    double steps = 0;
    while (steps <= most) {
      double stride = before > 0.98 ? 1 : 0.5;
      double now = fill(Vectors.plus(from, steps + stride, step), cell);
      if (now < 0.5) {
        return steps + stride * (before - 0.5) / (before - now);
      }
      before = now;
      steps += stride;
    }
    return steps;
  }

  /** Returns about 1 deep in the body, and 0 far outside. */
  private double fill(double[] at, double[][] cell) {
    double sum = 0;
    for (int neighbour : tree.nearest(at, 0, NEIGHBOURS).points()) {
      double[] step = Vectors.plus(point(neighbour), -1, at);
      double square = 0;
      for (double[] edge : cell) {
        square += Math.pow(Vectors.dot(step, edge) / Vectors.dot(edge, edge), 2);
      }
      sum += Math.exp(-square / (2 * SMOOTHING * SMOOTHING));
    }
    return sum / Math.pow(Math.sqrt(2 * Math.PI) * SMOOTHING, cell.length);
  }
}
