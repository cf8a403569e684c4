package org.onlydense.workflow;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.Scorecard;

/**
 * Where an outcome changes: at one design, or at each value of a second parameter.
 *
 * @param leftOut how well each shot is predicted from the others
 * @param tests how well the real shots are, if there are any
 * @param rows each of those shots' row in its file
 * @param curve gives the chance at any design, for drawing
 */
public record LimitResult(
    List<Point> points,
    Scorecard leftOut,
    @Nullable Scorecard tests,
    long[] rows,
    LimitCurve curve,
    Remarks remarks) {
  /**
   * The limit at one design.
   *
   * @param params the other parameters: a Double, or the String of a choice
   * @param value that of the first change
   * @param outcome what happens above it or, with none, all through the range
   * @param least the least probability of failing in that range
   */
  public record Point(
      Map<String, Object> params,
      Value value,
      String outcome,
      double least,
      double most,
      List<Change> changes) {}

  public record Change(Value.Estimated value, boolean failsAbove) {
    public String outcome() {
      return failsAbove ? "fails above" : "fails below";
    }
  }
}
