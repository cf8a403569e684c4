package org.onlydense.rom.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The expected values are those of scikit-learn 1.2.1, with multioutput="variance_weighted". */
class ScoreTest {
  private static final float[] TRUTH = {1, 10, 0, 2, 14, 0, 4, 9, 0, 7, 20, 0, 3, 11, 0};
  private static final float[] GUESS = {1.5f, 9, 0, 2, 15, 0, 3, 9.25f, 0, 7.5f, 18, 0, 2, 13, 0};

  @Test
  void matchesScikitLearn() {
    Score score = Score.of(TRUTH, GUESS, 3, new BitSet());
    assertThat(score.r2()).isCloseTo(0.874375, within(1e-12));
    assertThat(score.mse()).isCloseTo(0.8375, within(1e-12));
    assertThat(score.mae()).isCloseTo(0.6166666666666667, within(1e-12));
  }

  @Test
  void leavesOutAbsentParticles() {
    Score score = Score.of(TRUTH, GUESS, 3, BitSet.valueOf(new long[] {1 << 3}));
    assertThat(score.r2()).isCloseTo(0.5625, within(1e-12));
    assertThat(score.mse()).isCloseTo(0.6927083333333334, within(1e-12));
    assertThat(score.mae()).isCloseTo(0.5625, within(1e-12));
  }

  @Test
  void uniformFrameHasNoR2AndDoesNotRaiseTheMean() {
    Score uniform = Score.of(new float[] {5, 5}, new float[] {5, 5}, 1, new BitSet());
    assertThat(uniform.r2()).isNull();
    assertThat(Score.mean(List.of(uniform, new Score(0.5, 2, 4)))).isEqualTo(new Score(0.5, 1, 2));
  }
}
