package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/** The connected pieces of a frame, whatever bodies they came from, numbered by mass. */
public final class Fragments {
  /**
   * One piece.
   *
   * @param size twice the distance from the centre of mass to the farthest particle
   * @param velocity that of the centre of mass; NaN if the particles have none
   */
  public record Fragment(
      int particles, double mass, double size, double[] centre, double[] velocity) {
    public double speed() {
      return Vectors.norm(velocity);
    }
  }

  private final Cloud cloud;
  private final double[][] edges;
  private final int[] numbers;
  private final int count;
  private final double looseMass;

  private Fragments(Cloud cloud, Linking linking) {
    this.cloud = cloud;
    edges = linking.edges();
    numbers = new Pieces(cloud.positions, cloud.absent, cloud.elements, linking).numbers();
    int groups = Arrays.stream(numbers).max().orElse(-1) + 1;
    int[] sizes = new int[groups];
    double[] masses = new double[groups];
    for (int i = 0; i < numbers.length; i++) {
      if (numbers[i] >= 0) {
        sizes[numbers[i]]++;
        masses[numbers[i]] += cloud.mass(i);
      }
    }
    int least = linking.minParticles();
    List<Integer> heaviestFirst =
        IntStream.range(0, groups)
            .filter(group -> sizes[group] >= least)
            .boxed()
            .sorted(Comparator.comparingDouble(group -> -masses[group]))
            .toList();
    count = heaviestFirst.size();
    looseMass =
        IntStream.range(0, groups).filter(g -> sizes[g] < least).mapToDouble(g -> masses[g]).sum();
    int[] ranks = new int[groups];
    for (int rank = 0; rank < count; rank++) {
      ranks[heaviestFirst.get(rank)] = rank + 1;
    }
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = numbers[i] < 0 ? 0 : ranks[numbers[i]];
    }
  }

  /** Finds the fragments, in time and memory proportional to the number of particles. */
  public static Fragments of(Cloud cloud, Linking linking) {
    return new Fragments(cloud, linking);
  }

  /** Returns each particle's fragment: 1 for the heaviest, and 0 for loose and absent particles. */
  public int[] numbers() {
    return numbers;
  }

  /** Describes the fragments, heaviest first. Each call passes over the particles twice. */
  List<Fragment> table() {
    Totals[] totals = new Totals[count];
    double[][] anchors = new double[count][];
    double[][] moments = new double[count][3];
    double[] gap = new double[3];
    for (int i = 0; i < numbers.length; i++) {
      int f = numbers[i] - 1;
      if (f >= 0) {
        if (totals[f] == null) {
          totals[f] = new Totals();
          anchors[f] = Arrays.copyOfRange(cloud.positions, 3 * i, 3 * i + 3);
        }
        totals[f].add(cloud, i);
        offset(i, anchors[f], gap);
        for (int axis = 0; axis < 3; axis++) {
          moments[f][axis] += cloud.mass(i) * gap[axis];
        }
      }
    }
    double[][] centres = new double[count][];
    Arrays.setAll(centres, f -> Vectors.plus(anchors[f], 1 / totals[f].mass, moments[f]));
    double[] radii = radii(centres);
    double[] unknown = {Double.NaN, Double.NaN, Double.NaN};
    List<Fragment> table = new ArrayList<>();
    for (int f = 0; f < count; f++) {
      double[] velocity = cloud.velocities == null ? unknown : totals[f].velocity();
      table.add(
          new Fragment(totals[f].particles, totals[f].mass, 2 * radii[f], centres[f], velocity));
    }
    return table;
  }

  private double[] radii(double[][] centres) {
    double[] squares = new double[count];
    double[] gap = new double[3];
    for (int i = 0; i < numbers.length; i++) {
      int f = numbers[i] - 1;
      if (f >= 0) {
        offset(i, centres[f], gap);
        squares[f] = Math.max(squares[f], Vectors.dot(gap, gap));
      }
    }
    return Arrays.stream(squares).map(Math::sqrt).toArray();
  }

  /** In a periodic box the nearest image counts, so a fragment astride a face stays whole. */
  private void offset(int particle, double[] from, double[] gap) {
    for (int axis = 0; axis < 3; axis++) {
      gap[axis] = cloud.positions[3 * particle + axis] - from[axis];
    }
    for (int axis = 2; axis >= 0; axis--) {
      if (edges[axis][axis] > 0) {
        double periods = Math.rint(gap[axis] / edges[axis][axis]);
        for (int c = 0; c <= axis; c++) {
          gap[c] -= periods * edges[axis][c];
        }
      }
    }
  }

  /** Puts the quantities of the fragments as a whole, given their {@link #table}. */
  void put(List<Fragment> table, Map<String, Double> quantities) {
    double[] none = {Double.NaN, Double.NaN, Double.NaN};
    Fragment largest = count == 0 ? new Fragment(0, 0, 0, none, none) : table.get(0);
    quantities.put("fragments.count", (double) count);
    quantities.put("fragments.largest.mass", largest.mass());
    quantities.put("fragments.largest.particles", (double) largest.particles());
    quantities.put("fragments.largest.size", largest.size());
    if (cloud.velocities != null) {
      quantities.put("fragments.largest.speed", largest.speed());
      quantities.put(
          "fragments.fastest.speed",
          table.stream().mapToDouble(Fragment::speed).max().orElse(Double.NaN));
    }
    quantities.put("fragments.loose.mass", looseMass);
  }
}
