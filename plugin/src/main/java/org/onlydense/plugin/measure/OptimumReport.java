package org.onlydense.plugin.measure;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.plugin.model.Parameters;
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
    study.named().put(root.putObject("params"), optimum.design());
    ObjectNode objective = root.putObject("objective").put("name", request.objective());
    NumberText.put(
        objective.put("maximize", request.maximize()),
        "value",
        estimate(request.objective()).median());
    NumberText.put(root.put("confidence", confidence), "time", study.time());
    estimates().put(root.putObject("quantities"));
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
    study.named().all().stream()
        .filter(this::isAtEnd)
        .map(Parameters.Parameter::name)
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
    for (Parameters.Parameter each : study.named().all()) {
      String remark =
          !each.isFree(ranges)
              ? "fixed"
              : each.isChoice()
                  ? "chosen"
                  : (isAtEnd(each) ? "at an end of " : "within ")
                      + NumberText.brief(ranges.lower()[each.column()])
                      + " to "
                      + NumberText.brief(ranges.upper()[each.column()]);
      rows.add(List.of(each.name(), each.exact(optimum.design()), remark));
    }
    return Tables.text(rows);
  }

  private String predictions() {
    Estimates all = estimates();
    return all.names().isEmpty() ? "" : "\nAt " + all.when() + "\n" + all.table();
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

  private Estimates estimates() {
    return new Estimates(
        study,
        optimum.design(),
        Stream.concat(request.names(study).stream(), study.headlines().stream())
            .distinct()
            .filter(name -> !study.parameters().contains(name))
            .toList());
  }

  private Estimate estimate(String name) {
    return study.response(name).at(optimum.design());
  }

  private double probability(int limit) {
    return request.goal(study).limits().get(limit).probability(optimum.design());
  }

  private boolean isAtEnd(Parameters.Parameter parameter) {
    int p = parameter.column();
    return !parameter.isChoice()
        && ranges.isFree(p)
        && (optimum.design()[p] == ranges.lower()[p] || optimum.design()[p] == ranges.upper()[p]);
  }

  private String command() {
    var words = new StringBuilder("onlydense forecast " + Shell.quoted(model));
    for (Parameters.Parameter each : study.named().all()) {
      String pair = each.name() + "=" + each.exact(optimum.design());
      words.append(" --param ").append(Shell.quoted(pair));
    }
    return words + " --out design";
  }
}
