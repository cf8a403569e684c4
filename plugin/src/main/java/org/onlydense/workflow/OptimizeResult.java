package org.onlydense.workflow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.rom.measure.Quantity;

/**
 * The best design or, if none is {@code feasible}, the nearest miss.
 *
 * @param value of the objective
 * @param time when the quantities are taken; null if that is each run's end, and those differ
 */
public record OptimizeResult(
    boolean feasible,
    List<Setting> settings,
    Aim aim,
    Value value,
    double confidence,
    @Nullable Double time,
    Map<Quantity, Predicted> quantities,
    List<Limit> limits,
    Remarks remarks) {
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

  public Map<String, Object> params() {
    Map<String, Object> params = new LinkedHashMap<>();
    settings.forEach(each -> params.put(each.name, each.value));
    return params;
  }
}
