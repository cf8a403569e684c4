package org.onlydense.plugin.limit;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.plugin.text.Tables;
import org.onlydense.rom.limit.LimitPoint;

/**
 * The answer of {@code limit}, as text, JSON and CSV.
 *
 * @param tests the real shots, if there are any
 * @param rows each test's row in its file
 */
public record LimitReport(
    LimitCurve curve, @Nullable Scorecard tests, long[] rows, List<String> warnings) {
  /** The text shows this many steps of a curve, or a few more. */
  private static final int LEAST_ROWS = 6;

  private static final LimitPoint.Change NONE =
      new LimitPoint.Change(Double.NaN, Double.NaN, Double.NaN, true);

  public static LimitPoint.Change first(LimitPoint point) {
    return point.changes().isEmpty() ? NONE : point.changes().get(0);
  }

  public String heading() {
    return "The %s at which %s changes%s"
        .formatted(
            curve.name(curve.find()),
            curve.fails().text(),
            curve.held().isEmpty() ? "" : ", with " + curve.held());
  }

  /** Returns the table for people, with its header. */
  public List<List<String>> table() {
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of(
            curve.over() < 0 ? "" : curve.label(curve.over()),
            curve.label(curve.find()),
            NumberText.brief(100 * curve.confidence()) + "% interval",
            "outcome"));
    for (LimitPoint point : shownPoints()) {
      String across = curve.over() < 0 ? "" : NumberText.brief(point.design()[curve.over()]);
      for (LimitPoint.Change change : point.changes()) {
        table.add(
            List.of(
                across,
                shown(change.value()),
                shown(change.low()) + " to " + shown(change.high()),
                LimitCurve.side(change)));
      }
      if (point.changes().isEmpty()) {
        table.add(
            List.of(
                across,
                "-",
                "-",
                curve.side(point)
                    + (point.least() >= 0.5
                        ? ""
                        : " (chance up to " + (int) Math.ceil(100 * point.most()) + "%)")));
      }
    }
    return table;
  }

  private List<LimitPoint> shownPoints() {
    int over = curve.over();
    if (over < 0) {
      return curve.points();
    }
    List<LimitPoint> all = curve.points();
    return Arrays.stream(
            LimitCurve.steps(
                curve.ranges().lower()[over], curve.ranges().upper()[over], LEAST_ROWS))
        .mapToObj(
            value ->
                Collections.min(
                    all,
                    Comparator.comparingDouble(point -> Math.abs(point.design()[over] - value))))
        .distinct()
        .toList();
  }

  private static String shown(double value) {
    return Double.isNaN(value) ? "unknown" : NumberText.rounded(value, 4);
  }

  /** Returns sentences on what the curve rests on, and how well it foretells shots. */
  public List<String> basis() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Searched from %s to %s. Fitted to %d shots, by %s."
            .formatted(
                NumberText.brief(curve.ranges().lower()[curve.find()]),
                NumberText.brief(curve.ranges().upper()[curve.find()]),
                curve.shots().size(),
                curve.failure().boundary().isGraded()
                    ? "their outcomes and how far beyond the limit each was"
                    : "their outcomes alone"));
    lines.add(
        "Each shot predicted from the others: " + Scorecard.leftOut(curve.failure()).text() + ".");
    if (tests != null) {
      lines.add("The tests, each at its own parameters: " + tests.text() + ".");
    }
    return lines;
  }

  public String text() {
    return heading() + "\n" + Tables.text(table()) + "\n" + String.join("\n", basis()) + "\n";
  }

  /** Returns a row for each change, or one for a point that has none. */
  public String csv() {

    List<List<String>> table = new ArrayList<>();
    String name = curve.name(curve.find());
    table.add(
        Stream.concat(
                curve.others().stream().map(Parameters.Parameter::name),
                Stream.of(name, name + ".low", name + ".high", "outcome"))
            .toList());
    for (LimitPoint point : curve.points()) {
      for (LimitPoint.Change change : point.changes().isEmpty() ? List.of(NONE) : point.changes()) {
        Stream<String> values =
            Stream.concat(
                curve.others().stream().map(each -> each.exact(point.design())),
                DoubleStream.of(change.value(), change.low(), change.high())
                    .mapToObj(NumberText::exact));
        String side = point.changes().isEmpty() ? curve.side(point) : LimitCurve.side(change);
        table.add(Stream.concat(values, Stream.of(side)).toList());
      }
    }
    return Tables.csv(table);
  }

  public String json() {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.put("fails", curve.fails().text())
        .put("find", curve.name(curve.find()))
        .put("over", curve.over() < 0 ? null : curve.name(curve.over()))
        .put("confidence", curve.confidence());
    NumberText.put(
        root,
        "range",
        new double[] {curve.ranges().lower()[curve.find()], curve.ranges().upper()[curve.find()]});
    ArrayNode points = root.putArray("points");
    for (LimitPoint point : curve.points()) {
      ObjectNode node = points.addObject();
      new Parameters(curve.others()).put(node.putObject("params"), point.design());
      put(node, first(point));
      NumberText.put(
          node.put("outcome", curve.side(point)),
          "probability",
          new double[] {point.least(), point.most()});
      ArrayNode changes = node.putArray("changes");
      point
          .changes()
          .forEach(
              change -> put(changes.addObject(), change).put("failsAbove", change.failsAbove()));
    }
    root.put("usesResiduals", curve.failure().boundary().isGraded());
    Scorecard.leftOut(curve.failure()).put(root.putObject("leftOut"));
    if (tests != null) {
      ObjectNode node = root.putObject("tests");
      tests.put(node);
      ArrayNode shots = node.putArray("shots");
      for (int k = 0; k < rows.length; k++) {
        ObjectNode shot = shots.addObject().put("row", rows[k]);
        curve.parameters().put(shot.putObject("params"), tests.shots().designs()[k]);
        shot.put("failed", tests.shots().fails()[k]).put("probability", tests.chances()[k]);
      }
    }
    warnings.forEach(root.putArray("warnings")::add);
    return root.toPrettyString() + "\n";
  }

  private static ObjectNode put(ObjectNode node, LimitPoint.Change change) {
    NumberText.put(node, "value", change.value());
    if (Double.isNaN(change.value())) {
      return node.putNull("interval");
    }
    NumberText.put(node, "interval", new double[] {change.low(), change.high()});
    return node;
  }
}
