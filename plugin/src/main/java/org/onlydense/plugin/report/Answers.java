package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.Predicted;
import org.onlydense.workflow.Remarks;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** The parts that every answer prints alike. What is unknown is null, an empty cell or a dash. */
final class Answers {
  private Answers() {}

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Returns the text of an answer that ends with its warnings and notes. */
  static String json(ObjectNode root, Remarks remarks) {
    remarks.warnings().forEach(root.putArray("warnings")::add);
    remarks.notes().forEach(root.putArray("notes")::add);
    return root.toPrettyString() + "\n";
  }

  /** Returns NaN for what is unknown, which {@link NumberText} writes as no number. */
  static double number(Value value) {
    return value.number().orElse(Double.NaN);
  }

  static double[] interval(Value value) {
    return value instanceof Value.Estimated estimate
        ? new double[] {estimate.low(), estimate.high()}
        : new double[] {Double.NaN, Double.NaN};
  }

  /** Adds {@code value} with its {@code interval}, or with the reason why it is {@code unknown}. */
  static ObjectNode put(ObjectNode node, Value value) {
    NumberText.put(node, "value", number(value));
    if (value instanceof Value.Unknown unknown) {
      return node.putNull("interval").put("unknown", unknown.reason());
    }
    NumberText.put(node, "interval", interval(value));
    return node;
  }

  static void putParams(ObjectNode node, Map<String, Object> params) {
    params.forEach(
        (name, value) -> {
          if (value instanceof Double number) {
            NumberText.put(node, name, number);
          } else {
            node.put(name, value.toString());
          }
        });
  }

  /** Adds a study's units and its names of bodies, if it has any. */
  static void putLabels(ObjectNode root, Labels labels) {
    labels.units().forEach((name, unit) -> root.withObjectProperty("units").put(name, unit));
    labels.bodies().forEach((body, name) -> root.withObjectProperty("bodies").put(body, name));
  }

  /** Returns text that reads back as the same number or choice. */
  static String exact(Object param) {
    return param instanceof Double number ? NumberText.exact(number) : param.toString();
  }

  static void putPredicted(ObjectNode node, Map<Quantity, Predicted> all) {
    all.forEach(
        (quantity, each) ->
            NumberText.put(
                put(node.putObject(quantity.toString()), each.value()),
                "leftOutError",
                each.leftOutError()));
  }

  static String table(Map<Quantity, Predicted> all, Labels labels) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("quantity", "predicted", "90% interval", "left-out error"));
    all.forEach(
        (quantity, each) -> {
          double[] ends = interval(each.value());
          rows.add(
              List.of(
                  quantity.toString(),
                  NumberText.brief(number(each.value())),
                  NumberText.brief(ends[0]) + " to " + NumberText.brief(ends[1]),
                  NumberText.brief(each.leftOutError())));
        });
    return Tables.text(labels.worded(rows));
  }

  /** Returns a value for people, with the farther end of its interval as its error. */
  static String text(Value value) {
    double number = number(value);
    double error = Math.max(number - interval(value)[0], interval(value)[1] - number);
    return NumberText.brief(number)
        + (error > 0 ? " ± " + (Double.isFinite(error) ? NumberText.rounded(error, 2) : "?") : "");
  }
}
