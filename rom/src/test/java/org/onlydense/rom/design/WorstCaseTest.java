package org.onlydense.rom.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.onlydense.rom.math.Matrices;

/** Designs are a speed and a thickness, and the worst speed is inside its range. */
class WorstCaseTest {
  private static final Ranges RANGES = new Ranges(new double[] {2000, 1}, new double[] {8000, 4.5});

  private static double needed(double speed) {
    return 1.5 + 1.5 * Math.exp(-Math.pow((speed - 5300) / 1300, 2));
  }

  private static WorstCase thinnest(Ranges ranges, Goal.Limit limit, double confidence) {
    return WorstCase.search(
        new Goal(Response.parameter(1, ranges), false, List.of(limit)),
        ranges.only(p -> p == 1),
        new Threats(ranges.only(p -> p == 0)),
        confidence);
  }

  /** A limit on the depth of a crater, as a share of the thickness; speeds are in some unit. */
  private static Goal.Limit depth(List<double[]> designs, double unit) {
    double[][] runs =
        designs.stream().map(run -> new double[] {run[0] * unit, run[1]}).toArray(double[][]::new);
    return new Goal.Limit(
        Surrogate.fit(
            runs, designs.stream().mapToDouble(run -> needed(run[0]) / run[1]).toArray(), false),
        true,
        1);
  }

  @Test
  void theWorstSpeedIsFoundInsideItsRangeInAnyUnitAndOrder() {
    List<double[]> designs = new ArrayList<>(LatinHypercube.of(RANGES, 40, 1));
    WorstCase found = thinnest(RANGES, depth(designs, 1), 0.9);
    assertThat(found.design()[0]).isCloseTo(5300, within(200.0));
    assertThat(found.design()[1]).isBetween(2.97, 3.15);
    assertThat(found.limits().get(0).probability()).isBetween(0.9, 0.92);

    Collections.shuffle(designs, new Random(0));
    WorstCase other = thinnest(RANGES.with(0, 2, 8), depth(designs, 1e-3), 0.9);
    assertThat(other.design()[1]).isCloseTo(found.design()[1], withinPercentage(0.2));
  }

  @Test
  void ifNothingHoldsTheNearestMissIsTheThickestWallAtItsWorstSpeed() {
    WorstCase found =
        thinnest(RANGES.with(1, 1, 2.5), depth(LatinHypercube.of(RANGES, 40, 1), 1), 0.9);
    assertThat(found.feasible()).isFalse();
    assertThat(found.design()[0]).isCloseTo(5300, within(300.0));
    assertThat(found.design()[1]).isEqualTo(2.5);
  }

  /** Errors that are one below 5000 and another above make two chances of failing. */
  @Test
  void theConfidenceIsOfAllThreatsTogether() {
    Response depth = depth(LatinHypercube.of(RANGES, 12, 2), 1).response();
    var twoZones =
        new Response() {
          @Override
          public Estimate at(double[] design) {
            return depth.at(new double[] {5300, design[1]});
          }

          @Override
          public double scale() {
            return depth.scale();
          }

          @Override
          public double[][] correlations(double[][] designs) {
            return Matrices.symmetric(
                designs.length, (i, j) -> (designs[i][0] < 5000) == (designs[j][0] < 5000) ? 1 : 0);
          }
        };
    var limit = new Goal.Limit(twoZones, true, 1);
    WorstCase found = thinnest(RANGES, limit, 0.8);
    assertThat(Math.pow(limit.probability(found.design()), 2))
        .isBetween(0.795, 0.825)
        .isCloseTo(found.limits().get(0).probability(), within(0.005));
  }
}
