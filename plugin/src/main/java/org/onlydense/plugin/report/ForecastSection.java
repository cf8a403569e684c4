package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.onlydense.rom.Model;
import org.onlydense.rom.math.Vectors;

/** The part of a report that is about forecasts. */
final class ForecastSection {
  private static final int MOST_RUNS = 8;

  private ForecastSection() {}

  static void json(ObjectNode root, Model model) {
    ObjectNode forecast = root.putObject("forecast");
    ReportJson.set(forecast, "dynamics", model.dynamics());
    ReportJson.set(forecast, "backtest", model.backtest().orElse(null));
    model.whyUntested().ifPresent(reason -> forecast.put("untested", reason));
  }

  /** Adds what forecast.mustache shows. */
  static void page(Map<String, Object> page, JsonNode report) {
    boolean study = report.has("study");
    page.put("forecastShown", !study);
    page.put("forecastCharts", study ? List.of() : ForecastFigures.charts(report));
    page.put("untested", ForecastVerdict.whyUntested(report));
    page.put("forecastTables", study ? List.of() : ForecastFigures.tables(report));
  }

  static void text(JsonNode report, SummaryText out) {
    JsonNode forecast = report.get("forecast");
    List<String> names = Figures.texts(forecast.get("dynamics"));
    if (report.has("study")) {
      // The study's own section has the test on runs left out.
      out.line("\nPast the end of a fitted run, forecasts use: %s", String.join("; ", names));
      return;
    }
    out.line("\nForecasts use: %s", String.join("; ", names));
    JsonNode test = forecast.get("backtest");
    if (test.isNull()) {
      out.line("  no backtest: %s", ForecastVerdict.whyUntested(report));
    } else {
      backtest(test, out);
    }
    if (forecast.hasNonNull("rollout")) {
      JsonNode rollout = forecast.get("rollout");
      out.line(
          "  on the %d frames after the model's end: %s of the baseline's error",
          rollout.get("error").size(), SummaryText.number(rollout.get("ratio"), 2, 'f'));
    }
    if (forecast.hasNonNull("drift")) {
      JsonNode drift = forecast.get("drift");
      out.line(
          "  drift over this forecast (%s): momentum %.2f%%, kinetic energy %+.1f%%",
          drift.get("byMass").asBoolean() ? "by mass" : "equal masses",
          100 * drift.get("momentum").asDouble(),
          100 * drift.get("kineticEnergy").asDouble());
    }
  }

  private static void backtest(JsonNode test, SummaryText out) {
    JsonNode leftOut = test.get("leftOut");
    String baseline = test.hasNonNull("ballistic") ? "x + v*dt" : "\"nothing changes\"";
    out.line(
        "Backtest on %s, unseen: %s",
        leftOut.isEmpty() ? "the last quarter" : "runs left out",
        test.hasNonNull("ratio")
            ? SummaryText.number(test.get("ratio"), 2, 'f') + " of the error of " + baseline
            : baseline + " is exact there");
    out.line(
        "  %-10s %10s %10s %10s %10s %10s %10s",
        "time ahead",
        "RMS error",
        "of basis",
        "dynamics",
        "x + v*dt",
        "no change",
        test.hasNonNull("spacing") ? "spacings" : "");
    for (int j : Vectors.spread(0, test.get("horizons").size(), 3)) {
      Stream<String> cells =
          Stream.of("horizons", "error", "basisError", "dynamicsError", "ballistic", "frozen")
              .map(name -> SummaryText.number(test.get(name).path(j), 2, 'e'));
      String spacings = test.hasNonNull("spacing") ? ForecastFigures.spacings(test, j) : "";
      out.line(
          "  %-10s %10s %10s %10s %10s %10s %10s",
          Stream.concat(cells, Stream.of(spacings)).toArray());
    }
    for (JsonNode stop : test.path("stops")) {
      out.line("  %s", ForecastVerdict.stop(test, stop));
    }
    for (JsonNode step : test.get("oneStep")) {
      out.line(
          "  one step, %s: R2 %s (no change: %s), %s of the error of no change",
          step.get("field").asText(),
          SummaryText.r2(step.get("model").get("r2")),
          SummaryText.r2(step.get("unchanged").get("r2")),
          ForecastFigures.stepRatio(step));
    }
    if (test.hasNonNull("coverage")) {
      out.line(
          "  the 90%% uncertainty covered %.0f%% of the errors",
          100 * test.get("coverage").asDouble());
    }
    for (int r = 0; r < leftOut.size() && leftOut.size() <= MOST_RUNS; r++) {
      JsonNode run = leftOut.get(r);
      out.line(
          "  without %s: relative error %s (nearest run: %s)",
          run.get("run").asText(),
          SummaryText.number(run.get("relativeError"), 3, 'f'),
          SummaryText.number(run.get("nearestRunError"), 3, 'f'));
    }
  }
}
