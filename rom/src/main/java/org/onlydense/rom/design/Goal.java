package org.onlydense.rom.design;

import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;

/** What a design should achieve: the least or the greatest of an objective, within limits. */
public record Goal(Response objective, boolean maximize, List<Limit> limits) {
  /** A response that must be at most, or else at least, a bound. */
  public record Limit(Response response, boolean atMost, double bound) {
    /** A side is as good as certain this many log odds from the confidence. */
    private static final double SURE = 9;

    /** Returns the limit that any value meets, and having none does not. */
    public static Limit exists(Response response) {
      return new Limit(response, true, Double.POSITIVE_INFINITY);
    }

    /** Returns the probability that a simulation of the design would meet the limit. */
    public double probability(double[] design) {
      return probability(response.at(design));
    }

    /** Returns the probability that an estimate of the response meets the limit. */
    public double probability(Estimate estimate) {
      return estimate.probability(atMost, bound);
    }

    /**
     * Tells whether it only asks on which side of a limit a design is, so that the value shows no
     * margin.
     */
    public boolean isOutcome(double[] design) {
      return Double.isInfinite(bound)
          || (response.at(design).isHurdle()
              && (bound <= Double.MIN_VALUE || (!atMost && bound == 1)));
    }

    /**
     * Returns by how much a design breaks the limit at a confidence, in the response's scale;
     * negative if it does not.
     */
    ToDoubleFunction<double[]> excess(double confidence) {
      double scale = response.scale();
      // The score is the same for all designs, and costs more than a prediction.
      var scores = new ConcurrentHashMap<Integer, Double>();
      return design -> {
        Estimate estimate = response.at(design);
        // A value that is zero or missing all over one side of a limit shows no way toward it, but
        // its chance does.
        if (estimate.isHurdle() || estimate.exists() < 1) {
          double odds = logOdds(confidence) - logOdds(probability(estimate));
          return (Math.abs(odds) < SURE
                  ? odds
                  : Math.copySign(SURE + 20, odds) + 12 * Math.atan(harm(design, estimate)))
              / 40;
        }
        double score =
            scores.computeIfAbsent(estimate.degrees(), degrees -> estimate.score(confidence));
        return (atMost ? estimate.at(score) - bound : bound - estimate.at(-score)) / scale;
      };
    }

    /**
     * Orders the designs whose side is as good as certain, where a chance would only order their
     * doubts.
     */
    private double harm(double[] design, Estimate estimate) {
      double sign = atMost ? 1 : -1;
      return estimate.exists() < 0.5 || Double.isInfinite(bound)
          ? response.depth(design)
          : (estimate.isHurdle() ? sign : 1) * response.depth(design)
              + sign * (estimate.median() - bound) / response.scale();
    }

    private static double logOdds(double probability) {
      return Math.log((probability + 1e-15) / (1 - probability + 1e-15));
    }
  }

  /** Returns a value of the objective with the sign that makes less better. */
  double cost(double value) {
    return maximize ? -value : value;
  }

  double costAt(double[] design) {
    return cost(objective.at(design).median());
  }

  /** Returns the probability that a design meets all limits, taking them to be independent. */
  double probability(double[] design) {
    return limits.stream()
        .mapToDouble(limit -> limit.probability(design))
        .reduce(1, (a, b) -> a * b);
  }

  Goal believing(double[] design) {
    return new Goal(
        objective.believing(design),
        maximize,
        limits.stream()
            .map(limit -> new Limit(limit.response.believing(design), limit.atMost, limit.bound))
            .toList());
  }
}
