package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.measure.SimulationPlayback;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** The part of a report that is about measured quantities. */
final class QuantitySection {
  /** Particles measured in all on each side, which keeps the comparison to a few seconds. */
  private static final int PARTICLES = 1_000_000;

  private static final int LEAST_TIMES = 3;
  private static final int MOST_TIMES = 21;

  /** Beyond this many, the fragment-mass curve gains nothing that the eye can see. */
  private static final int MOST_FRAGMENTS = 5000;

  /** A headline quantity that is off by more than this share of its size is pointed out. */
  private static final double NOTICEABLE = 0.1;

  /**
   * A regression with this share of the runs' deviation as its error explains 94% of the variance.
   */
  private static final double WELL = 0.25;

  private QuantitySection() {}

  static void json(ObjectNode root, Model model) {
    List<QuantityFit> fits = QuantityFit.of(model);
    if (!fits.isEmpty()) {
      ReportJson.set(root.withObjectProperty("quantities"), "study", fits);
    }
  }

  /** Says which of a study's headline quantities are predicted well, and which are not. */
  static Optional<Verdict> verdict(Model model) {
    List<QuantityFit> fits = QuantityFit.of(model);
    if (fits.isEmpty()) {
      return Optional.empty();
    }
    List<String> rough =
        fits.stream()
            .filter(fit -> fit.leftOutError() > WELL * fit.deviation() && fit.deviation() > 0)
            .map(QuantityFit::name)
            .toList();
    String detail =
        "Well means a left-out error under a quarter of the runs' standard deviation."
            + (rough.isEmpty() ? "" : " Do not rely on " + String.join(", ", rough) + ".");
    String grade = rough.isEmpty() ? "good" : rough.size() < fits.size() ? "fair" : "poor";
    String headline = "%d of %d predicted well".formatted(fits.size() - rough.size(), fits.size());
    return Optional.of(new Verdict("Quantities", grade, headline, detail));
  }

  /** Adds what is measured on a run and on the model's version of the same frames. */
  static void compare(ObjectNode root, ModelAtPoints view, Run truth, Playback model) {
    MeasureOptions options = view.model().measureOptions();
    Measurer measurer =
        Measurer.of(
            view.model(),
            new SimulationPlayback(view.particles(), view.model().fields(), truth),
            options);
    int affordable = PARTICLES / view.particles().body().size();
    double[] times = measurer.times(Math.max(LEAST_TIMES, Math.min(MOST_TIMES, affordable)));
    Measurement simulated = measurer.measure(times, Progress.SILENT);
    ObjectNode node = root.withObjectProperty("quantities").put("byMass", simulated.byMass());
    Linking linking = simulated.linking();
    if (linking != null) {
      node.put("link", linking.link()).put("minParticles", linking.minParticles());
    }
    NumberText.put(node, "times", times);
    List<String> headlines =
        simulated.quantities().headlines().stream().map(Quantity::toString).toList();
    ReportJson.set(node, "headlines", headlines);
    side(node, "simulation", simulated, headlines);
    side(
        node,
        "model",
        Measurer.of(view.model(), model, options).measure(times, Progress.SILENT),
        headlines);
  }

  private static void side(
      ObjectNode node, String side, Measurement found, List<String> headlines) {
    ObjectNode series = node.putObject(side);
    LoadSection.json(node, side, found.loads());
    Set<Quantity> values = found.quantities().values().keySet();
    Stream.concat(
            headlines.stream(),
            values.stream().map(Quantity::toString).filter(QuantitySection::isListed))
        .distinct()
        .forEach(
            name -> NumberText.put(series, name, found.quantities().series(Quantity.of(name))));
    NumberText.put(
        node.withObjectProperty("fragmentMasses"),
        side,
        found.fragments().stream()
            .limit(MOST_FRAGMENTS)
            .mapToDouble(Fragments.Fragment::mass)
            .toArray());
  }

  /** The rest, such as each component of each body's centre, is for {@code measure} to give. */
  private static boolean isListed(String name) {
    return name.matches(
        "fragments\\..*|total\\..*\\.max|(total|plane\\d+|load\\d+)\\.(mass|momentum|kineticEnergy)");
  }

  static void text(JsonNode report, SummaryText out) {
    JsonNode node = report.path("quantities");
    if (!node.path("headlines").isEmpty()) {
      Table table = comparison(node, node.get("headlines").valueStream().map(JsonNode::asText));
      print(table, out);
    }
  }

  static void studyText(JsonNode report, SummaryText out) {
    if (report.path("quantities").has("study")) {
      print(leftOut(report.at("/quantities/study")), out);
    }
  }

  static void print(Table table, SummaryText out) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(table.head().stream().map(word -> word.toLowerCase(Locale.ROOT)).toList());
    for (Table.Row row : table.rows()) {
      rows.add(Tables.row(row.name(), row.cells()));
    }
    out.line("\n%s\n%s", table.caption(), Tables.text(rows));
  }

  /** Adds the quantities that quantities.mustache and study.mustache show. */
  static void page(Map<String, Object> page, JsonNode report) {
    JsonNode node = report.path("quantities");
    if (!node.path("headlines").isEmpty()) {
      Map<String, Object> part = new HashMap<>();
      part.put("byMass", node.get("byMass").asBoolean());
      part.put("fragments", node.has("link"));
      part.put("link", Figures.of(node.path("link")));
      part.put("minParticles", node.path("minParticles").asText());
      part.put("lost", lost(node));
      part.put("charts", QuantityCharts.comparison(node));
      part.put(
          "table",
          comparison(node, node.get("simulation").propertyStream().map(Map.Entry::getKey)));
      page.put("comparedQuantities", part);
    }
    if (node.has("study")) {
      List<Map<String, Object>> each = new ArrayList<>();
      for (JsonNode fit : node.get("study")) {
        each.add(
            Map.of(
                "name", fit.get("name").asText(),
                "open", each.isEmpty(),
                "charts", QuantityCharts.study(fit, report.path("choices"))));
      }
      page.put("studyQuantities", Map.of("table", leftOut(node.get("study")), "each", each));
    }
  }

  private static Table comparison(JsonNode node, Stream<String> names) {
    int last = node.get("times").size() - 1;
    String caption = "Quantities at time " + brief(node.get("times").get(last));
    var table = new Table(caption, "Quantity", "Simulation", "Model", "Difference");
    for (String name : names.toList()) {
      table.add(
          name,
          brief(node.get("simulation").get(name).get(last)),
          brief(node.get("model").get(name).get(last)),
          percent(difference(node, name)));
    }
    return table;
  }

  /**
   * Returns the model's error at the last time over the simulation's value there. That of a body at
   * rest is rounding alone, so a speed counts as at least a thousandth of the fastest particle's.
   */
  private static double difference(JsonNode node, String name) {
    int last = node.get("times").size() - 1;
    double truth = node.get("simulation").get(name).get(last).asDouble(Double.NaN);
    double error = node.get("model").get(name).get(last).asDouble(Double.NaN) - truth;
    double fastest = node.get("simulation").path("total.velocity.max").path(last).asDouble();
    double mass = node.get("simulation").path("total.mass").path(last).asDouble();
    double floor =
        name.endsWith(".speed") ? fastest : name.endsWith(".momentum") ? mass * fastest : 0;
    return error == 0 ? 0 : error / Math.max(Math.abs(truth), 1e-3 * floor);
  }

  private static String lost(JsonNode node) {
    return node.get("headlines")
        .valueStream()
        .map(JsonNode::asText)
        .filter(name -> Math.abs(difference(node, name)) > NOTICEABLE)
        .collect(Collectors.joining(", "));
  }

  private static Table leftOut(JsonNode fits) {
    var table =
        new Table(
            "Final quantities of runs left out",
            "Quantity",
            "Left-out error",
            "Standard deviation",
            "In the 90% interval");
    for (JsonNode fit : fits) {
      double[] truth = Figures.numbers(fit.path("simulated"));
      long inside =
          IntStream.range(0, truth.length)
              .filter(r -> truth[r] >= fit.at("/leftOut/low").path(r).asDouble())
              .filter(r -> truth[r] <= fit.at("/leftOut/high").path(r).asDouble())
              .count();
      table.add(
          fit.get("name").asText(),
          Figures.of(fit.get("leftOutError")),
          Figures.of(fit.get("deviation")),
          inside + " of " + truth.length);
    }
    return table;
  }

  private static String brief(JsonNode value) {
    return NumberText.brief(value.asDouble(Double.NaN));
  }

  private static String percent(double share) {
    return Double.isFinite(share)
        ? String.format(Locale.ROOT, "%+.2f%%", 100 * share).replaceAll("^.0\\.00%", "0.00%")
        : "-";
  }
}
