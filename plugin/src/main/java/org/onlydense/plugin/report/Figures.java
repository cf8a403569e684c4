package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import org.onlydense.workflow.text.NumberText;

/** Numbers as the page writes them. */
final class Figures {
  static final String NONE = "–";

  private Figures() {}

  /** Returns three significant digits. */
  static String of(double value) {
    return Double.isFinite(value) ? NumberText.rounded(value, 3) : NONE;
  }

  static String of(JsonNode value) {
    return value.isNumber() ? of(value.asDouble()) : NONE;
  }

  /** Rounds down, so that a score never reads better than it is. */
  static String r2(JsonNode value) {
    return value.isNumber()
        ? String.format(Locale.ROOT, "%.5f", Math.floor(value.asDouble() * 1e5) / 1e5)
        : NONE;
  }

  static String percent(double share) {
    return share >= 0.1 ? Math.round(100 * share) + "%" : of(100 * share) + "%";
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  static String bytes(double value) {
    return value >= 1e9
        ? of(value / 1e9) + " GB"
        : value >= 1e6 ? of(value / 1e6) + " MB" : of(value / 1e3) + " kB";
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }
}
