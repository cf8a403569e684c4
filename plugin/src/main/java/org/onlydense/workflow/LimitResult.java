package org.onlydense.workflow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.ReferenceCurve;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.model.Parameters;

/**
 * Where an outcome changes: at one design, or at each value of a second parameter.
 *
 * @param curves give the chance at any design, for drawing. There is one, or one for each group of
 *     a table's shots, such as those of an alloy; and for a surface, that many at each value of its
 *     last parameter
 * @param tests how well the real shots are predicted, if there are any
 * @param rows each of those shots' row in its file
 * @param resolution of the first point; null for a table of shots
 */
public record LimitResult(
    List<LimitCurve> curves,
    @Nullable Scorecard tests,
    long[] rows,
    @Nullable Resolution resolution,
    @Nullable ReferenceCurve reference,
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

  /** Returns the points of all curves. */
  public List<Point> points() {
    return curves.stream().flatMap(curve -> points(curve).stream()).toList();
  }

  public static List<Point> points(LimitCurve curve) {
    return curve.points().stream().map(point -> point(curve, point)).toList();
  }

  /** Returns how well each shot is predicted from the others. */
  public Scorecard leftOut() {
    return Scorecard.joined(families().stream().map(family -> family.get(0).leftOut()).toList());
  }

  /** Returns the curves of each group of shots. */
  public List<List<LimitCurve>> families() {
    return List.copyOf(
        curves.stream()
            .collect(
                Collectors.groupingBy(LimitCurve::group, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  static Point point(LimitCurve curve, LimitPoint point) {
    List<Change> changes =
        point.changes().stream()
            .map(
                change ->
                    new Change(
                        new Value.Estimated(
                            change.value(),
                            Double.isNaN(change.low()) ? Double.NEGATIVE_INFINITY : change.low(),
                            Double.isNaN(change.high()) ? Double.POSITIVE_INFINITY : change.high()),
                        change.failsAbove()))
            .toList();
    String outcome = changes.isEmpty() ? curve.throughout(point) : changes.get(0).outcome();
    Map<String, Object> params = new LinkedHashMap<>(curve.group());
    params.putAll(new Parameters(curve.others()).named(point.design()));
    return new Point(
        params,
        changes.isEmpty()
            ? new Value.Unknown(
                Objects.requireNonNullElse(
                    curve.doubt(),
                    "the likelier outcome does not change within the range: it " + outcome))
            : changes.get(0).value(),
        outcome,
        point.least(),
        point.most(),
        changes);
  }
}
