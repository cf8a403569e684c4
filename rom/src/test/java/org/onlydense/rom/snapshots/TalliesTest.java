package org.onlydense.rom.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.Motions;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;

/** The shortcuts of a pass over a large run, against the plain sums. */
class TalliesTest {
  @ParameterizedTest
  @CsvSource({
    "3, 1, 0",
    "3, 1e-30, 0",
    "3, 1e25, 0",
    "3, 1, 1e4",
    "1, 1e-3, 5",
    "9, 1, 0",
    "3, 0, 7"
  })
  void roughStatisticsHoldInAnyUnits(int width, double spread, double mean) {
    var random = new Random(width);
    var rough = new RunningStatistics(width);
    var exact = new RunningStatistics(width);
    for (int points : new int[] {40_001, 5, 700}) {
      float[] values = new float[points * width];
      for (int at = 0; at < values.length; at++) {
        // A first particle far from the rest is the worst origin for the sums.
        values[at] =
            (float) (mean + spread * (at == 0 && points > 700 ? 300 : random.nextGaussian()));
      }
      rough.addRoughly(values);
      exact.add(values);
    }
    assertThat(rough.moments().variance())
        .isCloseTo(exact.moments().variance(), withinPercentage(0.01));
    assertThat(rough.moments().meanSquare())
        .isCloseTo(exact.moments().meanSquare(), withinPercentage(0.01));
    assertThat(rough.result().lows()).isEqualTo(exact.result().lows());
    assertThat(rough.result().highs()).isEqualTo(exact.result().highs());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, 2})
  void skippingSmallErrorsChangesNoFigure(double growth) {
    int frames = 20;
    int points = 5000;
    var random = new Random(1);
    var plain = new ErrorTally(3, 1);
    var skipping = new ErrorTally(3, 1, frames * points);
    for (int j = 0; j < frames; j++) {
      int frame = j;
      float[] errors = new float[3 * points];
      for (int at = 0; at < errors.length; at++) {
        errors[at] = (float) (Math.pow(growth, j) * random.nextGaussian());
      }
      plain.add(frame, 0, points, errors, new BitSet());
      ErrorTally.inLanes(
          List.of(skipping),
          1,
          (from, to, own) -> own.get(0).add(frame, 0, points, errors, new BitSet()));
    }
    List<Run> runs = List.of(Run.of("run", Motions.times(frames), j -> Snapshot.of(new float[0])));
    assertThat(skipping.worst(runs)).isEqualTo(plain.worst(runs));
  }
}
