package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.DesignSpace;

/** The charts of measured quantities, from the {@code quantities} of report.json. */
final class QuantityCharts {
  private static final List<String> SIDES = List.of("simulation", "model");

  private QuantityCharts() {}

  /** Returns the fragment-mass curve, and then each headline quantity through time. */
  static List<Chart> comparison(JsonNode node) {
    Chart curve =
        Chart.of("Cumulative fragment-mass curve", "mass", "fragments at least this heavy", false);
    curve.data().put("logAcross", true).put("steps", true);
    SIDES.forEach(
        side -> cumulative(curve, side, Figures.numbers(node.at("/fragmentMasses/" + side))));
    List<Chart> charts = new ArrayList<>(List.of(curve));
    double[] times = Figures.numbers(node.get("times"));
    for (JsonNode name : node.get("headlines")) {
      Chart chart = Chart.of(name.asText(), "time", "", false);
      chart.data().put("tight", !name.asText().endsWith(".count"));
      for (String side : SIDES) {
        JsonNode series = node.get(side).get(name.asText());
        int[] known =
            IntStream.range(0, times.length).filter(j -> series.get(j).isNumber()).toArray();
        chart.line(
            side,
            side.equals("model"),
            IntStream.of(known).mapToDouble(j -> times[j]).toArray(),
            IntStream.of(known).mapToDouble(j -> series.get(j).asDouble()).toArray());
      }
      charts.add(chart);
    }
    return charts.stream().filter(Chart::hasLines).toList();
  }

  private static void cumulative(Chart chart, String side, double[] heaviestFirst) {
    Map<Double, Double> counts = new TreeMap<>();
    for (int f = 0; f < heaviestFirst.length && heaviestFirst[f] > 0; f++) {
      counts.put(heaviestFirst[f], f + 1.0);
    }
    chart.line(
        side,
        side.equals("model"),
        counts.keySet().stream().mapToDouble(mass -> mass).toArray(),
        counts.values().stream().mapToDouble(count -> count).toArray());
  }

  /** Returns predicted against simulated, and then each parameter's effect on one common scale. */
  static List<Chart> study(JsonNode fit, JsonNode choices) {
    String name = fit.get("name").asText();
    double[] ends = ends(Stream.of(fit.get("simulated")));
    Chart parity =
        Chart.of("Each run, predicted without it", "simulated", "predicted", false)
            .line("exact", true, ends, ends);
    parity.data().put("tight", true).set("marks", at(fit.get("simulated"), fit.get("leftOut")));
    List<Chart> charts = new ArrayList<>(List.of(parity));
    double[] scale =
        ends(
            fit.get("effects")
                .valueStream()
                .flatMap(effect -> Stream.of(effect.at("/band/low"), effect.at("/band/high"))));
    for (JsonNode effect : fit.get("effects")) {
      String parameter = effect.get("parameter").asText();
      double[] values = Figures.numbers(effect.get("values"));
      List<String> names = Figures.texts(choices.path(parameter));
      String across =
          names.isEmpty()
              ? parameter
              : IntStream.range(0, names.size())
                  .mapToObj(k -> k + " " + names.get(k))
                  .collect(Collectors.joining(", "));
      Chart chart =
          Chart.of("Effect of " + parameter, across, name, false)
              .line("predicted", false, values, Figures.numbers(effect.at("/band/predicted")));
      chart.data().put("logAcross", DesignSpace.spansDecades(values[0], values[values.length - 1]));
      chart
          .data()
          .put("tight", true)
          .set(names.isEmpty() ? "band" : "marks", at(effect.get("values"), effect.get("band")));
      ReportJson.set(chart.data(), "include", scale);
      charts.add(chart);
    }
    return charts;
  }

  private static JsonNode at(JsonNode across, JsonNode band) {
    return band.<ObjectNode>deepCopy().set("x", across);
  }

  private static double[] ends(Stream<JsonNode> arrays) {
    var all = arrays.flatMapToDouble(a -> Arrays.stream(Figures.numbers(a))).summaryStatistics();
    return DoubleStream.of(all.getMin(), all.getMax())
        .filter(Double::isFinite)
        .distinct()
        .toArray();
  }
}
