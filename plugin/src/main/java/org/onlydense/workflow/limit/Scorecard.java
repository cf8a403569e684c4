package org.onlydense.workflow.limit;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.measure.Failure;

/** How well some chances of failing foretold shots that they were not fitted to. */
public record Scorecard(Shots shots, double[] chances) {
  /**
   * The gain in log likelihood that random outcomes seldom reach. A few shots cannot reach it
   * either, so they need less.
   */
  private static final double LUCK = 2;

  private static final double LUCK_A_SHOT = 0.1;

  /** One freak shot counts as no less likely than this. */
  private static final double SURPRISE = 0.02;

  /** Scores each shot of a fit as the others predict it. */
  public static Scorecard leftOut(Failure failure) {
    Shots shots = failure.boundary().shots();
    return new Scorecard(
        shots, IntStream.range(0, shots.size()).mapToDouble(failure.leftOut()).toArray());
  }

  public static Scorecard of(Failure failure, Shots tests) {
    return new Scorecard(tests, Stream.of(tests.designs()).mapToDouble(failure.chance()).toArray());
  }

  /** Returns one card for the shots of several. */
  public static Scorecard joined(List<Scorecard> cards) {
    return new Scorecard(
        Shots.joined(cards.stream().map(Scorecard::shots).toList()),
        Vectors.join(cards.stream().map(Scorecard::chances).toArray(double[][]::new)));
  }

  /**
   * Tells whether left-out chances foretell the outcomes better than their share alone does, by
   * more than luck.
   */
  boolean beatsChance() {
    double gain = 0;
    for (int k = 0; k < chances.length; k++) {
      boolean failed = shots.fails()[k];
      // Laplace's rule of succession, on the other shots.
      double share =
          (failed ? shots.failures() : shots.size() - shots.failures()) / (shots.size() + 1.0);
      gain += Math.log(Math.max(SURPRISE, failed ? chances[k] : 1 - chances[k]) / share);
    }
    return gain > Math.min(LUCK, LUCK_A_SHOT * shots.size());
  }

  /** Tells whether more shots are right than have the commonest outcome. */
  boolean beatsCommonest() {
    return right() > Math.max(shots.failures(), shots.size() - shots.failures());
  }

  /** Tells whether every shot that failed has a greater chance than any that held. */
  boolean separates() {
    return chancesOf(true).min().orElse(1) > chancesOf(false).max().orElse(0);
  }

  private DoubleStream chancesOf(boolean failed) {
    return IntStream.range(0, chances.length)
        .filter(k -> shots.fails()[k] == failed)
        .mapToDouble(k -> chances[k]);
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
