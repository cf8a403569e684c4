package org.onlydense.rom.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.data.Body;

class LandingTest {
  /** Parts 0, 1 and 2 are rows of four particles along x. Part 0 rests, and ends at x = 3. */
  private static OptionalDouble landing(double unit, double middle, double last) {
    double[] starts = {0, middle, last};
    double[] positions = new double[36];
    Arrays.setAll(positions, at -> at % 3 == 0 ? unit * (starts[at / 12] + at / 3 % 4) : 0);
    Body body = Body.of(positions, IntStream.range(0, 12).map(i -> i / 4).toArray());
    return Landing.first(
        body,
        time -> {
          float[] moved = new float[36];
          for (int i = 4; i < 12; i++) {
            moved[3 * i] = (float) (-unit * (i < 8 ? 0.1 : time));
          }
          return moved;
        },
        1,
        17);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-5})
  void onlyAPartInFreeFlightLands(double unit) {
    assertThat(landing(unit, 4, 16)).hasValue(12);
    assertThat(landing(unit, 4, 30)).isEmpty();
    // One that is pushing into another, which is held, is past its impact.
    assertThat(landing(unit, 4, 9)).isEmpty();
  }
}
