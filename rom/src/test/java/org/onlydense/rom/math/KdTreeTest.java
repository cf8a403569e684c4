package org.onlydense.rom.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KdTreeTest {
  enum Shape {
    LATTICE,
    PLATE,
    LINE,
    SHELL,
    BALL,
    ONE_PLACE
  }

  private static double[] points(Shape shape, int size, boolean tilted, Random random) {
    double[] xyz = new double[3 * size];
    for (int i = 0; i < size; i++) {
      double[] any = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
      double[] p =
          switch (shape) {
            case LATTICE -> new double[] {i % 13, i / 13 % 13, i / 169 % 13};
            case PLATE -> new double[] {i % 2, i / 2 % 40, Math.floorDiv(i, 80)};
            case LINE -> new double[] {i, 0, 0};
            case SHELL -> Vectors.times(20 / Vectors.norm(any), any);
            case BALL -> any;
            case ONE_PLACE -> new double[] {1, 2, 3};
          };
      System.arraycopy(tilted ? tilt(p) : p, 0, xyz, 3 * i, 3);
    }
    return xyz;
  }

  private static double[] tilt(double[] p) {
    double u = 0.8 * p[0] + 0.6 * p[2];
    return new double[] {0.8 * u + 0.6 * p[1], 0.8 * p[1] - 0.6 * u, 0.8 * p[2] - 0.6 * p[0]};
  }

  /** Halves of whole numbers give ties, near the points or far along some of the axes. */
  private static double[] query(boolean tilted, Random random) {
    double far = Math.pow(10, random.nextInt(10));
    double[] q = new double[3];
    Arrays.setAll(q, c -> random.nextInt(26) / 2.0 + far * (random.nextInt(3) - 1));
    return tilted ? tilt(q) : q;
  }

  private static double distance(double[] xyz, int point, double[] q) {
    double square = 0;
    for (int c = 0; c < 3; c++) {
      square += (q[c] - xyz[3 * point + c]) * (q[c] - xyz[3 * point + c]);
    }
    return Math.sqrt(square);
  }

  @Property(tries = 150, seed = "1")
  void neighboursAreThoseOfBruteForce(
      @ForAll Shape shape,
      @ForAll @IntRange(min = 1, max = 3000) int size,
      @ForAll @IntRange(min = 1, max = 30) int count,
      @ForAll boolean tilted,
      @ForAll long seed) {
    var random = new Random(seed);
    double[] xyz = points(shape, size + 500, tilted, random);
    int[] members = IntStream.range(0, size + 500).filter(i -> i % 7 != 3).toArray();
    KdTree tree = KdTree.of(xyz, members);
    for (int trial = 0; trial < 10; trial++) {
      double[] q = query(tilted, random);
      KdTree.Neighbours found = tree.nearest(q, 0, count);
      assertThat(found.distances())
          .containsExactly(
              Arrays.stream(members)
                  .mapToDouble(i -> distance(xyz, i, q))
                  .sorted()
                  .limit(count)
                  .toArray())
          .containsExactly(
              Arrays.stream(found.points()).mapToDouble(i -> distance(xyz, i, q)).toArray());
      // Nothing can be pruned when all are asked for, so this gives the order of ties.
      assertThat(found.points())
          .containsExactly(Arrays.copyOf(tree.nearest(q, 0, members.length).points(), count));
    }
  }

  /** The number comes from the search by splitting planes alone, which made the stored models. */
  @Test
  void tiesFallAsStoredModelsExpect() {
    var random = new Random(2);
    int hash = 0;
    for (Shape shape : new Shape[] {Shape.LATTICE, Shape.PLATE, Shape.LINE, Shape.ONE_PLACE}) {
      KdTree tree =
          KdTree.of(points(shape, 5000, false, random), IntStream.range(0, 5000).toArray());
      for (int trial = 0; trial < 500; trial++) {
        hash =
            31 * hash
                + Arrays.hashCode(tree.nearest(query(false, random), 0, 1 + trial % 25).points());
      }
    }
    assertThat(hash).isEqualTo(608443836);
  }

  @Test
  void aQueryThatIsNotFiniteGetsNoFiniteDistance() {
    KdTree tree =
        KdTree.of(
            points(Shape.LATTICE, 2000, false, new Random(3)), IntStream.range(0, 2000).toArray());
    assertThat(tree.nearest(new double[] {Double.NaN, 0, 0}, 0, 1).distances()[0]).isNaN();
    assertThat(tree.nearest(new double[] {0, 1e300, 0}, 0, 1).distances()[0]).isInfinite();
  }
}
