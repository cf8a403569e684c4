package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as the page writes them. */
final class Figures {
  static final String NONE = "–";

  private Figures() {}

  /** Returns three significant digits. */
  static String of(double value) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-3 && size < 1e6)
        ? new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString()
        : String.format(Locale.ROOT, "%.2e", value).replaceAll("\\.?0*e\\+?(-?)0?", "e$1");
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

  static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }
}
