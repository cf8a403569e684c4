package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.onlydense.rom.Model;
import org.onlydense.rom.forecast.Backtest;

/**
 * A plain answer to one question about a model.
 *
 * @param grade {@code good}, {@code fair}, {@code poor} or {@code unknown}
 */
record Verdict(String topic, String grade, String headline, String detail) {
  private static final double GOOD_R2 = 0.99;
  private static final double FAIR_R2 = 0.9;

  /** A forecast holds while its error is at most this share of the change that it predicts. */
  private static final double TOLERATED = 0.25;

  static List<Verdict> all(JsonNode report, Model model) {
    return List.of(
        reconstruction(report),
        forecast(report, model.backtest().flatMap(Backtest::betterBaseline)),
        size(report));
  }

  /** Judges by the worst field. */
  static Verdict reconstruction(JsonNode report) {
    Map.Entry<String, JsonNode> worst =
        report.get("reconstruction").properties().stream()
            .filter(field -> field.getValue().path("r2").isNumber())
            .min(Comparator.comparingDouble(field -> field.getValue().get("r2").asDouble()))
            .orElse(null);
    if (worst == null) {
      boolean unseen =
          report.get("reconstruction").elements().next().get("unseenFrames").asInt() > 0;
      return new Verdict(
          "Reconstruction",
          "unknown",
          "Not scored",
          unseen
              ? "R² is not defined, since every particle has the same values."
              : "The basis was fitted on every one of these frames, so none can test it.");
    }
    JsonNode score = worst.getValue();
    double r2 = score.get("r2").asDouble();
    String grade = r2 >= GOOD_R2 ? "good" : r2 >= FAIR_R2 ? "fair" : "poor";
    String detail =
        "On %d frames that the fit never saw, the model misses %s of the variance of %s%s."
            .formatted(
                score.get("unseenFrames").asInt(),
                Figures.percent(1 - r2),
                worst.getKey(),
                report.get("reconstruction").size() > 1 ? ", its worst field" : "");
    if (!report.has("evaluated") && score.at("/pod/r2").isNumber()) {
      detail +=
          " POD with as many modes misses %s."
              .formatted(Figures.percent(1 - score.at("/pod/r2").asDouble()));
    }
    String word = Character.toUpperCase(grade.charAt(0)) + grade.substring(1);
    return new Verdict(
        "Reconstruction", grade, word + ": R² " + Figures.r2(score.get("r2")), detail);
  }

  /** Takes the name of the baseline that won the backtest, if one did. */
  static Verdict forecast(JsonNode report, Optional<String> winner) {
    JsonNode test = report.at("/forecast/backtest");
    JsonNode rollout = report.at("/forecast/rollout/ratio");
    String later =
        rollout.isNumber()
            ? " On this input's %d later frames, the error is %s times that of the simple guess."
                .formatted(report.at("/forecast/rollout/error").size(), Figures.of(rollout))
            : "";
    if (!test.isObject()) {
      return new Verdict(
          "Forecast", "unknown", "No backtest", "The run has too few frames for one." + later);
    }
    double[] horizons = Figures.numbers(test.get("horizons"));
    double[] error = Figures.numbers(test.get("error"));
    double[] change = Figures.numbers(test.get("frozen"));
    int last = horizons.length - 1;
    int held = held(error, change);
    String detail = evidence(test, error[last], change[last], horizons[last]) + later;
    if (winner.isPresent()) {
      return new Verdict("Forecast", "poor", "Loses to " + winner.get(), detail);
    }
    if (rollout.asDouble() > 1.01) {
      return new Verdict("Forecast", "poor", "Loses to the simple guess on this input", detail);
    }
    if (held < 0) {
      return new Verdict("Forecast", "poor", "Rough from the first step", detail);
    }
    String reach = "Holds " + Figures.of(horizons[held]) + " ahead";
    return held == last
        ? new Verdict("Forecast", "good", reach + ", as far as tested", detail)
        : new Verdict(
            "Forecast", "fair", reach + ", of " + Figures.of(horizons[last]) + " tested", detail);
  }

  /**
   * Returns the last horizon that holds, or -1. The first steps change so little that the basis's
   * own error can outweigh them, so they count only against the change at that horizon.
   */
  private static int held(double[] error, double[] change) {
    int held = -1;
    double worst = 0;
    for (int j = 0; j < error.length; j++) {
      worst = Math.max(worst, error[j]);
      held = worst <= TOLERATED * change[j] ? j : held;
    }
    return held;
  }

  private static String evidence(JsonNode test, double error, double change, double horizon) {
    String text =
        "In a test on %s, the RMS error of %s after a time of %s is %s%s."
            .formatted(
                test.get("leftOut").isEmpty() ? "the unseen last quarter" : "runs left out",
                test.get("field").asText(),
                Figures.of(horizon),
                Figures.of(error),
                change > 0 ? ", or " + Figures.percent(error / change) + " of its change" : "");
    if (test.hasNonNull("ratio")) {
      text +=
          " Over the test it is %s times that of %s."
              .formatted(
                  Figures.of(test.get("ratio")),
                  test.hasNonNull("ballistic") ? "x + v·dt" : "“nothing changes”");
    }
    return text;
  }

  static Verdict size(JsonNode report) {
    double model = report.get("modelBytes").asDouble();
    if (!report.hasNonNull("inputBytes")) {
      return new Verdict(
          "Size", "unknown", Figures.bytes(model), "The size of the model's input is not known.");
    }
    double input = report.get("inputBytes").asDouble();
    return new Verdict(
        "Size",
        input > model ? "good" : "fair",
        input > model ? Figures.of(input / model) + " times smaller" : "No smaller than its input",
        "The model takes %s. The files it was fitted on take %s, with any arrays that it leaves out."
            .formatted(Figures.bytes(model), Figures.bytes(input)));
  }
}
