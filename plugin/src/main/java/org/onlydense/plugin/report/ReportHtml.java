package org.onlydense.plugin.report;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.reflect.ReflectionObjectHandler;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.Resolution;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.report.Answer;
import org.onlydense.workflow.report.Chart;
import org.onlydense.workflow.report.Charts;
import org.onlydense.workflow.report.Comparison;
import org.onlydense.workflow.report.Figures;
import org.onlydense.workflow.report.LimitChart;
import org.onlydense.workflow.report.Pictures;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.StudyErrors;

/**
 * Writes report.html and limit.html, each one page that needs no network. The browser draws all
 * text and the charts, so writing them needs no display and no fonts. The templates escape every
 * value from users' files.
 */
public final class ReportHtml {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  private ReportHtml() {}

  public static String of(Report report, Pictures pictures) throws IOException {
    Map<String, Object> page = new HashMap<>(Map.of("report", report, "pictures", pictures));
    Report.Evaluated other = report.evaluation();
    page.put("input", other == null ? report.runs().get(0).input() : other.evaluated());
    page.put(
        "otherRuns", other == null && report.runs().size() > 1 ? report.runs().size() - 1 : "");
    page.put(
        "scores",
        Table.filled(
            ReportTables.scores(report), ReportTables.saved(report), ReportTables.worst(report)));
    page.put("errorCharts", Charts.reconstruction(report));
    page.put("settings", ReportTables.settings(report));
    Answer answer = report.answer();
    page.put("answer", answer);
    page.put("pasted", answer.next() == null ? "" : AnswerText.command(answer.next()));
    page.put("hasLoads", !pictures.loads().isEmpty());
    StudyErrors study = report.study();
    if (study == null) {
      page.put("forecastCharts", Charts.forecast(report.forecast()));
      page.put("forecastTables", ReportTables.forecast(report.forecast()));
    } else {
      page.put("field", study.errors().keySet().iterator().next());
      page.put("runTable", ReportTables.runs(report));
      page.put("hasMore", !pictures.moreLeftOut().isEmpty());
      page.put(
          "studyTables",
          Table.filled(
              ReportTables.cloud(study),
              ReportTables.leftOut(report, study),
              ReportTables.choices(study)));
    }
    Comparison both = report.comparison().orElse(null);
    if (both != null && !both.headlines().isEmpty()) {
      page.put("comparison", both);
      page.put("linkText", both.link() == null ? "" : Figures.of(both.link()));
      page.put(
          "lostNames", String.join(", ", both.lost().stream().map(Quantity::toString).toList()));
      page.put("comparisonCharts", Charts.comparison(both));
      page.put("comparisonTable", ReportTables.comparison(both, both.simulation().keySet()));
    }
    List<Map<String, Object>> fits = new ArrayList<>();
    for (QuantityFit fit : report.fits()) {
      List<Chart> charts = Charts.study(fit, report.choices(), report.labels());
      fits.add(
          Map.of(
              "name",
              report.labels().worded(fit.name()),
              "open",
              fits.isEmpty(),
              "charts",
              charts));
    }
    page.put("fits", fits);
    page.put("fitTable", Table.filled(ReportTables.fits(report)));
    return render("report.mustache", page);
  }

  public static String of(String input, LimitReport report) throws IOException {
    LimitCurve curve = report.curve();
    List<List<String>> rows = report.table();
    var table = new Table("", rows.get(0), new ArrayList<>());
    for (List<String> row : rows.subList(1, rows.size())) {
      table.add(row.get(0), row.subList(1, row.size()).toArray());
    }
    Map<String, Object> page =
        new HashMap<>(Map.of("input", input, "report", report, "table", table));
    double[] spacings =
        Stream.ofNullable(report.found().resolution())
            .flatMap(known -> known.levels().stream())
            .mapToDouble(Resolution.Level::spacing)
            .toArray();
    List<LimitChart> drawings = new ArrayList<>();
    for (List<LimitCurve> family : report.found().families()) {
      if (family.size() > 1) {
        drawings.add(LimitChart.of(family));
      }
      family.forEach(
          each ->
              drawings.add(
                  LimitChart.of(
                      each, report.found().tests(), report.found().reference(), spacings)));
    }
    page.put("drawings", drawings);
    page.put("shifted", drawings.stream().anyMatch(LimitChart::shifted));
    page.put("find", curve.name(curve.find()));
    page.put("band", curve.over() < 0 ? "" : Figures.percent(curve.confidence()));
    return render("limit.mustache", page);
  }

  /** Fills a template, with the scripts and styles that every page has. */
  static String render(String template, Map<String, Object> page) throws IOException {
    String uplot =
        "/*! uPlot\n"
            + resource(UPLOT + "LICENSE")
            + "*/\n"
            + resource(UPLOT + "dist/uPlot.iife.min.js");
    page.put("script", uplot + "\n" + resource("report.js"));
    page.put("style", resource(UPLOT + "dist/uPlot.min.css") + resource("report.css"));
    var factory = new DefaultMustacheFactory("org/onlydense/plugin/report");
    factory.setObjectHandler(
        new ReflectionObjectHandler() {
          @Override
          public String stringify(Object value) {
            // A chart's data reaches the script as JSON.
            return value instanceof Map ? ReportJson.compact(value) : value.toString();
          }
        });
    var text = new StringWriter();
    factory.compile(new StringReader(resource(template)), template).execute(text, page);
    return text.toString();
  }

  private static String resource(String name) throws IOException {
    try (InputStream stream = ReportHtml.class.getResourceAsStream(name)) {
      return new String(
          Objects.requireNonNull(stream, name).readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
