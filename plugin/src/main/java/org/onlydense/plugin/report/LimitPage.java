package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.rom.limit.Shots;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.text.NumberText;

/**
 * Writes limit.html: the limit with its band, and the shots as dots that are hollow where they
 * failed.
 */
public final class LimitPage {
  /** With this many shots of the shield itself, those of others would only hide them. */
  private static final int ENOUGH = 8;

  /** Each shot of another shield costs two searches. */
  private static final int MOST_OTHERS = 200;

  private static final int STEPS = 100;

  private static final LimitPoint.Change NONE =
      new LimitPoint.Change(Double.NaN, Double.NaN, Double.NaN, true);

  private final LimitCurve curve;
  private final Chart chart;
  private boolean shifted;

  private LimitPage(LimitCurve curve) {
    this.curve = curve;
    chart = curve.over() < 0 ? chances() : band();
    chart.data().put("tight", true).put("height", 420).putArray("dots");
  }

  public static String of(String input, LimitReport report) throws IOException {
    var drawing = new LimitPage(report.curve());
    drawing.dots(report.curve().shots(), false);
    Scorecard tests = report.found().tests();
    if (tests != null) {
      drawing.dots(tests.shots(), true);
    }
    List<List<String>> rows = report.table();
    var table =
        new Table(
            "",
            rows.get(0),
            rows.stream()
                .skip(1)
                .map(row -> new Table.Row(row.get(0), row.subList(1, row.size())))
                .toList());
    Map<String, Object> page =
        new HashMap<>(
            Map.of(
                "input",
                input,
                "heading",
                report.heading(),
                "warnings",
                report.found().remarks().warnings(),
                "basis",
                report.basis(),
                "chart",
                drawing.chart,
                "table",
                table,
                "shifted",
                drawing.shifted));
    page.put("tests", tests != null);
    page.put("find", report.curve().name(report.curve().find()));
    page.put(
        "band", report.curve().over() < 0 ? null : Figures.percent(report.curve().confidence()));
    return ReportHtml.render("limit.mustache", page);
  }

  private Chart chances() {
    int find = curve.find();
    double lower = curve.ranges().lower()[find];
    double[] values =
        IntStream.rangeClosed(0, STEPS)
            .mapToDouble(k -> lower + (curve.ranges().upper()[find] - lower) * k / STEPS)
            .toArray();
    Chart drawn =
        Chart.of("", curve.label(find), "chance of failing", false)
            .line(
                "chance of failing",
                false,
                values,
                Arrays.stream(values)
                    .mapToObj(value -> curve.ranges().with(find, value, value).lower())
                    .mapToDouble(curve.failure().chance())
                    .toArray());
    NumberText.put(drawn.data(), "include", new double[] {0, 1});
    return drawn;
  }

  /** An open end of an interval reaches the end of the range. */
  private Chart band() {
    double lower = curve.ranges().lower()[curve.find()];
    double upper = curve.ranges().upper()[curve.find()];
    Chart drawn = Chart.of("", curve.label(curve.over()), curve.label(curve.find()), false);
    double[] across =
        curve.points().stream().mapToDouble(point -> point.design()[curve.over()]).toArray();
    List<LimitPoint.Change> firsts =
        curve.points().stream()
            .map(point -> point.changes().isEmpty() ? NONE : point.changes().get(0))
            .toList();
    ObjectNode band = drawn.data().putObject("band");
    NumberText.put(band, "x", across);
    NumberText.put(
        band,
        "low",
        firsts.stream()
            .mapToDouble(
                c -> Double.isNaN(c.value()) ? Double.NaN : c.low() > lower ? c.low() : lower)
            .toArray());
    NumberText.put(
        band,
        "high",
        firsts.stream()
            .mapToDouble(
                c -> Double.isNaN(c.value()) ? Double.NaN : c.high() < upper ? c.high() : upper)
            .toArray());
    int most =
        curve.points().stream().mapToInt(point -> point.changes().size()).reduce(1, Math::max);
    for (int k = 0; k < most; k++) {
      int change = k;
      drawn.line(
          k == 0 ? "limit" : "change " + (k + 1),
          k > 0,
          across,
          curve.points().stream()
              .mapToDouble(
                  point ->
                      change < point.changes().size()
                          ? point.changes().get(change).value()
                          : Double.NaN)
              .toArray());
    }
    NumberText.put(drawn.data().put("gaps", true), "include", new double[] {lower, upper});
    return drawn;
  }

  private void dots(Shots shots, boolean square) {
    int[] own =
        IntStream.range(0, shots.size()).filter(k -> curve.includes(shots.designs()[k])).toArray();
    int[] others =
        own.length >= ENOUGH || shots.size() > MOST_OTHERS
            ? new int[0]
            : IntStream.range(0, shots.size())
                .filter(k -> Arrays.binarySearch(own, k) < 0)
                .toArray();
    shifted |= others.length > 0;
    IntStream.of(others)
        .forEach(
            k ->
                dot(shots, k, curve.equivalent(shots.designs()[k]))
                    .put("square", square)
                    .put("faint", true));
    IntStream.of(own)
        .forEach(k -> dot(shots, k, shots.designs()[k][curve.find()]).put("square", square));
  }

  private ObjectNode dot(Shots shots, int shot, double value) {
    ObjectNode dot = JsonNodeFactory.instance.objectNode().put("hollow", shots.fails()[shot]);
    if (!Double.isNaN(value)) {
      dot.put("x", curve.over() < 0 ? value : shots.designs()[shot][curve.over()])
          .put("y", curve.over() >= 0 ? value : shots.fails()[shot] ? 1 : 0);
      chart.data().withArrayProperty("dots").add(dot);
    }
    return dot;
  }
}
