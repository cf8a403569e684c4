package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.workflow.OptimizeResult;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/**
 * The answer of {@code optimize}, as text and as JSON.
 *
 * @param model the model's path, as the user gave it
 */
public record OptimumReport(OptimizeResult best, String model) {
  public String json() {
    ObjectNode root = Answers.object().put("feasible", best.feasible());
    Answers.putParams(root.putObject("params"), best.params());
    Answers.put(
        root.putObject("objective")
            .put("name", best.aim().objective())
            .put("maximize", best.aim().maximize()),
        best.value());
    NumberText.put(
        root.put("confidence", best.confidence()),
        "time",
        Objects.requireNonNullElse(best.time(), Double.NaN));
    Answers.putPredicted(root.putObject("quantities"), best.quantities());
    ArrayNode limits = root.putArray("limits");
    for (OptimizeResult.Limit limit : best.limits()) {
      ObjectNode node = limits.addObject().put("limit", limit.limit()).put("name", limit.name());
      NumberText.put(node, "bound", limit.bound());
      NumberText.put(Answers.put(node, limit.value()), "probability", limit.probability());
      node.put("met", limit.standing() != Optimizer.Standing.MISSED)
          .put("active", limit.standing() != Optimizer.Standing.SLACK);
    }
    best.settings().stream()
        .filter(OptimizeResult.Setting::isAtEnd)
        .map(OptimizeResult.Setting::name)
        .forEach(root.putArray("atRangeEnd")::add);
    return Answers.json(root.put("command", command()), best.remarks());
  }

  public String text() {
    String sure =
        best.confidence() == 0.5 ? "" : " with probability " + NumberText.exact(best.confidence());
    String heading =
        best.feasible()
            ? "The design with the %s %s%s\n"
                .formatted(
                    best.aim().maximize() ? "greatest" : "least",
                    best.aim().objective(),
                    best.limits().isEmpty() ? "" : " that meets each limit" + sure)
            : "No design in the ranges meets the limits" + sure + ". The nearest miss\n";
    Double time = best.time();
    return heading
        + Tables.text(best.settings().stream().map(OptimumReport::row).toList())
        + (best.quantities().isEmpty()
            ? ""
            : "\nAt %s\n%s"
                .formatted(
                    time == null ? "the end" : "time " + NumberText.brief(time),
                    Answers.table(best.quantities())))
        + limits()
        + "\nWrite it with\n  "
        + command()
        + "\n";
  }

  private static List<String> row(OptimizeResult.Setting each) {
    String remark =
        !each.free()
            ? "fixed"
            : each.range().isEmpty()
                ? "chosen"
                : (each.isAtEnd() ? "at an end of " : "within ")
                    + each.range().stream()
                        .map(NumberText::brief)
                        .collect(Collectors.joining(" to "));
    return List.of(each.name(), Answers.exact(each.value()), remark);
  }

  private String limits() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("limit", "predicted", "chance to hold", "state"));
    for (OptimizeResult.Limit limit : best.limits()) {
      // Rounded down, so that a chance never reads better than it is.
      String chance = (int) (100 * limit.probability()) + "%";
      rows.add(
          List.of(
              limit.limit(),
              NumberText.brief(Answers.number(limit.value())),
              chance,
              limit.standing().name().toLowerCase(Locale.ROOT)));
    }
    return rows.size() == 1 ? "" : "\n" + Tables.text(rows);
  }

  private String command() {
    return best.settings().stream()
        .map(each -> " --param " + Shell.quoted(each.name() + "=" + Answers.exact(each.value())))
        .collect(
            Collectors.joining("", "onlydense forecast " + Shell.quoted(model), " --out design"));
  }
}
