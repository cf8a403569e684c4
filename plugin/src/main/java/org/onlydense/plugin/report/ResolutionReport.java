package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.design.Convergence;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.Resolution;
import org.onlydense.workflow.Value;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** How far an answer is from converged, as text and as JSON. */
final class ResolutionReport {
  private ResolutionReport() {}

  /** Adds the key {@code resolution}, which is null where there are no particles. */
  static void put(ObjectNode parent, @Nullable Resolution found) {
    if (found == null) {
      parent.putNull("resolution");
    } else {
      fill(parent.putObject("resolution"), found);
    }
  }

  /** Likewise for several quantities, with the worst status. */
  static void put(ObjectNode parent, Map<Quantity, Resolution> all) {
    worst(all)
        .ifPresent(
            worst -> {
              ObjectNode node = parent.putObject("resolution");
              NumberText.put(node, "spacing", worst.spacing());
              ObjectNode quantities =
                  node.put("status", worst.convergence().status().toString())
                      .putObject("quantities");
              all.forEach(
                  (quantity, found) -> fill(quantities.putObject(quantity.toString()), found));
            });
  }

  private static Optional<Resolution> worst(Map<Quantity, Resolution> all) {
    return all.values().stream().max(Comparator.comparing(each -> each.convergence().status()));
  }

  private static void fill(ObjectNode node, Resolution found) {
    Convergence convergence = found.convergence();
    NumberText.put(node, "spacing", found.spacing());
    ArrayNode levels = node.put("status", convergence.status().toString()).putArray("levels");
    for (Resolution.Level level : found.levels()) {
      ObjectNode item = levels.addObject();
      NumberText.put(item, "spacing", level.spacing());
      Answers.put(item, level.value());
    }
    node.put("extrapolated", convergence.extrapolated())
        .put("order", convergence.order())
        .put("gci", convergence.index());
    Map<String, Object> check = found.check();
    if (check == null) {
      node.putNull("check");
    } else {
      Answers.putParams(node.putObject("check"), check);
    }
  }

  /** Returns a paragraph on an answer that is called {@code what}. */
  static String text(String what, Resolution found) {
    String levels =
        found.levels().stream()
            .map(level -> shown(level.value()) + " at " + NumberText.brief(level.spacing()))
            .collect(Collectors.joining(", "));
    return (found.levels().size() == 1
            ? "Resolution: unchecked. The runs are one level of particle spacing, about %s, whose error is in no interval here."
                .formatted(NumberText.brief(found.spacing()))
            : "Resolution: %s. By particle spacing, %s is %s.%s"
                .formatted(
                    found.convergence().status(), what, levels, outlook(found.convergence())))
        + Optional.ofNullable(found.check())
            .map(
                check ->
                    check.entrySet().stream()
                        .map(each -> each.getKey() + "=" + Answers.exact(each.getValue()))
                        .collect(Collectors.joining(" ", " To check it, simulate ", ".")))
            .orElse("");
  }

  private static String outlook(Convergence found) {
    Double order = found.order();
    Double limit = found.extrapolated();
    Double index = found.index();
    return order == null || limit == null || index == null
        ? ""
        : " At order %s it heads for %s; the finest level's grid convergence index is %s%%."
            .formatted(
                NumberText.rounded(order, 3),
                NumberText.rounded(limit, 4),
                NumberText.rounded(100 * index, 2));
  }

  private static String shown(Value value) {
    return value.number().isEmpty()
        ? "unknown"
        : NumberText.rounded(value.number().orElseThrow(), 4);
  }

  /** Returns a table of several quantities, or a sentence if there is one level. */
  static String text(Map<Quantity, Resolution> all, Labels labels) {
    Resolution worst = worst(all).orElse(null);
    if (worst == null || worst.levels().size() == 1) {
      return worst == null ? "" : "\n" + text("", worst) + "\n";
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Tables.row(
            "at spacing",
            Stream.concat(
                    worst.levels().stream().map(level -> NumberText.brief(level.spacing())),
                    Stream.of("0", "index", "status"))
                .toList()));
    all.forEach(
        (quantity, found) -> {
          Convergence own = found.convergence();
          rows.add(
              Tables.row(
                  quantity.toString(),
                  Stream.concat(
                          found.levels().stream().map(level -> shown(level.value())),
                          Stream.of(
                              Optional.ofNullable(own.extrapolated())
                                  .map(limit -> NumberText.rounded(limit, 4))
                                  .orElse("-"),
                              Optional.ofNullable(own.index())
                                  .map(index -> NumberText.rounded(100 * index, 2) + "%")
                                  .orElse("-"),
                              own.status().toString()))
                      .toList()));
        });
    return "\nResolution\n" + Tables.text(labels.worded(rows));
  }
}
