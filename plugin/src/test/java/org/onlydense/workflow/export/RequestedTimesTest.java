package org.onlydense.workflow.export;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RequestedTimesTest {
  @Test
  void framesCloserThanTheSlackStayApart() {
    double[] frames = {0, 1e-9, 2e-9, 1};
    for (double frame : frames) {
      assertThat(RequestedTimes.toFrame(frame, frames, 1e-6)).isEqualTo(frame);
    }
    assertThat(RequestedTimes.toFrame(1 - 1e-7, frames, 1e-6)).isEqualTo(1);
    assertThat(RequestedTimes.toFrame(-1e-7, frames, 1e-6)).isZero();
    assertThat(RequestedTimes.toFrame(0.5, frames, 1e-6)).isEqualTo(0.5);
  }
}
