package org.onlydense.workflow;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Threats;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * Which of a search's free parameters are chosen, and which are threats. Where there are limits,
 * one that nobody said was a choice is a threat: choosing the mildest shot makes any design look
 * safe.
 *
 * @param assumed those of the threats that were not named as such
 */
record DesignSplit(
    Ranges ranges, List<Parameters.Parameter> threats, List<Parameters.Parameter> assumed) {

  static DesignSplit of(Questions study, Aim aim, Scope scope, Ranges ranges) {
    List<Parameters.Parameter> aimed = study.parameters(aim.objective());
    for (Parameters.Parameter each : aimed) {
      if (scope.threats().contains(each.name())) {
        throw new DataException(
            each.name() + " is in the objective, so it is chosen, and cannot be a threat too");
      }
    }
    List<Parameters.Parameter> free =
        study.named().all().stream().filter(each -> each.isFree(ranges)).toList();
    List<Parameters.Parameter> assumed =
        free.stream()
            .filter(
                each ->
                    !aim.limits().isEmpty()
                        && !aimed.contains(each)
                        && !scope.hasRange(each.name()))
            .toList();
    return new DesignSplit(
        ranges,
        free.stream()
            .filter(each -> assumed.contains(each) || scope.threats().contains(each.name()))
            .toList(),
        assumed);
  }

  private boolean isThreat(int column) {
    return threats.stream()
        .anyMatch(each -> IntStream.of(each.columns()).anyMatch(own -> own == column));
  }

  Ranges chosen() {
    return ranges.only(column -> !isThreat(column));
  }

  Threats against() {
    return new Threats(ranges.only(this::isThreat));
  }

  /** Tells whether what was left unsaid has left nothing to choose. */
  boolean isUnclear() {
    return !assumed.isEmpty() && chosen().dimensions() == 0;
  }

  /** Returns the question to ask then. */
  String question() {
    return "which parameters are yours to choose? Name those with --range, and threats with --against or --param; the runs span "
        + assumed.stream().map(this::span).collect(Collectors.joining(" "));
  }

  private String span(Parameters.Parameter each) {
    return each.name()
        + "="
        + (each.isChoice()
            ? String.join(",", each.choices())
            : NumberText.exact(ranges.lower()[each.column()])
                + ":"
                + NumberText.exact(ranges.upper()[each.column()]));
  }

  /** Says which threats were assumed. */
  void note(Progress progress) {
    if (!assumed.isEmpty()) {
      progress.note(
          "taken at their worst over the study's range: %s; --against gives a threat's own range, --param fixes it, and --range lets it be chosen"
              .formatted(assumed.stream().map(this::span).collect(Collectors.joining(" "))));
    }
  }
}
