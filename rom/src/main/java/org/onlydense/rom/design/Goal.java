package org.onlydense.rom.design;

import java.util.List;

/** What a design should achieve: the least or the greatest of an objective, within limits. */
public record Goal(Response objective, boolean maximize, List<Limit> limits) {
  /** A response that must be at most, or else at least, a bound. */
  public record Limit(Response response, boolean atMost, double bound) {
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

    /** Returns by how much a value breaks the limit, in the response's scale; negative if not. */
    double excess(double value) {
      return (atMost ? value - bound : bound - value) / response.scale();
    }
  }

  /** Returns a value of the objective with the sign that makes less better. */
  double cost(double value) {
    return maximize ? -value : value;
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
