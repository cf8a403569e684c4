package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.workflow.OptimizeResult;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/**
 * The answer of {@code optimize}, as text and as JSON.
 *
 * @param model the model's path, as the user gave it
 */
public record OptimumReport(OptimizeResult found, String model) {
  public String json() {
    ObjectNode root = Answers.object().put("feasible", found.feasible());
    put(root, found.best());
    OptimizeResult.Candidate miss = found.nearestMiss();
    if (miss == null) {
      root.putNull("nearestMiss");
    } else {
      put(root.putObject("nearestMiss"), miss);
    }
    NumberText.put(
        root.put("confidence", found.confidence()),
        "time",
        Objects.requireNonNullElse(found.time(), Double.NaN));
    ArrayNode limits = root.putArray("limits");
    for (OptimizeResult.Limit limit : found.limits()) {
      ObjectNode node = limits.addObject().put("limit", limit.limit()).put("name", limit.name());
      NumberText.put(node, "bound", limit.bound());
      NumberText.put(Answers.put(node, limit.value()), "probability", limit.probability());
      node.put("met", limit.standing() != Optimizer.Standing.MISSED)
          .put("active", limit.standing() != Optimizer.Standing.SLACK);
    }
    ResolutionReport.put(root, found.resolution());
    OptimizeResult.Candidate best = found.best();
    return Answers.json(root.put("command", best == null ? null : command(best)), found.remarks());
  }

  private void put(ObjectNode node, OptimizeResult.@Nullable Candidate design) {
    ObjectNode objective =
        Answers.object()
            .put("name", found.aim().objective())
            .put("maximize", found.aim().maximize());
    if (design == null) {
      node.putNull("params")
          .set(
              "objective", Answers.put(objective, new Value.Unknown("no design meets the limits")));
      node.putNull("quantities").putNull("atRangeEnd");
      return;
    }
    Answers.putParams(node.putObject("params"), design.params());
    node.set("objective", Answers.put(objective, design.value()));
    Answers.putPredicted(node.putObject("quantities"), design.quantities());
    design.settings().stream()
        .filter(OptimizeResult.Setting::isAtEnd)
        .map(OptimizeResult.Setting::name)
        .forEach(node.putArray("atRangeEnd")::add);
  }

  public String text() {
    String sure =
        found.confidence() == 0.5
            ? ""
            : " with probability " + NumberText.exact(found.confidence());
    OptimizeResult.Candidate best = found.best();
    if (best == null) {
      return "No design in the ranges meets the limits%s. The nearest miss\n%s"
          .formatted(sure, text(Objects.requireNonNull(found.nearestMiss())));
    }
    return "The design with the %s %s%s\n%s\nWrite it with\n  %s\n"
        .formatted(
            found.aim().maximize() ? "greatest" : "least",
            found.aim().objective(),
            found.limits().isEmpty() ? "" : " that meets each limit" + sure,
            text(best),
            command(best));
  }

  private String text(OptimizeResult.Candidate design) {
    Double time = found.time();
    return Tables.text(design.settings().stream().map(OptimumReport::row).toList())
        + (design.quantities().isEmpty()
            ? ""
            : "\nAt %s\n%s"
                .formatted(
                    time == null ? "the end" : "time " + NumberText.brief(time),
                    Answers.table(design.quantities())))
        + limits()
        + Optional.ofNullable(found.resolution())
            .map(
                known ->
                    "\n"
                        + ResolutionReport.text("the best " + found.aim().objective(), known)
                        + "\n")
            .orElse("");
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
    for (OptimizeResult.Limit limit : found.limits()) {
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

  private String command(OptimizeResult.Candidate best) {
    return best.settings().stream()
        .map(each -> " --param " + Shell.quoted(each.name() + "=" + Answers.exact(each.value())))
        .collect(
            Collectors.joining(
                "",
                "onlydense forecast " + Shell.quoted(model),
                (best.extrapolated() ? " --extrapolate" : "") + " --out design"));
  }
}
