package org.onlydense.plugin.measure;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.plugin.text.Tables;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.rom.design.Ranges;

/**
 * The answer of {@code optimize}, as text and as JSON.
 *
 * @param ranges those that were searched
 * @param model the model's path, as the user gave it
 * @param warnings reasons to trust the quantities less
 */
public record OptimumReport(
    StudyQuantities study,
    DesignRequest request,
    Ranges ranges,
    double confidence,
    Optimizer.Optimum optimum,
    String model,
    List<String> warnings) {

  public String json() {
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("feasible", optimum.feasible());
    ObjectNode params = root.putObject("params");
    for (int p = 0; p < study.parameters().size(); p++) {
      NumberText.put(params, study.parameters().get(p), optimum.design()[p]);
    }
    ObjectNode objective = root.putObject("objective").put("name", request.objective());
    NumberText.put(
        objective.put("maximize", request.maximize()),
        "value",
        estimate(request.objective()).median());
    NumberText.put(root.put("confidence", confidence), "time", study.time());
    ObjectNode quantities = root.putObject("quantities");
    for (String name : quantities()) {
      ObjectNode node = quantities.putObject(name);
      NumberText.put(node, "value", estimate(name).median());
      NumberText.put(node, "interval", interval(name));
      NumberText.put(node, "leftOutError", study.regression(name).leftOutError());
    }
    ArrayNode limits = root.putArray("limits");
    for (int k = 0; k < request.limits().size(); k++) {
      Condition limit = request.limits().get(k);
      ObjectNode node = limits.addObject().put("limit", limit.text()).put("name", limit.name());
      NumberText.put(node, "bound", limit.bound());
      NumberText.put(node, "value", estimate(limit.name()).median());
      NumberText.put(node, "probability", probability(k));
      node.put("met", optimum.limits().get(k) != Optimizer.Standing.MISSED);
      node.put("active", optimum.limits().get(k) != Optimizer.Standing.SLACK);
    }
    IntStream.range(0, study.parameters().size())
        .filter(this::isAtEnd)
        .mapToObj(study.parameters()::get)
        .forEach(root.putArray("atRangeEnd")::add);
    warnings.forEach(root.putArray("warnings")::add);
    return root.put("command", command()).toPrettyString() + "\n";
  }

  public String text() {
    String sure = confidence == 0.5 ? "" : " with probability " + NumberText.exact(confidence);
    String heading =
        optimum.feasible()
            ? "The design with the %s %s%s\n"
                .formatted(
                    request.maximize() ? "greatest" : "least",
                    request.objective(),
                    request.limits().isEmpty() ? "" : " that meets each limit" + sure)
            : "No design in the ranges meets the limits" + sure + ". The nearest miss\n";
    return heading
        + parameters()
        + predictions()
        + limits()
        + "\nWrite it with\n  "
        + command()
        + "\n";
  }

  private String parameters() {
    List<List<String>> rows = new ArrayList<>();
    for (int p = 0; p < study.parameters().size(); p++) {
      String range =
          NumberText.brief(ranges.lower()[p]) + " to " + NumberText.brief(ranges.upper()[p]);
      String remark =
          !ranges.isFree(p) ? "fixed" : (isAtEnd(p) ? "at an end of " : "within ") + range;
      rows.add(List.of(study.parameters().get(p), NumberText.exact(optimum.design()[p]), remark));
    }
    return Tables.text(rows);
  }

  private String predictions() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("quantity", "predicted", "90% interval", "left-out error"));
    for (String name : quantities()) {
      double[] ends = interval(name);
      rows.add(
          List.of(
              name,
              NumberText.brief(estimate(name).median()),
              NumberText.brief(ends[0]) + " to " + NumberText.brief(ends[1]),
              NumberText.brief(study.regression(name).leftOutError())));
    }
    String when = Double.isNaN(study.time()) ? "the end" : "time " + NumberText.brief(study.time());
    return rows.size() == 1 ? "" : "\nAt " + when + "\n" + Tables.text(rows);
  }

  private String limits() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("limit", "predicted", "chance to hold", "state"));
    for (int k = 0; k < request.limits().size(); k++) {
      Condition limit = request.limits().get(k);
      rows.add(
          List.of(
              limit.text(),
              NumberText.brief(estimate(limit.name()).median()),
              // Rounded down, so that a chance never reads better than it is.
              (int) (100 * probability(k)) + "%",
              optimum.limits().get(k).name().toLowerCase(Locale.ROOT)));
    }
    return rows.size() == 1 ? "" : "\n" + Tables.text(rows);
  }

  private List<String> quantities() {
    return Stream.concat(request.names(study).stream(), study.headlines().stream())
        .distinct()
        .filter(name -> !study.parameters().contains(name))
        .toList();
  }

  private Estimate estimate(String name) {
    return study.response(name).at(optimum.design());
  }

  private double[] interval(String name) {
    Estimate estimate = estimate(name);
    return new double[] {
      estimate.quantile(StudyQuantities.LOW), estimate.quantile(StudyQuantities.HIGH)
    };
  }

  private double probability(int limit) {
    return request.goal(study).limits().get(limit).probability(optimum.design());
  }

  private boolean isAtEnd(int p) {
    double value = optimum.design()[p];
    return ranges.isFree(p) && (value == ranges.lower()[p] || value == ranges.upper()[p]);
  }

  private String command() {
    var words = new StringBuilder("onlydense forecast " + Shell.quoted(model));
    for (int p = 0; p < study.parameters().size(); p++) {
      String pair = study.parameters().get(p) + "=" + NumberText.exact(optimum.design()[p]);
      words.append(" --param ").append(Shell.quoted(pair));
    }
    return words + " --out design";
  }
}
