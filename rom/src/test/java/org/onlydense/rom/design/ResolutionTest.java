package org.onlydense.rom.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Lattice;

class ResolutionTest {
  private static final double[] EXACT = new double[3];
  private static final double[] HALVED = {1, 2, 4};

  /** The first column of table 1 in Celik and others (2008). */
  @Test
  void givesThePublishedOrderLimitAndIndex() {
    Convergence found =
        Convergence.of(new double[] {1, 1.5, 2}, new double[] {6.063, 5.972, 5.863}, EXACT);
    assertThat(found.order()).isCloseTo(1.53, within(0.005));
    assertThat(found.extrapolated()).isCloseTo(6.1685, within(1e-4));
    assertThat(found.index()).isCloseTo(0.022, within(5e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "100, 110, 115, NOT_CONVERGING",
    "100, 110, 120, NOT_CONVERGING",
    "100, 110, 90, NOT_CONVERGING",
    "10, 110, 240, NOT_CONVERGING",
    "100, 100.1, 99.9, CONVERGING",
    "0, 0, 0, CONVERGING",
    "100, NaN, 120, UNCHECKED"
  })
  void levelsThatShowNoOrderGetNoBound(
      double fine, double middle, double coarse, Convergence.Status status) {
    assertThat(Convergence.of(HALVED, new double[] {fine, middle, coarse}, EXACT))
        .isEqualTo(new Convergence(status, null, null, null));
  }

  @Test
  void levelsThatAreVaguerThanTheirDifferencesCheckNothing() {
    assertThat(Convergence.of(HALVED, new double[] {100, 102, 110}, new double[] {15, 1, 1}))
        .isEqualTo(Convergence.UNCHECKED);
  }

  /** Returns the points of a lattice with these steps that lie in a shape, turned and jittered. */
  private static Body body(double[] steps, Predicate<double[]> inside, Random random) {
    double[][] turn =
        Matrices.nearestRotation(
            Stream.generate(() -> random.doubles(3, -1, 1).toArray())
                .limit(3)
                .toArray(double[][]::new));
    double[] shift = random.doubles(3).toArray();
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < 40 * 40 * 40; i++) {
      double[] x = {
        (i % 40 - 20 + shift[0]) * steps[0],
        (i / 40 % 40 - 20 + shift[1]) * steps[1],
        (i / 1600 - 19.5) * steps[2]
      };
      if (inside.test(x)) {
        points.add(
            Matrices.multiply(
                turn, Vectors.plus(x, 0.02 * steps[2], random.doubles(3, -1, 1).toArray())));
      }
    }
    Collections.shuffle(points, random);
    return Body.of(Vectors.join(points.toArray(double[][]::new)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {3.5e-4, 1, 70})
  void readsSpacingAndParticlesAcrossInAnyUnitAndOrientation(double h) {
    var random = new Random(Double.hashCode(h));
    double[] cubic = {h, h, h};
    Lattice ball = Lattice.of(body(cubic, x -> Vectors.norm(x) < 4.3 * h, random), 0);
    assertThat(ball.spacing()).isCloseTo(h, withinPercentage(1.5));
    assertThat(ball.across()).isCloseTo(8.6, within(0.4));
    Lattice plate =
        Lattice.of(
            body(
                new double[] {1.25 * h, 1.25 * h, 0.64 * h},
                x -> Math.abs(x[2]) < 0.64 * h,
                random),
            0);
    assertThat(plate.spacing()).isCloseTo(h, withinPercentage(1.5));
    assertThat(plate.across()).isCloseTo(2, within(0.25));
    assertThat(
            Lattice.of(body(cubic, x -> Math.abs(Vectors.norm(x) - 15 * h) < 2.5 * h, random), 0)
                .across())
        .isCloseTo(5, within(0.7));
    Lattice strip =
        Lattice.of(
            body(cubic, x -> Math.abs(x[2] - h / 2) < h / 4 && Math.abs(x[0]) < 3 * h, random), 0);
    assertThat(strip.dimensions()).isEqualTo(2);
    assertThat(strip.across()).isCloseTo(6, within(0.3));
  }

  /**
   * Twenty runs of a ball and a plate, whose spacing is a function of the run's number and the two
   * sizes.
   */
  private static double[] levels(int seed, ToDoubleFunction<double[]> spacing) {
    var random = new Random(seed);
    List<List<LevelFinder.Size>> runs = new ArrayList<>();
    for (int r = 0; r < 20; r++) {
      double d = 2 + 4 * random.nextDouble();
      double t = 1 + 2 * random.nextDouble();
      double h =
          spacing.applyAsDouble(new double[] {r, d, t}) * (1 + 0.005 * random.nextGaussian());
      runs.add(
          List.of(
              new LevelFinder.Size(h, new double[] {d, d, d}),
              new LevelFinder.Size(h, new double[] {20, 20, t})));
    }
    return Arrays.stream(LevelFinder.spacings(runs, List.of())).distinct().sorted().toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void aSpacingThatFollowsASizeOrIsRoundedIsNoLevel(int seed) {
    assertThat(levels(seed, run -> run[1] / 10)).hasSize(1);
    assertThat(levels(seed, run -> Math.min(run[1] / 12, run[2] / 6))).hasSize(1);
    assertThat(levels(seed, run -> run[2] / Math.round(run[2] / 0.25))).hasSize(1);
    assertThat(levels(seed, run -> run[0] == 7 ? 0.25 : 0.3))
        .containsExactly(new double[] {0.25, 0.3}, within(0.004));
    assertThat(levels(seed, run -> run[1] / (run[0] < 4 ? 20 : 10))).hasSize(2);
    assertThat(levels(seed, run -> run[2] / Math.round(run[2] / (run[0] < 5 ? 0.12 : 0.25))))
        .hasSize(2);
  }

  @Test
  void aBodyThatOnlyRoundsAnothersSpacingIsNotRefined() {
    List<List<LevelFinder.Size>> runs =
        DoubleStream.of(1.5, 2, 3, 1.5, 2, 3)
            .mapToObj(
                t ->
                    List.of(
                        new LevelFinder.Size(4.0 / Math.round(16 / t), new double[] {4, 4, 4}),
                        new LevelFinder.Size(t / 4, new double[] {12, 12, t})))
            .toList();
    assertThat(Arrays.stream(LevelFinder.spacings(runs, List.of())).distinct()).hasSize(1);
  }
}
