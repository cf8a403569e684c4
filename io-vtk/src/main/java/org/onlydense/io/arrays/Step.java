package org.onlydense.io.arrays;

import org.onlydense.io.state.Tracers;

/** Some particles in two successive frames. */
public record Step(Tracers from, Tracers to) {
  double move(int value) {
    return to.x()[value] - from.x()[value];
  }

  double before(int value) {
    return from.v() == null ? Double.NaN : from.v()[value];
  }

  double after(int value) {
    return to.v() == null ? Double.NaN : to.v()[value];
  }

  boolean isKnown(int value) {
    return Double.isFinite(move(value) + before(value) + after(value));
  }
}
