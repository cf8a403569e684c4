package org.onlydense.workflow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.rom.measure.Quantity;

/**
 * The answer of a search.
 *
 * @param best null if no design meets the limits
 * @param nearestMiss null if one does
 * @param time when the quantities are taken; null if that is each run's end, and those differ
 * @param limits how the best design, or else the nearest miss, stands to each
 * @param resolution the best objective at each spacing
 */
public record OptimizeResult(
    @Nullable Candidate best,
    @Nullable Candidate nearestMiss,
    Aim aim,
    double confidence,
    @Nullable Double time,
    List<Limit> limits,
    @Nullable Resolution resolution,
    Remarks remarks) {
  /**
   * A design, with what the runs predict of it.
   *
   * @param value of the objective
   * @param extrapolated whether it lies well outside the runs
   */
  public record Candidate(
      List<Setting> settings,
      Value value,
      Map<Quantity, Predicted> quantities,
      boolean extrapolated) {
    public Map<String, Object> params() {
      Map<String, Object> params = new LinkedHashMap<>();
      settings.forEach(each -> params.put(each.name, each.value));
      return params;
    }
  }

  /**
   * A parameter of the design.
   *
   * @param value a Double, or the String of a choice
   * @param free whether it was searched
   * @param range the ends of that search; empty unless it was of a number
   */
  public record Setting(String name, Object value, boolean free, List<Double> range) {
    public boolean isAtEnd() {
      return range.contains(value);
    }
  }

  /** A limit, with the design's value and the probability that a simulation would meet it. */
  public record Limit(
      String limit,
      String name,
      double bound,
      Value value,
      double probability,
      Optimizer.Standing standing) {}

  public boolean feasible() {
    return best != null;
  }
}
