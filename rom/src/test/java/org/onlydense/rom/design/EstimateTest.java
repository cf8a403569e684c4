package org.onlydense.rom.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 10, 24, 1000})
  void quantilesAreThoseOfHipparchus(int degrees) {
    for (double p : new double[] {1e-12, 1e-8, 1e-3, 0.05, 0.4999, 0.5, 0.7, 0.95, 1 - 1e-6}) {
      double expected = new TDistribution(degrees).inverseCumulativeProbability(p);
      assertThat(Estimate.of(0, 1, degrees, true).quantile(p))
          .isCloseTo(expected, within(1e-7 * (1 + Math.abs(expected))));
    }
    assertThat(Estimate.of(0, 1, degrees, true).quantile(1)).isInfinite();
  }
}
