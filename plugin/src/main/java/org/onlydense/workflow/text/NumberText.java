package org.onlydense.workflow.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers as text and JSON write them. */
public final class NumberText {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "[-+]?[\\d.,]+([eE][-+]?\\d+)?(\\s+(?![A-Z]\\d)\\S.*|[a-zµ°%][a-zA-Z/^²³\\d]*)(?<![eE]\\d)");

  private NumberText() {}

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** Tells whether text is a number with a unit, such as "2 mm". */
  public static boolean hasUnit(String text) {
    return WITH_UNIT.matcher(text).matches();
  }

  /** Tells whether text is a number, or one gone wrong such as "2 mm" or "#REF!". */
  public static boolean looksNumeric(String text) {
    return text.matches("(?s)[-+\u2212.,]*\\d.*|#.*");
  }

  /** Returns five significant digits and no needless zeros, but a count in full. */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    return value == Math.rint(value) && Math.abs(value) < 1e8 ? exact(value) : rounded(value, 5);
  }

  /** Returns some significant digits of a finite number, with an exponent if it is far from 1. */
  public static String rounded(double value, int digits) {
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-3 && size < 1e6)
        ? new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros().toPlainString()
        : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value)
            .replaceAll("\\.?0*e\\+?(-?)0?", "e$1");
  }

  /** Returns text that reads back as the same number, or none for NaN. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return "";
    }
    return isWhole(value)
        ? Long.toString((long) value)
        : Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }

  private static boolean isWhole(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15;
  }

  /** Returns a JSON number, whole where it can be so that counts are integers; null for NaN. */
  private static JsonNode json(double value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (!Double.isFinite(value)) {
      return nodes.nullNode();
    }
    return isWhole(value) ? nodes.numberNode((long) value) : nodes.numberNode(value);
  }

  public static void put(ObjectNode node, String name, double value) {
    node.set(name, json(value));
  }

  public static void put(ObjectNode node, String name, double[] values) {
    Arrays.stream(values).mapToObj(NumberText::json).forEach(node.putArray(name)::add);
  }
}
