package org.onlydense.rom.math;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GramSchmidtTest {
  @Test
  void leavesAVectorOfZerosAsItIs() {
    assertThat(GramSchmidt.of(new double[][] {{4, 0}, {0, 0}}).mixing())
        .isDeepEqualTo(new double[][] {{0.5, 0}, {0, 1}});
  }
}
