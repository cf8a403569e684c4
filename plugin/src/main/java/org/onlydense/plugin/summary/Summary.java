package org.onlydense.plugin.summary;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.onlydense.rom.math.Vectors;

/** The figures of a report as a short table. */
public final class Summary {
  private static final int MOST_RUNS = 8;

  private final StringBuilder text = new StringBuilder();

  private Summary() {}

  /** Returns the model's size, its reconstruction scores and its forecast scores. */
  public static String of(JsonNode report) {
    var summary = new Summary();
    summary.size(report);
    summary.reconstruction(report);
    summary.forecast(report);
    return summary.text.toString();
  }

  /** Returns the forecast scores alone. */
  public static String ofForecast(JsonNode report) {
    var summary = new Summary();
    summary.forecast(report);
    return summary.text.toString().stripLeading();
  }

  private void line(String format, Object... values) {
    text.append(
            new java.util.Formatter(Locale.ROOT).format(format, values).toString().stripTrailing())
        .append('\n');
  }

  private static String number(JsonNode value, int digits, char style) {
    return value.isNumber()
        ? String.format(Locale.ROOT, "%." + digits + style, value.asDouble())
        : "-";
  }

  /** Rounds down, so that a score never reads better than it is. */
  private static String r2(JsonNode value) {
    return value.isNumber()
        ? String.format(Locale.ROOT, "%.5f", Math.floor(value.asDouble() * 1e5) / 1e5)
        : "-";
  }

  private void size(JsonNode report) {
    JsonNode first = report.get("reconstruction").elements().next();
    int runs = report.get("runs").size();
    line(
        "%d particles, %s%d frames; %s basis of %d modes; fitted in %.0f s",
        report.get("particles").asInt(),
        runs > 1 ? runs + " runs of " : "",
        report.get("frames").asInt(),
        first.get("basis").asText(),
        first.get("modes").asInt(),
        report.get("fitSeconds").asDouble());
    JsonNode input = report.get("inputBytes");
    String against =
        input.isNumber()
            ? String.format(Locale.ROOT, ", the input %.1f MB", input.asDouble() / 1e6)
            : "";
    line("The model takes %.1f MB%s", report.get("modelBytes").asDouble() / 1e6, against);
  }

  private void reconstruction(JsonNode report) {
    JsonNode fields = report.get("reconstruction");
    int unseen = fields.elements().next().get("unseenFrames").asInt();
    if (unseen == 0) {
      line("\nReconstruction is not scored: the basis was fitted on every frame");
      return;
    }
    line("\nReconstruction of %d unseen frames", unseen);
    line(
        "  %-16s %9s %10s %10s   %s",
        "field", "R2", "MSE", "MAE", report.has("evaluated") ? "POD R2 at the fit" : "POD R2");
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      JsonNode score = field.getValue();
      line(
          "  %-16s %9s %10s %10s   %s",
          field.getKey(),
          r2(score.get("r2")),
          number(score.get("mse"), 2, 'e'),
          number(score.get("mae"), 2, 'e'),
          r2(score.path("pod").path("r2")));
    }
  }

  private void forecast(JsonNode report) {
    JsonNode forecast = report.get("forecast");
    List<String> names = new ArrayList<>();
    forecast.get("dynamics").forEach(name -> names.add(name.asText()));
    line("\nForecasts use: %s", String.join("; ", names));
    JsonNode test = forecast.get("backtest");
    if (test.isNull()) {
      line("  too few frames for a backtest");
    } else {
      backtest(test);
    }
    if (forecast.hasNonNull("rollout")) {
      JsonNode rollout = forecast.get("rollout");
      line(
          "  on the %d frames after the model's end: %s of the baseline's error",
          rollout.get("error").size(), number(rollout.get("ratio"), 2, 'f'));
    }
    if (forecast.hasNonNull("drift")) {
      JsonNode drift = forecast.get("drift");
      line(
          "  drift over this forecast (%s): momentum %.2f%%, kinetic energy %+.1f%%",
          drift.get("byMass").asBoolean() ? "by mass" : "equal masses",
          100 * drift.get("momentum").asDouble(),
          100 * drift.get("kineticEnergy").asDouble());
    }
  }

  private void backtest(JsonNode test) {
    JsonNode leftOut = test.get("leftOut");
    line(
        "Backtest on %s, unseen: %s of the error of %s",
        leftOut.isEmpty() ? "the last quarter" : "runs left out",
        number(test.get("ratio"), 2, 'f'),
        test.hasNonNull("ballistic") ? "x + v*dt" : "\"nothing changes\"");
    line(
        "  %-10s %10s %10s %10s %10s %10s",
        "time ahead", "RMS error", "of basis", "dynamics", "x + v*dt", "no change");
    for (int j : Vectors.spread(0, test.get("horizons").size(), 3)) {
      Object[] cells =
          Stream.of("horizons", "error", "basisError", "dynamicsError", "ballistic", "frozen")
              .map(name -> number(test.get(name).path(j), 2, 'e'))
              .toArray();
      line("  %-10s %10s %10s %10s %10s %10s", cells);
    }
    for (JsonNode step : test.get("oneStep")) {
      line(
          "  one step, %s: R2 %s (no change: %s)",
          step.get("field").asText(),
          r2(step.get("model").get("r2")),
          r2(step.get("unchanged").get("r2")));
    }
    if (test.hasNonNull("coverage")) {
      line(
          "  the 90%% uncertainty covered %.0f%% of the errors",
          100 * test.get("coverage").asDouble());
    }
    for (int r = 0; r < leftOut.size() && leftOut.size() <= MOST_RUNS; r++) {
      JsonNode run = leftOut.get(r);
      line(
          "  without %s: relative error %s (nearest run: %s)",
          run.get("run").asText(),
          number(run.get("relativeError"), 3, 'f'),
          number(run.get("nearestRunError"), 3, 'f'));
    }
  }
}
