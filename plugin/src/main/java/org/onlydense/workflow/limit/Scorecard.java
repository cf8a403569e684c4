package org.onlydense.workflow.limit;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.limit.Shots;
import org.onlydense.workflow.measure.Failure;

/** How well some chances of failing foretold shots that they were not fitted to. */
public record Scorecard(Shots shots, double[] chances) {
  /** Scores each shot of a fit as the others predict it. */
  public static Scorecard leftOut(Failure failure) {
    Shots shots = failure.boundary().shots();
    return new Scorecard(
        shots, IntStream.range(0, shots.size()).mapToDouble(failure.leftOut()).toArray());
  }

  public static Scorecard of(Failure failure, Shots tests) {
    return new Scorecard(tests, Stream.of(tests.designs()).mapToDouble(failure.chance()).toArray());
  }

  private int wrong(boolean failed) {
    return (int)
        IntStream.range(0, chances.length)
            .filter(k -> shots.fails()[k] == failed && (chances[k] >= 0.5) != failed)
            .count();
  }

  /** Returns the number of shots that failed and were predicted to hold. */
  public int missed() {
    return wrong(true);
  }

  public int right() {
    return chances.length - wrong(true) - wrong(false);
  }

  public String text() {
    return "%d of %d right; %d of the %d that failed were predicted to hold"
        .formatted(right(), shots.size(), missed(), shots.failures());
  }
}
