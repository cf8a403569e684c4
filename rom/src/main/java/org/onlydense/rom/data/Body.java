package org.onlydense.rom.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;

/**
 * Points in the reference configuration. Each carries the label of the part it belongs to, so that
 * parts that touch are kept apart.
 */
public final class Body {
  private static final int SPACING_PROBES = 512;
  private static final int MOST_COINCIDENT = 1024;

  private final double[] positions;
  private final int[] labels;
  private final double[] masses;
  private final int parts;
  private volatile double spacing;
  private final Map<Integer, KdTree> trees = new java.util.concurrent.ConcurrentHashMap<>();

  private Body(double[] positions, int[] labels, double[] masses) {
    if (labels.length == 0 || positions.length != 3L * labels.length) {
      throw new DataException("a body needs particles, each with three coordinates and a label");
    }
    if (!Arrays.stream(positions).allMatch(Double::isFinite)) {
      throw new DataException("the reference positions hold NaN or infinity");
    }
    IntSummaryStatistics range = Arrays.stream(labels).summaryStatistics();
    if (range.getMin() < 0) {
      throw new DataException("the labels of parts must not be negative");
    }
    this.positions = positions;
    this.labels = labels;
    this.masses = masses;
    parts = range.getMax() + 1;
  }

  /** Returns a body of one part from x, y and z of each point. The array is not copied. */
  public static Body of(double[] positions) {
    return of(positions, new int[positions.length / 3]);
  }

  /** Returns a body of the parts 0, 1, 2 and so on. The arrays are not copied. */
  public static Body of(double[] positions, int[] labels) {
    return new Body(positions, labels, new double[0]);
  }

  /** Returns this body with a mass for each point. The array is not copied. */
  public Body withMasses(double[] values) {
    if (values.length != size()
        || !Arrays.stream(values).allMatch(m -> m >= 0 && Double.isFinite(m))) {
      throw new DataException("each particle needs a mass that is finite and not negative");
    }
    return new Body(positions, labels, values);
  }

  /** Returns each point's mass, or an empty array if all count equally; do not change it. */
  public double[] masses() {
    return masses;
  }

  /** Returns a point's mass, which is 1 if none was given. */
  public double mass(int point) {
    return masses.length == 0 ? 1 : masses[point];
  }

  public int size() {
    return labels.length;
  }

  /** Returns the array that the body was made from; do not change it. */
  public double[] positions() {
    return positions;
  }

  public int label(int point) {
    return labels[point];
  }

  public int parts() {
    return parts;
  }

  /** Returns the least x, y and z, then the greatest. */
  public double[] bounds() {
    double[] box = new double[6];
    for (int axis = 0; axis < 3; axis++) {
      double least = positions[axis];
      double most = least;
      for (int i = axis; i < positions.length; i += 3) {
        least = Math.min(least, positions[i]);
        most = Math.max(most, positions[i]);
      }
      box[axis] = least;
      box[3 + axis] = most;
    }
    return box;
  }

  /** Returns a search tree over one part, or over all points for -1. The first call builds it. */
  public KdTree tree(int part) {
    return trees.computeIfAbsent(
        part,
        key ->
            KdTree.of(
                positions,
                IntStream.range(0, size()).filter(i -> key < 0 || labels[i] == key).toArray()));
  }

  /** Returns the median distance from a point to the nearest other place, or 1 if there is none. */
  public double spacing() {
    if (spacing == 0) {
      spacing = spacing(-1, 1);
    }
    return spacing;
  }

  /**
   * Returns the median distance from a part's points to their neighbour of a rank, counted from 1.
   * A part of -1 stands for all points, as does one that has a single place.
   */
  public double spacing(int part, int rank) {
    int[] members = IntStream.range(0, size()).filter(i -> part < 0 || labels[i] == part).toArray();
    int probes = Math.min(SPACING_PROBES, members.length);
    double median =
        Quantile.of(
            IntStream.range(0, probes)
                .mapToDouble(
                    j -> gap(part, members[(int) ((long) j * members.length / probes)], rank))
                .filter(gap -> gap > 0),
            0.5);
    return median > 0 ? median : part < 0 ? 1 : spacing();
  }

  /** Particles of an inlet start at the same places, so a neighbour may be far down the list. */
  private double gap(int part, int point, int rank) {
    double[] gaps = {};
    for (int count = rank + 1; gaps.length < rank && count <= MOST_COINCIDENT; count *= 8) {
      gaps =
          Arrays.stream(tree(part).nearest(positions, point, count).distances())
              .filter(d -> d > 0)
              .limit(rank)
              .toArray();
    }
    return gaps.length == 0 ? 0 : gaps[gaps.length - 1];
  }

  /**
   * Returns other points with this body's labels. A point takes the label of the nearest particle.
   * If the points are divided into parts at least as finely as this body, each of their parts takes
   * the label that most of its points would, which settles points on an interface.
   */
  public Body relabel(Body points) {
    int[] found = new int[points.size()];
    if (parts() > 1) {
      int[] closest = nearest(points.positions);
      Arrays.setAll(found, i -> labels[closest[i]]);
    }
    if (parts() > 1 && points.parts() >= parts()) {
      Map<Integer, Map<Integer, Integer>> votes = new HashMap<>();
      for (int i = 0; i < found.length; i++) {
        votes
            .computeIfAbsent(points.labels[i], k -> new TreeMap<>())
            .merge(found[i], 1, Integer::sum);
      }
      int[] winner = new int[points.parts()];
      votes.forEach(
          (part, count) ->
              winner[part] =
                  Collections.max(count.entrySet(), Map.Entry.comparingByValue()).getKey());
      Arrays.setAll(found, i -> winner[points.labels[i]]);
    }
    return new Body(points.positions, found, points.masses);
  }

  /** Returns the index of the nearest of these points to each of some positions. */
  public int[] nearest(double[] others) {
    KdTree all = tree(-1);
    int[] found = new int[others.length / 3];
    Arrays.parallelSetAll(found, i -> all.nearest(others, i, 1).points()[0]);
    return found;
  }

  /** Returns the share of {@code points} that lie more than three spacings from every particle. */
  public double shareOutside(Body points) {
    double reach = 3 * spacing();
    KdTree all = tree(-1);
    return IntStream.range(0, points.size())
            .parallel()
            .filter(i -> all.nearest(points.positions, i, 1).distances()[0] > reach)
            .count()
        / (double) points.size();
  }

  /** Returns some of the points, with their labels and masses. */
  public Body select(int[] chosen) {
    return new Body(
        Vectors.selectPoints(positions, chosen),
        Arrays.stream(chosen).map(this::label).toArray(),
        masses.length == 0 ? masses : Arrays.stream(chosen).mapToDouble(this::mass).toArray());
  }
}
