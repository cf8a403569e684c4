package org.onlydense.workflow.follow;

import java.util.List;
import java.util.OptionalDouble;

/**
 * Estimates the error of a forecast from now to the end, by how earlier ones have done. The
 * constants were chosen on a Taylor bar, the example, a Whipple shield and seven random shots.
 */
public final class StoppingRule {
  /** A forecast is evidence once it has been tested for this share of the time that is left. */
  public static final double TESTED = 0.5;

  /** And on so many frames. */
  private static final int LEAST_SCORES = 3;

  /** A later forecast is usually better than an earlier one, but not always. */
  private static final double MARGIN = 1.25;

  private StoppingRule() {}

  /**
   * Returns the forecasts that the estimate rests on, or may come to: the newest that is evidence,
   * and the later ones. Takes and gives them in order of time.
   */
  public static List<Origin> relevant(List<Origin> origins, double now, double until) {
    int first = origins.size();
    // How a forecast did before an impact says nothing of the time after it.
    while (first > 0 && origins.get(first - 1).contact() == null) {
      first--;
      if (isEvidence(origins.get(first), now, until)) {
        break;
      }
    }
    return origins.subList(first, origins.size());
  }

  /** Returns the estimate in spacings, or nothing without evidence. */
  public static OptionalDouble estimate(List<Origin> origins, double now, double until) {
    List<Origin> relevant = relevant(origins, now, until);
    return relevant.isEmpty()
            || !isEvidence(relevant.get(0), now, until)
            || relevant.stream().anyMatch(origin -> origin.scored() < now)
        ? OptionalDouble.empty()
        : relevant.stream()
            .filter(origin -> origin.misses().size() >= LEAST_SCORES)
            .mapToDouble(origin -> MARGIN * extrapolated(origin, until - now))
            .max();
  }

  private static boolean isEvidence(Origin origin, double now, double until) {
    return origin.misses().size() >= LEAST_SCORES && now - origin.time() >= TESTED * (until - now);
  }

  /**
   * Returns the largest error up to a horizon. Beyond the tested one, it goes on growing by the
   * power of time that it last did, from 1 to 2.
   */
  private static double extrapolated(Origin origin, double horizon) {
    double span = origin.scored() - origin.time();
    if (horizon <= span) {
      return largest(origin, horizon);
    }
    double power = Math.log(largest(origin, span) / largest(origin, span / 2)) / Math.log(2);
    return largest(origin, span) * Math.pow(horizon / span, power < 2 ? Math.max(1, power) : 2);
  }

  /**
   * Returns the largest error up to a horizon, where errors lie on straight lines between the
   * frames.
   */
  private static double largest(Origin origin, double horizon) {
    double largest = 0;
    var before = new Origin.Miss(origin.time(), "", 0);
    for (Origin.Miss miss : origin.misses()) {
      double share =
          Math.min(1, (origin.time() + horizon - before.time()) / (miss.time() - before.time()));
      largest =
          share > 0
              ? Math.max(largest, before.spacings() + share * (miss.spacings() - before.spacings()))
              : largest;
      before = miss;
    }
    return largest;
  }
}
