package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.rom.Model;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.workflow.OptimizeResult;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/**
 * The answer of {@code optimize}, as text and as JSON.
 *
 * @param model the path of the model or the study, as the user gave it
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
      putThreat(node, limit.worstThreat());
      OptimizeResult.Margin margin = limit.margin();
      if (margin == null) {
        node.putNull("margin");
      } else {
        ObjectNode room = node.putObject("margin").put("of", margin.of());
        NumberText.put(room, "at", margin.at());
        NumberText.put(room, "value", margin.value());
        if (!margin.interval().isEmpty()) {
          NumberText.put(
              room, "interval", new double[] {margin.interval().get(0), margin.interval().get(1)});
        }
      }
    }
    ObjectNode against = root.putObject("against");
    Map<String, Object> worst = new LinkedHashMap<>();
    for (OptimizeResult.Setting threat : shown().threats()) {
      if (threat.listed().isEmpty()) {
        threat.range().forEach(against.putArray(threat.name())::add);
      } else {
        threat.listed().forEach(against.putObject(threat.name()).putArray("only")::addPOJO);
      }
      worst.put(threat.name(), threat.value());
    }
    putThreat(root, worst);
    Answers.putLabels(root, found.labels());
    ResolutionReport.put(root, found.resolution());
    OptimizeResult.Candidate best = found.best();
    return Answers.json(root.put("command", best == null ? null : command(best)), found.remarks());
  }

  private OptimizeResult.Candidate shown() {
    return Objects.requireNonNullElse(found.best(), found.nearestMiss());
  }

  private static void putThreat(ObjectNode node, Map<String, Object> threat) {
    if (threat.isEmpty()) {
      node.putNull("worstThreat");
    } else {
      Answers.putParams(node.putObject("worstThreat"), threat);
    }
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
        (shown().threats().isEmpty() ? "" : " against every threat")
            + (found.confidence() == 0.5
                ? ""
                : " with probability " + NumberText.exact(found.confidence()));
    OptimizeResult.Candidate best = found.best();
    if (best == null) {
      return "No design in the ranges meets the limits%s. The nearest miss\n%s"
          .formatted(sure, text(Objects.requireNonNull(found.nearestMiss())));
    }
    return "The design with the %s %s%s\n%s\nWrite it with\n  %s\n"
        .formatted(
            found.aim().maximize() ? "greatest" : "least",
            objective(),
            found.limits().isEmpty() ? "" : " that meets each limit" + sure,
            text(best),
            command(best));
  }

  private String objective() {
    return found.labels().worded(found.aim().objective());
  }

  private String threat(Map<String, Object> threat) {
    return threat.entrySet().stream()
        .map(
            each ->
                each.getKey()
                    + " = "
                    + found.labels().amount(each.getKey(), Answers.exact(each.getValue())))
        .collect(Collectors.joining(", "));
  }

  private String text(OptimizeResult.Candidate design) {
    Double time = found.time();
    return Tables.text(design.settings().stream().map(this::row).toList())
        + "\nThe objective, %s, is %s%s.\n"
            .formatted(
                objective(),
                found.labels().amount(found.aim().objective(), Answers.text(design.value())),
                design.threats().isEmpty()
                        || Answers.interval(design.value())[0] == Answers.number(design.value())
                    ? ""
                    : " at its worst")
        + (design.quantities().isEmpty()
            ? ""
            : "\nAt %s%s\n%s"
                .formatted(
                    time == null ? "the end" : "time " + NumberText.brief(time),
                    design.threats().isEmpty() ? "" : ", under the worst threat",
                    Answers.table(design.quantities(), found.labels())))
        + limits()
        + Optional.ofNullable(found.resolution())
            .map(known -> "\n" + ResolutionReport.text("the best " + objective(), known) + "\n")
            .orElse("");
  }

  private List<String> row(OptimizeResult.Setting each) {
    String range = each.range().stream().map(NumberText::brief).collect(Collectors.joining(" to "));
    String remark =
        each.threat()
            ? "the worst threat of "
                + (each.listed().isEmpty()
                    ? range
                    : each.listed().stream()
                        .map(Answers::exact)
                        .collect(Collectors.joining(", ", "", " only")))
            : !each.free()
                ? "fixed"
                : range.isEmpty()
                    ? "chosen"
                    : (each.isAtEnd() ? "at an end of " : "within ") + range;
    return List.of(found.labels().axis(each.name()), Answers.exact(each.value()), remark);
  }

  private String margin(OptimizeResult.Limit limit) {
    OptimizeResult.Margin margin = limit.margin();
    if (limit.worstThreat().isEmpty()) {
      return "";
    }
    String text =
        "For %s the worst threat is %s.".formatted(limit.limit(), threat(limit.worstThreat()));
    if (margin == null) {
      return text
          + " The runs show no change of outcome near this design, so they give no margin.\n";
    }
    UnaryOperator<String> amount = number -> found.labels().amount(margin.of(), number);
    return text
        + " The margin there is %s%s, from %s = %s%s.\n"
            .formatted(
                amount.apply(NumberText.rounded(margin.value(), 3)),
                margin.at() == 0
                    ? ""
                    : " ("
                        + NumberText.rounded(100 * margin.value() / Math.abs(margin.at()), 2)
                        + "%)",
                margin.of(),
                amount.apply(NumberText.brief(margin.at())),
                margin.interval().isEmpty()
                    ? ""
                    : margin.interval().stream()
                        .map(end -> end.isNaN() ? "?" : NumberText.rounded(end, 4))
                        .collect(
                            Collectors.joining(
                                " to ",
                                ", at which half of the shots are predicted to fail (90% interval: ",
                                ")")));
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
    return rows.size() == 1
        ? ""
        : "\n"
            + Tables.text(found.labels().worded(rows))
            + found
                .labels()
                .worded(found.limits().stream().map(this::margin).collect(Collectors.joining()));
  }

  private String command(OptimizeResult.Candidate best) {
    String fitted = Model.isNamed(model) ? model : FilenameUtils.removeExtension(model) + ".odm";
    String fit =
        fitted.equals(model)
            ? ""
            : "onlydense fit %s --out %s && ".formatted(Shell.quoted(model), Shell.quoted(fitted));
    return best.settings().stream()
        .map(each -> " --param " + Shell.quoted(each.name() + "=" + Answers.exact(each.value())))
        .collect(
            Collectors.joining(
                "",
                fit + "onlydense forecast " + Shell.quoted(fitted),
                (best.extrapolated() ? " --extrapolate" : "") + " --out design"));
  }
}
