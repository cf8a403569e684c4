package org.onlydense.rom.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.GaussianProcess;

class DesignTest {
  private static final Ranges RANGES =
      new Ranges(new double[] {1000, 1e-3}, new double[] {5000, 4e-3});
  private static final double[][] RUNS = LatinHypercube.of(RANGES, 14, 0).toArray(double[][]::new);
  private static final Surrogate SPEED = fit(RUNS, DesignTest::speed);
  private static final Response THICKNESS = Response.parameter(1, RANGES);

  /** The speed of a projectile that has picked up a plug of the plate. */
  private static double speed(double[] design) {
    return design[0] / (1 + 100 * design[1]);
  }

  private static Surrogate fit(double[][] runs, ToDoubleFunction<double[]> quantity) {
    return Surrogate.fit(runs, Stream.of(runs).mapToDouble(quantity).toArray(), false);
  }

  private static Goal thinnest(Response speed, double limit) {
    return new Goal(THICKNESS, false, List.of(new Goal.Limit(speed, true, limit)));
  }

  @Test
  void theThinnestPlateIsThatOfTheClosedForm() {
    Goal goal = thinnest(SPEED, 2400);
    Optimizer.Optimum found = Optimizer.search(goal, RANGES.with(0, 3000, 3000), 0.5);
    assertThat(found.design()[0]).isEqualTo(3000);
    assertThat(found.design()[1]).isCloseTo(2.5e-3, withinPercentage(0.5));
    assertThat(found.limits()).containsExactly(Optimizer.Standing.ACTIVE);
  }

  private static Surrogate along(double... values) {
    return Surrogate.fit(
        IntStream.range(0, values.length)
            .mapToObj(run -> new double[] {run + 1})
            .toArray(double[][]::new),
        values,
        false);
  }

  @ParameterizedTest
  @CsvSource({"2 2 2 2 2 3", "2 2 3 2 2 2", "2 2 2.0001 2 2 3", "2 2.1 2.2 2.3 2.4 3"})
  void oneRunThatDiffersLeavesAnIntervalOfItsOwnSize(String values) {
    Estimate first =
        along(Stream.of(values.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .at(new double[] {1});
    assertThat(first.quantile(0.05)).isBetween(1.0, 1.9);
    assertThat(first.quantile(0.95)).isBetween(2.1, 4.0);
  }

  @Test
  void runsThatAreZeroLeaveDoubtBesideOneThatIsNot() {
    assertThat(along(0, 0, 0, 0, 0, 125).leftOut(5).quantile(0.95)).isGreaterThan(60);
    // The trend of these runs is far below zero there.
    assertThat(along(125, 100, 75, 50, 25, 1).at(new double[] {9}).quantile(0.95)).isPositive();
  }

  @Test
  void severalParametersAndLimitsAreSearchedAtOnce() {
    // The fastest impact that a plate of at most 3 mm slows to 2000 is 2600.
    var goal =
        new Goal(
            Response.parameter(0, RANGES),
            true,
            List.of(
                new Goal.Limit(SPEED, true, 2000),
                new Goal.Limit(THICKNESS, true, 3e-3),
                new Goal.Limit(THICKNESS, false, 2e-3)));
    Optimizer.Optimum found = Optimizer.search(goal, RANGES, 0.5);
    assertThat(found.design()[0]).isCloseTo(2600, withinPercentage(0.2));
    assertThat(found.limits())
        .containsExactly(
            Optimizer.Standing.ACTIVE, Optimizer.Standing.ACTIVE, Optimizer.Standing.SLACK);
  }

  @Test
  void anImpossibleRequestEndsAtTheNearestMiss() {
    Optimizer.Optimum found = Optimizer.search(thinnest(SPEED, 100), RANGES, 0.5);
    assertThat(found.feasible()).isFalse();
    assertThat(found.design()).containsExactly(1000, 4e-3);
  }

  @Test
  void aLimitHoldsWithTheStatedProbabilityOnNoisyStudies() {
    var random = new Random(1);
    ToDoubleFunction<double[]> noisy = design -> speed(design) * (1 + 0.01 * random.nextGaussian());
    Goal goal = thinnest(fit(RUNS, noisy), 2400);
    assertThat(goal.probability(Optimizer.search(goal, RANGES.with(0, 3000, 3000), 0.9).design()))
        .isCloseTo(0.9, within(1e-3));
    long held = 0;
    for (int study = 0; study < 20; study++) {
      Surrogate speed = fit(RUNS, noisy);
      held +=
          Stream.of(random(100, random))
              .filter(design -> noisy.applyAsDouble(design) <= speed.at(design).quantile(0.9))
              .count();
    }
    assertThat(held / 2000.0).isBetween(0.85, 0.95);
  }

  @Test
  void aCountIsNeverPredictedBelowZeroAndAConstantIsExact() {
    Surrogate count = fit(RUNS, design -> Math.max(0, Math.floor((design[0] - 3000) / 100)));
    assertThat(count.at(RANGES.lower()).quantile(0.01)).isZero();
    assertThat(count.leftOutError()).isLessThan(0.3 * count.deviation());
    assertThat(Optimizer.search(thinnest(fit(RUNS, design -> 0.1), 0.1), RANGES, 0.99).feasible())
        .isTrue();
  }

  @Test
  void aFirstSetTakesEveryLevelOnceAndKeepsDesignsApart() {
    var cube = new Ranges(new double[3], new double[] {19, 19, 19});
    List<double[]> designs = LatinHypercube.of(cube, 20, 3);
    for (int p = 0; p < 3; p++) {
      int axis = p;
      assertThat(designs.stream().mapToDouble(design -> design[axis]).sorted().toArray())
          .containsExactly(IntStream.range(0, 20).asDoubleStream().toArray());
    }
    // The closest pair of a random Latin hypercube of this size is about 3.5 apart.
    assertThat(closest(designs)).isGreaterThan(7);
  }

  private static double closest(List<double[]> designs) {
    return IntStream.range(0, designs.size())
        .boxed()
        .flatMapToDouble(
            i ->
                IntStream.range(0, i)
                    .mapToDouble(j -> Vectors.squaredDistance(designs.get(i), designs.get(j))))
        .map(Math::sqrt)
        .min()
        .orElseThrow();
  }

  private static double wavy(double[] design) {
    return 3 + Math.sin(design[0] / 900) * Math.cos(design[1] / 1e-3);
  }

  private static GaussianProcess process(double[][] runs) {
    return GaussianProcess.fit(runs, Stream.of(runs).mapToDouble(DesignTest::wavy).toArray());
  }

  private static double[][] random(int count, Random random) {
    return Stream.generate(() -> RANGES.design(random.doubles(2).toArray(), 6))
        .limit(count)
        .toArray(double[][]::new);
  }

  private static double error(double[][] start, double[][] more) {
    GaussianProcess process =
        process(Stream.of(start, more).flatMap(Stream::of).toArray(double[][]::new));
    return Stream.of(random(200, new Random(0)))
        .mapToDouble(design -> Math.abs(process.mean(design)[0] - wavy(design)))
        .average()
        .orElseThrow();
  }

  @Test
  void suggestedRunsTeachMoreThanRandomOnes() {
    var random = new Random(2);
    double suggested = 0;
    double chance = 0;
    for (int trial = 0; trial < 3; trial++) {
      double[][] start = random(8, random);
      List<double[]> more =
          new Suggestions(process(start), start, RANGES, 0, FailedRuns.NONE, RunCosts.EQUAL)
              .mostInformative(12);
      assertThat(more).hasSize(12).allMatch(RANGES::contains);
      suggested += error(start, more.toArray(double[][]::new));
      chance += error(start, random(12, random));
    }
    assertThat(suggested).isLessThan(0.8 * chance);
  }

  @Test
  void withAnObjectiveSuggestionsCloseInOnTheOptimum() {
    ToDoubleFunction<double[]> bowl =
        design -> 1 + Vectors.squaredDistance(RANGES.unit(design), new double[] {0.3, 0.7});
    var goal = new Goal(fit(RUNS, bowl), false, List.of());
    List<double[]> next =
        new Suggestions(process(RUNS), RUNS, RANGES, 0, FailedRuns.NONE, RunCosts.EQUAL)
            .mostPromising(goal, 3);
    assertThat(bowl.applyAsDouble(next.get(0))).isLessThan(1.005);
    assertThat(closest(next.stream().map(RANGES::unit).toList())).isGreaterThanOrEqualTo(0.02);
  }

  @Test
  void aMassThatEveryRunHasIsNeverPredictedAsZero() {
    double[][] designs = new double[12][];
    double[] masses = new double[12];
    for (int k = 0; k < 12; k++) {
      designs[k] = new double[] {k - 5.5};
      // A large fragment below a threshold, and dust above it.
      masses[k] = Math.max(0, 60 - 11 * k) + (k % 2 == 0 ? 1e-3 : 0.4);
    }
    Surrogate surrogate = Surrogate.fit(designs, masses, false);
    for (double x = -5.5; x <= 5.5; x += 0.25) {
      assertThat(surrogate.at(new double[] {x}).median()).isPositive();
    }
  }
}
