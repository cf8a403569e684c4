package org.onlydense.rom.metrics;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How close a field is to the truth. MSE and MAE are means over particles and components. R² is 1 −
 * Σ(truth − guess)² / Σ(truth − mean)², with the mean taken for each component: the {@code
 * variance_weighted} score of scikit-learn.
 *
 * @param r2 null where the truth is the same at every particle, as the first displacement is
 */
public record Score(@Nullable Double r2, double mse, double mae) {
  /** Scores one frame, leaving out the absent particles. */
  public static Score of(float[] truth, float[] guess, int components, BitSet absent) {
    double squares = 0;
    double sizes = 0;
    int points = truth.length / components;
    for (int from = absent.nextClearBit(0); from < points; ) {
      int next = absent.nextSetBit(from);
      int to = next < 0 ? points : next;
      for (int i = from * components; i < to * components; i++) {
        double error = (double) truth[i] - guess[i];
        squares += error * error;
        sizes += Math.abs(error);
      }
      from = absent.nextClearBit(to);
    }
    Moments moments = Moments.of(truth, components, absent);
    double count = Math.max(1, points - absent.cardinality());
    return new Score(
        moments.varies() ? 1 - squares / count / moments.variance() : null,
        squares / count / components,
        sizes / count / components);
  }

  /** Averages the scores of frames; R² over the frames where it is defined. */
  public static Score mean(List<Score> frames) {
    var r2 = frames.stream().map(Score::r2).filter(Objects::nonNull).mapToDouble(x -> x).average();
    return new Score(
        r2.isPresent() ? r2.getAsDouble() : null,
        frames.stream().mapToDouble(Score::mse).average().orElseThrow(),
        frames.stream().mapToDouble(Score::mae).average().orElseThrow());
  }
}
