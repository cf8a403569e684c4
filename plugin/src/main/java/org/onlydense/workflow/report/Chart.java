package org.onlydense.workflow.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A line chart.
 *
 * @param data its axes, its lines and its options, by the names that the page's script reads
 */
public record Chart(String title, List<Line> lines, Map<String, Object> data) {
  /** A line, with null where it has a gap. */
  public record Line(String label, boolean dashed, double[] x, List<Float> y) {}

  static Chart of(String title, String across, String up, boolean logarithmic) {
    var chart = new Chart(title, new ArrayList<>(), new LinkedHashMap<>());
    return chart
        .with("across", across)
        .with("up", up)
        .with("log", logarithmic)
        .with("lines", chart.lines);
  }

  Chart with(String option, Object value) {
    data.put(option, value);
    return this;
  }

  Chart line(String label, boolean dashed, double[] x, double @Nullable [] y) {
    if (y != null && y.length > 0) {
      var values = Arrays.stream(y).mapToObj(v -> Double.isNaN(v) ? null : (Float) (float) v);
      lines.add(new Line(label, dashed, x, values.toList()));
    }
    return this;
  }

  Chart line(String label, boolean dashed, SortedMap<Double, Double> points) {
    double[] x = points.keySet().stream().mapToDouble(value -> value).toArray();
    return line(label, dashed, x, points.values().stream().mapToDouble(value -> value).toArray());
  }
}
