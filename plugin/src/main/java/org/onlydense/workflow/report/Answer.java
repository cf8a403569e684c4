package org.onlydense.workflow.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.text.NumberText;

/**
 * The first screen: what happened, what the model can and cannot be used for, and what to do next.
 *
 * @param happened null in an evaluation, which is of other files
 * @param next null if nothing is left to improve
 */
public record Answer(
    @Nullable Happened happened,
    List<String> goodFor,
    List<String> notFor,
    @Nullable NextStep next) {
  static Answer of(Report report) {
    var answer =
        new Answer(
            report.happened(),
            new ArrayList<>(),
            new ArrayList<>(),
            NextStep.of(report).orElse(null));
    StudyErrors study = report.study();
    if (study != null && report.leadsWithDesigns()) {
      answer.designs(report, study);
      answer.resolution(report.resolution());
    } else {
      answer.frames(report);
      answer.particles(report);
      report.comparison().ifPresent(answer::quantities);
      answer.forecast(report);
    }

    answer.files(report);
    answer.goodFor.replaceAll(report.labels()::worded);
    answer.notFor.replaceAll(report.labels()::worded);
    return answer;
  }

  private void add(boolean good, String use) {
    (good ? goodFor : notFor).add(use);
  }

  private void designs(Report report, StudyErrors study) {
    Verdict verdict = Verdict.designs(study);
    add(
        verdict.grade() != Verdict.Grade.POOR,
        "A new design: %s is off by %s in a run left out, and %s at worst"
            .formatted(
                study.errors().keySet().iterator().next(),
                Figures.percent(study.error()),
                Figures.percent(study.worstError())));
    report.fits().stream()
        .collect(
            Collectors.groupingBy(
                Verdict::isRough,
                Collectors.mapping(
                    fit -> fit.name() + " ±" + Figures.of(fit.leftOutError()),
                    Collectors.joining(", "))))
        .forEach(
            (rough, names) ->
                add(
                    !rough,
                    "Predicting "
                        + names
                        + (rough ? ": over a quarter of their spread" : " (left-out errors)")));
    if (happened != null && !happened.contested().isEmpty()) {
      goodFor.add(
          "Asking limit where %s is perforated: the runs lie on both sides"
              .formatted(String.join(" or ", happened.contested())));
    }
    notFor.add(
        "Designs outside the runs' ranges"
            + (report.forecast().moves()
                ? ", or single fragments: a design is a blend of runs"
                : ""));
  }

  private void frames(Report report) {
    boolean own = report.evaluation() == null && report.firstField().saved() != null;
    if (own) {
      fields(
          report,
          field -> field.bound() == null ? field.leastR2() : null,
          "Replaying %s: R² %s in the worst frame",
          "");
    }
    fields(
        report,
        FieldErrors::r2,
        (own
                ? "Frames that it has not learnt, for %s: R² %s"
                : "Replaying %s: R² %s on unseen frames")
            + (report.scoresATrial() ? " in a trial" : ""),
        report.scoresATrial()
            ? ", so it is unsure between the run's frames; write them more often"
            : "");
    if (report.firstField().unseenFrames() == 0) {
      notFor.add("Frames that it has not learnt: none was kept back to test it");
    }
  }

  /** Splits the fields by a score, and quotes the least on each side. */
  private void fields(
      Report report, Function<FieldErrors, @Nullable Double> score, String use, String remedy) {
    Map<Boolean, Map<String, Double>> sides = new HashMap<>();
    report
        .reconstruction()
        .forEach(
            (name, field) -> {
              Double r2 = score.apply(field);
              if (r2 != null) {
                sides
                    .computeIfAbsent(r2 >= Verdict.GOOD_R2, good -> new LinkedHashMap<>())
                    .put(name, r2);
              }
            });
    sides.forEach(
        (good, side) ->
            add(
                good,
                use.formatted(
                        String.join(", ", side.keySet()),
                        good
                            ? (side.size() > 1 ? "at least " : "")
                                + Figures.r2(Collections.min(side.values()))
                            : side.values().stream()
                                .map(Figures::r2)
                                .collect(Collectors.joining(", ")))
                    + (good ? "" : remedy)));
  }

  private void particles(Report report) {
    List<String> far = new ArrayList<>();
    List<String> near = new ArrayList<>();
    report
        .reconstruction()
        .forEach(
            (name, field) -> {
              FieldErrors.Worst worst = field.worst();
              if (worst != null) {
                (Verdict.excess(field, true) > 1 ? far : near).add(name + " " + worst.brief());
              }
            });
    if (!near.isEmpty()) {
      goodFor.add("Single particles, at worst off by: " + String.join(", ", near));
    }
    if (!far.isEmpty()) {
      notFor.add("Single particles, at worst off by: " + String.join(", ", far));
    }
  }

  private void quantities(Comparison both) {
    if (!both.lost().isEmpty()) {
      notFor.add(
          "Measuring "
              + both.lost().stream()
                  .map(
                      name ->
                          "%s (%s for %s)"
                              .formatted(
                                  name,
                                  Figures.of(Comparison.last(both.model(), name)),
                                  Figures.of(Comparison.last(both.simulation(), name))))
                  .collect(Collectors.joining(", "))
              + " on its frames");
    } else if (both.headlines().stream().anyMatch(name -> Double.isFinite(both.error(name)))) {
      goodFor.add(
          "Measuring %s: within %s of the simulation's at the end"
              .formatted(
                  both.link() == null ? "peaks" : "speeds and fragments",
                  Figures.percent(Comparison.NOTICEABLE)));
    }
  }

  private void forecast(Report report) {
    Verdict verdict = ForecastVerdict.of(report.forecast());
    switch (verdict.grade()) {
      case GOOD ->
          goodFor.add(
              "A forecast: it " + lowered(verdict) + ", but foresees no new impact or crack");
      case FAIR -> notFor.add("A long forecast: it " + lowered(verdict));
      default -> notFor.add("A forecast: " + lowered(verdict));
    }
    if (happened != null && happened.walls().containsValue("unsettled")) {
      notFor.add("Settling the outcome: only a longer simulation can");
    }
  }

  private void resolution(List<Levels.Level> levels) {
    if (!levels.isEmpty()) {
      add(
          levels.size() > 2,
          "Judging convergence: "
              + levels.stream()
                  .map(level -> level.runs() + " at " + NumberText.brief(level.spacing()))
                  .collect(
                      Collectors.joining(
                          ", ",
                          "its runs by particle spacing are ",
                          levels.size() > 1 ? "; it answers at the finest" : "")));
    }
  }

  private void files(Report report) {
    Verdict verdict = report.deletionVerdict();
    List<String> omitted = Objects.requireNonNullElse(report.omittedArrays(), List.of());
    if (!omitted.isEmpty()) {
      notFor.add("Other arrays: it does not hold the input's " + String.join(", ", omitted));
    }
    add(
        verdict.grade() == Verdict.Grade.GOOD,
        "Replacing the files: "
            + (verdict.grade() == Verdict.Grade.UNKNOWN
                ? "no error is bounded, so keep them"
                : verdict.headline().equals(DeletionVerdict.LOSSY)
                    ? "it does not hold all of their data"
                    : lowered(verdict)));
  }

  private static String lowered(Verdict verdict) {
    return verdict.headline().toLowerCase(Locale.ROOT);
  }
}
