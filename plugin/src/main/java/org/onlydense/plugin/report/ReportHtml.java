package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.mustachejava.DefaultMustacheFactory;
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
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.workflow.model.ModelAtPoints;

/**
 * Writes report.html, one page that needs no network. The browser draws all text and the charts, so
 * writing it needs no display and no fonts. The template escapes every value from users' files.
 */
public final class ReportHtml {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  private ReportHtml() {}

  /**
   * Returns the page.
   *
   * @param report the tree of report.json, from which every figure is taken
   * @param truth the run to picture, at the view's particles; three of its frames are read
   * @param coefficients encodes a frame, given its index and its values
   */
  public static String of(
      JsonNode report,
      ModelAtPoints view,
      Run truth,
      BiFunction<Integer, Snapshot, double[][]> coefficients)
      throws IOException {
    var gallery = new Gallery(report, view, truth, coefficients);
    Map<String, Object> page = new HashMap<>();
    page.put("input", report.path("evaluated").asText(report.at("/runs/0/input").asText()));
    page.put("otherRuns", report.has("evaluated") ? 0 : report.get("runs").size() - 1);
    page.put("study", !report.has("evaluated") && report.get("runs").size() > 1);
    page.put("evaluated", report.has("evaluated"));
    page.put("verdicts", Verdict.all(report, view.model()));
    page.put("leadsWithDesigns", StudySection.leads(report));
    page.put("reconstruction", Verdict.reconstruction(report));
    page.put("warnings", Figures.texts(report.get("warnings")));
    page.put("fields", gallery.fields());
    page.put("viewpoint", gallery.viewpoint());
    page.put("modes", gallery.modes());
    page.put("moves", view.moves());
    page.put(
        "scores",
        Stream.of(Table.scores(report), ErrorSection.table(report))
            .filter(table -> !table.rows().isEmpty())
            .toList());
    page.put("errorCharts", Chart.reconstruction(report));
    ForecastSection.page(page, report);
    StudySection.page(page, report, view.model());
    QuantitySection.page(page, report);
    LoadSection.page(page, report, view.model());
    page.put("spectrum", Chart.spectrum(report, view.model()));
    page.put("settings", Table.settings(report));
    return render("report.mustache", page);
  }

  /** Fills a template, with the scripts and styles that every page has. */
  static String render(String template, Map<String, Object> page) throws IOException {
    List<String> scripts = new ArrayList<>();
    scripts.add("/*! uPlot\n" + resource(UPLOT + "LICENSE") + "*/");
    scripts.add(resource(UPLOT + "dist/uPlot.iife.min.js"));
    scripts.add(resource("report.js"));
    page.put("script", String.join("\n", scripts));
    page.put("style", resource(UPLOT + "dist/uPlot.min.css") + resource("report.css"));
    var text = new StringWriter();
    new DefaultMustacheFactory("org/onlydense/plugin/report")
        .compile(new StringReader(resource(template)), template)
        .execute(text, page);
    return text.toString();
  }

  private static String resource(String name) throws IOException {
    try (InputStream stream = ReportHtml.class.getResourceAsStream(name)) {
      return new String(
          Objects.requireNonNull(stream, name).readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
