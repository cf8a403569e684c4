package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Fields;

/** A line chart, as the JSON from which report.js draws it. */
record Chart(String title, ObjectNode data) {
  static Chart of(String title, String across, String up, boolean logarithmic) {
    ObjectNode data = JsonNodeFactory.instance.objectNode();
    data.put("across", across).put("up", up).put("log", logarithmic).putArray("lines");
    return new Chart(title, data);
  }

  Chart line(String label, boolean dashed, double[] x, double[] y) {
    if (y.length > 0) {
      ObjectNode line = data.withArrayProperty("lines").addObject();
      ArrayNode across = line.put("label", label).put("dashed", dashed).putArray("x");
      Arrays.stream(x).forEach(across::add);
      ArrayNode up = line.putArray("y");
      Arrays.stream(y).forEach(value -> up.add(Double.isNaN(value) ? null : (Float) (float) value));
    }
    return this;
  }

  Chart line(String label, boolean dashed, JsonNode test, String name) {
    return line(
        label, dashed, Figures.numbers(test.path("horizons")), Figures.numbers(test.path(name)));
  }

  /** Plots the root of the mean MSE at each time, which several runs may share. */
  private Chart frames(
      String label, boolean dashed, JsonNode frames, String pointer, Predicate<JsonNode> wanted) {
    Map<Double, Double> means =
        frames
            .valueStream()
            .filter(frame -> wanted.test(frame) && frame.at(pointer).isNumber())
            .collect(
                Collectors.groupingBy(
                    frame -> frame.get("time").asDouble(),
                    TreeMap::new,
                    Collectors.averagingDouble(frame -> frame.at(pointer).asDouble())));
    return line(
        label,
        dashed,
        means.keySet().stream().mapToDouble(time -> time).toArray(),
        means.values().stream().mapToDouble(Math::sqrt).toArray());
  }

  boolean hasLines() {
    return !data.get("lines").isEmpty();
  }

  static List<Chart> reconstruction(JsonNode report) {
    List<Chart> charts = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : report.get("reconstruction").properties()) {
      JsonNode frames = field.getValue().get("frames");
      Predicate<JsonNode> seen = frame -> frame.get("seen").asBoolean();
      charts.add(
          of("Error of " + field.getKey(), "time", "root of MSE", false)
              .frames("model, unseen frames", false, frames, "/mse", seen.negate())
              .frames("POD, same modes", true, frames, "/pod/mse", seen.negate())
              .frames("model, fitted frames", true, frames, "/mse", seen));
    }
    return charts.stream().filter(Chart::hasLines).toList();
  }

  static Chart spectrum(JsonNode report, Model model) {
    Chart chart = of("Each mode's share of the energy", "mode", "share", true);
    chart.data.put("whole", true);
    for (int[] group : Fields.of(model.fields()).groups()) {
      List<String> names =
          Arrays.stream(group).mapToObj(f -> model.fields().get(f).name()).toList();
      double[] shares =
          Figures.numbers(report.get("reconstruction").get(names.get(0)).get("energies"));
      chart.line(
          String.join(" and ", names),
          false,
          IntStream.rangeClosed(1, shares.length).asDoubleStream().toArray(),
          shares);
    }
    return chart;
  }
}
