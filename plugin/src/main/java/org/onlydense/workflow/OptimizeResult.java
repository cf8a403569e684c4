package org.onlydense.workflow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.model.Labels;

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
    Labels labels,
    Remarks remarks) {
  /**
   * A design, with what the runs predict of it.
   *
   * @param value of the objective, under the threat that is worst for it
   * @param quantities under the threat that is worst for the limits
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

    /** Returns the threats, each with its value in the worst of them. */
    public List<Setting> threats() {
      return settings.stream().filter(Setting::threat).toList();
    }
  }

  /**
   * A parameter of the design.
   *
   * @param value a Double, or the String of a choice
   * @param free whether it was chosen
   * @param threat whether it was taken at its worst
   * @param range the ends of that search; empty unless it was of a number
   * @param listed its only values, if it was not of a whole range
   */
  public record Setting(
      String name,
      Object value,
      boolean free,
      boolean threat,
      List<Double> range,
      List<Object> listed) {
    public boolean isAtEnd() {
      return free && range.contains(value);
    }
  }

  /**
   * How far a design is from a limit.
   *
   * @param of the limited quantity or, for an outcome, a parameter of the design
   * @param at the value of that at which half of all shots would break the limit
   * @param value the distance from there, in the same unit; negative on the failing side
   * @param interval for an outcome, the ends of the 90% interval of {@code at}; NaN for an open one
   */
  public record Margin(String of, double at, double value, List<Double> interval) {}

  /**
   * A limit, with the design's value under its worst threat.
   *
   * @param probability that simulations would meet it under every threat
   * @param margin under its worst threat; null if the runs do not show where the outcome changes
   */
  public record Limit(
      String limit,
      String name,
      double bound,
      Value value,
      double probability,
      Optimizer.Standing standing,
      Map<String, Object> worstThreat,
      @Nullable Margin margin) {}

  public boolean feasible() {
    return best != null;
  }
}
