package org.onlydense.rom.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.design.FailedRuns;
import org.onlydense.rom.design.LatinHypercube;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.RunCosts;

class BoundaryTest {
  private static final List<String> PLATE = List.of("speed", "diameter", "thickness");
  private static final Ranges PLATES =
      new Ranges(new double[] {400, 2.5, 2}, new double[] {1400, 3.5, 4.5});

  private static double limit(double[] design) {
    return 900 * Math.pow(design[1] / 3, -0.9) * Math.pow(design[2] / 3, 0.7);
  }

  /** The curve of Lambert and Jonas. */
  private static double residual(double[] design) {
    return 0.75 * Math.sqrt(Math.max(0, design[0] * design[0] - Math.pow(limit(design), 2)));
  }

  private static Boundary fit(
      List<String> names,
      List<double[]> designs,
      Predicate<double[]> fails,
      ToDoubleFunction<double[]> residual) {
    boolean[] outcomes = new boolean[designs.size()];
    IntStream.range(0, outcomes.length).forEach(k -> outcomes[k] = fails.test(designs.get(k)));
    return Boundary.fit(
        new Shots(
            names,
            designs.toArray(double[][]::new),
            outcomes,
            designs.stream().mapToDouble(residual).toArray()));
  }

  private static Boundary plates(int count, ToDoubleFunction<double[]> residual) {
    return fit(
        PLATE, LatinHypercube.of(PLATES, count, 1), design -> residual(design) > 0, residual);
  }

  private static LimitPoint.Change change(Boundary boundary) {
    return LimitPoint.of(boundary::chance, new double[] {0, 3, 3}, 0, PLATES, 0.9).changes().get(0);
  }

  @Test
  void residualsGiveTheLimitAndTheKink() {
    Boundary boundary = plates(24, BoundaryTest::residual);
    LimitPoint.Change graded = change(boundary);
    assertThat(graded.value()).isCloseTo(900, within(15.0));
    assertThat(900.0).isBetween(graded.low(), graded.high());
    LimitPoint.Change bare = change(plates(24, design -> 0));
    assertThat(900.0).isBetween(bare.low(), bare.high());
    assertThat(graded.high() - graded.low()).isLessThan((bare.high() - bare.low()) / 2);

    var speed = new Hurdle(boundary, boundary.shots().residuals());
    assertThat(speed.at(new double[] {850, 3, 3}).median()).isZero();
    double[] beyond = {1000, 3, 3};
    assertThat(speed.at(beyond).median()).isCloseTo(residual(beyond), within(20.0));

    // The ball's own speed: the plate's drift, and the residual on top.
    double[][] designs = boundary.shots().designs();
    var ball =
        new Kinked(
            speed,
            designs,
            IntStream.range(0, 24).toArray(),
            Stream.of(designs).mapToDouble(d -> 0.08 * d[0] + residual(d)).toArray(),
            false);
    assertThat(ball.at(new double[] {850, 3, 3}).median()).isCloseTo(68, within(3.0));
  }

  @Test
  void aWhippleCurveTurnsInSpeedAndNeverInDiameter() {
    DoubleUnaryOperator critical = speed -> speed < 3 ? 6 - speed : 3 + 0.6 * (speed - 3);
    var ranges = new Ranges(new double[] {1, 2}, new double[] {7, 7});
    Boundary boundary =
        fit(
            List.of("velocity", "diameter"),
            List.of(ranges.sample(90, 3, 1)),
            d -> d[1] > critical.applyAsDouble(d[0]),
            d -> 0);
    for (double speed : new double[] {1.5, 3, 6}) {
      assertThat(LimitPoint.of(boundary::chance, new double[] {speed, 0}, 1, ranges, 0.9).changes())
          .singleElement()
          .satisfies(
              change ->
                  assertThat(critical.applyAsDouble(speed)).isBetween(change.low(), change.high()));
    }
    assertThat(LimitPoint.of(boundary::chance, new double[] {0, 3.7}, 0, ranges, 0.9).changes())
        .extracting(LimitPoint.Change::failsAbove)
        .containsExactly(true, false);
  }

  @Test
  void chancesAreCalibratedOnShotsThatScatter() {
    var random = new Random(3);
    Predicate<double[]> fails =
        design -> Math.log(design[0] / limit(design)) > 0.15 * random.nextGaussian();
    Boundary boundary = fit(PLATE, List.of(PLATES.sample(600, 4, 1)), fails, design -> 0);
    // One deviation either side of the limit, by the normal distribution.
    assertThat(boundary.chance(new double[] {900 * Math.exp(0.15), 3, 3}))
        .isCloseTo(0.841, within(0.06));
    assertThat(boundary.chance(new double[] {900 * Math.exp(-0.15), 3, 3}))
        .isCloseTo(0.159, within(0.06));
  }

  @Test
  void shotsThatAllHoldLeaveDoubtBeyondThem() {
    Boundary boundary =
        fit(
            List.of("diameter"),
            List.of(new double[] {1}, new double[] {2}, new double[] {3}),
            design -> false,
            design -> 0);
    assertThat(boundary.chance(new double[] {1.5})).isLessThan(0.05);
    assertThat(boundary.chance(new double[] {6})).isGreaterThan(0.2);
  }

  @Test
  void suggestedShotsLieAlongTheLimitAndNarrowIt() {
    List<double[]> first = LatinHypercube.of(PLATES, 10, 1);
    Boundary before = plates(10, BoundaryTest::residual);
    List<double[]> next =
        NextShots.of(before, PLATES, first, FailedRuns.NONE, RunCosts.EQUAL, 6, 0);
    assertThat(next)
        .hasSize(6)
        .allSatisfy(design -> assertThat(design[0] / limit(design)).isBetween(0.85, 1.2));
    assertThat(next.stream().mapToDouble(design -> design[2]).summaryStatistics())
        .satisfies(spread -> assertThat(spread.getMax() - spread.getMin()).isGreaterThan(1.2));
    LimitPoint.Change after =
        change(
            fit(
                PLATE,
                Stream.concat(first.stream(), next.stream()).toList(),
                design -> residual(design) > 0,
                BoundaryTest::residual));
    assertThat(after.high() - after.low())
        .isLessThan((change(before).high() - change(before).low()) / 2);
  }

  @Test
  void aRepeatedShotDoesNotPredictItself() {
    double[][] once = PLATES.sample(12, 4, 1);
    List<double[]> twice = Stream.of(once, once).flatMap(Stream::of).toList();
    double[] odd = {PLATES.upper()[0], 3, 3};
    List<double[]> all = Stream.concat(Stream.of(odd, odd, odd), twice.stream()).toList();
    // Far above the limit, three shots of one design held.
    Boundary boundary = fit(PLATE, all, d -> d[0] > limit(d) && d[0] != odd[0], d -> 0);
    assertThat(boundary.leftOutChance(0)).isGreaterThan(boundary.chance(odd) + 0.3);
  }
}
