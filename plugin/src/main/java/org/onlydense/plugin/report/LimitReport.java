package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onlydense.workflow.LimitResult;
import org.onlydense.workflow.Resolution;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.ReferenceCurve;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** The answer of {@code limit}, as text, JSON and CSV. */
public record LimitReport(LimitResult found) {
  /** The text shows this many steps of a curve, or a few more. */
  private static final int LEAST_ROWS = 6;

  /** Returns the first curve, which has the names and the held numbers of all. */
  LimitCurve curve() {
    return found.curves().get(0);
  }

  private boolean isSplit() {
    return found.families().size() > 1;
  }

  public String heading() {
    String held = phrase(isSplit() ? "" : curve().label(), curve().held());
    return "The %s at which %s changes%s"
        .formatted(
            curve().name(curve().find()),
            curve().labels().worded(curve().fails().text()),
            held.isEmpty() ? "" : ", with " + held);
  }

  private static String phrase(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
  }

  /** Returns the table for people, with its header. */
  public List<List<String>> table() {
    List<List<String>> table = new ArrayList<>();
    table.add(
        List.of(
            curve().over() < 0 ? "" : curve().label(curve().over()),
            curve().label(curve().find()),
            NumberText.brief(100 * curve().confidence()) + "% interval",
            "outcome"));
    found.curves().forEach(curve -> table.addAll(rows(curve)));
    return table;
  }

  private List<List<String>> rows(LimitCurve curve) {
    List<List<String>> table = new ArrayList<>();
    for (LimitResult.Point point : shownPoints(LimitResult.points(curve))) {
      String across =
          phrase(
              isSplit() ? curve.label() : "",
              curve.member(),
              curve.over() < 0
                  ? ""
                  : (curve.family() == null ? "" : "at ") + NumberText.brief(across(point)));
      for (LimitResult.Change change : point.changes()) {
        Value.Estimated value = change.value();
        table.add(
            List.of(
                across,
                shown(value.value()),
                shown(value.low()) + " to " + shown(value.high()),
                change.outcome()));
      }
      if (point.changes().isEmpty()) {
        table.add(
            List.of(
                across,
                "-",
                "-",
                point.outcome()
                    + (point.least() >= 0.5
                        ? ""
                        : " (chance up to " + (int) Math.ceil(100 * point.most()) + "%)")));
      }
    }
    return table;
  }

  private double across(LimitResult.Point point) {
    return (Double) Objects.requireNonNull(point.params().get(curve().name(curve().over())));
  }

  private List<LimitResult.Point> shownPoints(List<LimitResult.Point> all) {
    return curve().over() < 0
        ? all
        : Arrays.stream(
                LimitCurve.steps(across(all.get(0)), across(all.get(all.size() - 1)), LEAST_ROWS))
            .mapToObj(
                value ->
                    Collections.min(
                        all, Comparator.comparingDouble(point -> Math.abs(across(point) - value))))
            .distinct()
            .toList();
  }

  private static String shown(double value) {
    return !Double.isFinite(value) ? "unknown" : NumberText.rounded(value, 4);
  }

  /** Returns sentences on what the curve rests on, and how well it foretells shots. */
  public List<String> basis() {
    List<String> lines = new ArrayList<>();
    for (List<LimitCurve> family : found.families()) {
      LimitCurve curve = family.get(0);
      lines.add(
          "%s from %s to %s. Fitted to %d shots, by %s."
              .formatted(
                  isSplit() ? "With " + curve.label() + ", searched" : "Searched",
                  NumberText.brief(curve.ranges().lower()[curve.find()]),
                  curve
                      .labels()
                      .amount(
                          curve.name(curve.find()),
                          NumberText.brief(curve.ranges().upper()[curve.find()])),
                  curve.shots().size(),
                  curve.failure().boundary().isGraded()
                      ? "their outcomes and how far beyond the limit each was"
                      : "their outcomes alone"));
    }
    lines.add("Each shot predicted from the others: " + found.leftOut().text() + ".");
    Scorecard tests = found.tests();
    if (tests != null) {
      lines.add("The tests, each at its own parameters: " + tests.text() + ".");
    }
    ReferenceCurve reference = found.reference();
    if (reference != null) {
      found.curves().forEach(curve -> lines.add(ReferenceReport.text(reference, curve)));
    }
    Resolution resolution = found.resolution();
    if (resolution != null) {
      lines.add(
          ResolutionReport.text(curve().over() < 0 ? "the limit" : "the first limit", resolution));
    }
    return lines;
  }

  public String text() {
    return heading() + "\n" + Tables.text(table()) + "\n" + String.join("\n", basis()) + "\n";
  }

  /** Returns a row for each change, or one for a point that has none. */
  public String csv() {

    List<List<String>> table = new ArrayList<>();
    String name = curve().name(curve().find());
    List<String> others =
        found.points().stream()
            .flatMap(point -> point.params().keySet().stream())
            .distinct()
            .toList();
    ReferenceCurve reference = found.reference();
    table.add(
        Stream.of(
                others,
                List.of(name, name + ".low", name + ".high", "outcome"),
                reference == null ? List.<String>of() : List.of(name + ".reference"))
            .flatMap(List::stream)
            .toList());
    for (LimitCurve curve : found.curves()) {
      List<LimitResult.Point> points = LimitResult.points(curve);
      for (int k = 0; k < points.size(); k++) {
        LimitResult.Point point = points.get(k);
        List<String> more =
            reference == null
                ? List.of()
                : List.of(Answers.exact(reference.at(curve, curve.points().get(k).design())));
        point
            .changes()
            .forEach(
                change -> table.add(row(others, point, change.value(), change.outcome(), more)));
        if (point.changes().isEmpty()) {
          table.add(row(others, point, point.value(), point.outcome(), more));
        }
      }
    }
    return Tables.csv(table);
  }

  private static List<String> row(
      List<String> others,
      LimitResult.Point point,
      Value value,
      String outcome,
      List<String> more) {
    double[] ends = Answers.interval(value);
    return Stream.concat(
            others.stream().map(name -> point.params().getOrDefault(name, "")),
            Stream.concat(
                Stream.of(Answers.number(value), ends[0], ends[1], outcome), more.stream()))
        .map(Answers::exact)
        .toList();
  }

  public String json() {
    LimitCurve curve = curve();
    ObjectNode root =
        Answers.object()
            .put("fails", curve.fails().text())
            .put("find", curve.name(curve.find()))
            .put("over", curve.over() < 0 ? null : curve.name(curve.over()))
            .put("confidence", curve.confidence());
    Optional.ofNullable(curve.family()).ifPresent(family -> root.put("family", family.name()));
    Answers.putLabels(root, curve.labels());
    NumberText.put(
        root,
        "range",
        new double[] {
          found.curves().stream()
              .mapToDouble(each -> each.ranges().lower()[curve.find()])
              .min()
              .orElseThrow(),
          found.curves().stream()
              .mapToDouble(each -> each.ranges().upper()[curve.find()])
              .max()
              .orElseThrow()
        });
    ArrayNode points = root.putArray("points");
    for (LimitResult.Point point : found.points()) {
      ObjectNode node = points.addObject();
      Answers.putParams(node.putObject("params"), point.params());
      NumberText.put(
          Answers.put(node, point.value()).put("outcome", point.outcome()),
          "probability",
          new double[] {point.least(), point.most()});
      ArrayNode changes = node.putArray("changes");
      point
          .changes()
          .forEach(
              change ->
                  Answers.put(changes.addObject(), change.value())
                      .put("failsAbove", change.failsAbove()));
    }
    put(
        root.put(
                "usesResiduals",
                found.curves().stream().anyMatch(each -> each.failure().boundary().isGraded()))
            .putObject("leftOut"),
        found.leftOut());
    Scorecard tests = found.tests();
    if (tests != null) {
      ArrayNode shots = put(root.putObject("tests"), tests).putArray("shots");
      for (int k = 0; k < found.rows().length; k++) {
        ObjectNode shot = shots.addObject().put("row", found.rows()[k]);
        Answers.putParams(
            shot.putObject("params"), curve.parameters().named(tests.shots().designs()[k]));
        shot.put("failed", tests.shots().fails()[k]).put("probability", tests.chances()[k]);
      }
    }
    Optional.ofNullable(found.reference())
        .ifPresent(reference -> ReferenceReport.put(root, reference, found.curves()));
    ResolutionReport.put(root, found.resolution());
    return Answers.json(root, found.remarks());
  }

  private static ObjectNode put(ObjectNode node, Scorecard score) {
    return node.put("count", score.shots().size())
        .put("failed", score.shots().failures())
        .put("right", score.right())
        .put("missedFailures", score.missed());
  }
}
