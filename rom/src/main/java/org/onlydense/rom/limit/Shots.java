package org.onlydense.rom.limit;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Simulated or real shots, with what came of each.
 *
 * @param designs a row for each shot
 * @param residuals how far beyond the limit each failing shot was, such as its residual speed; 0 or
 *     NaN if that is not known
 */
public record Shots(
    List<String> parameters, double[][] designs, boolean[] fails, double[] residuals) {
  public Shots {
    if (designs.length == 0
        || fails.length != designs.length
        || residuals.length != designs.length) {
      throw new IllegalArgumentException("each shot needs a design, an outcome and a residual");
    }
  }

  public int size() {
    return fails.length;
  }

  public int failures() {
    return (int) IntStream.range(0, size()).filter(shot -> fails[shot]).count();
  }

  boolean isGraded(int shot) {
    return fails[shot] && residuals[shot] > 0;
  }
}
