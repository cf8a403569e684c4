package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.FailedRuns;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.LatinHypercube;
import org.onlydense.rom.design.ProofShots;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.RunCosts;
import org.onlydense.rom.design.Suggestions;
import org.onlydense.rom.design.WorstCase;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.NextShots;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** Names the designs to simulate next. */
final class SuggestJob {
  private static final int COUNT = 4;
  private static final double CONFIDENCE = 0.9;

  /**
   * Runs for each parameter in a first study: half the usual ten, as more can be suggested later.
   */
  private static final int PER_PARAMETER = 5;

  private static final String STAGE = "Searching the designs";

  private final SuggestRequest request;
  private final Job job;
  private final Questions study;
  private final int count;

  /** Only a request without a goal needs it, for the regression of the motion. */
  private final @Nullable Model model;

  SuggestJob(SuggestRequest request, StudySource source, Job job) {
    this.request = request;
    this.job = job;
    boolean aimless = request.aim == null && request.fails == null;
    if (request.aim != null && request.fails != null) {
      throw new DataException("--minimize or --maximize does not go with --fails");
    }
    if (aimless && request.scope.time != null) {
      throw new DataException("--time goes with --minimize or --maximize, or with --fails");
    }
    count = count(request, COUNT, 1);
    model = aimless ? source.model(job) : null;
    study =
        model == null
            ? source.questions(request.scope.time, job)
            : source.questions(model, null, job);
    job.update(STAGE, 0);
  }

  SuggestResult run() {
    // New runs are how a study is widened, so no range is refused.
    Ranges asked = request.scope.ranges(study.named(), study.ranges());
    if (asked.dimensions() == 0) {
      throw new DataException("every parameter is fixed, so there is no design to choose");
    }
    double[][] known = DesignPoint.matrix(study.quantities().designs());
    Parameters.Parameter spacing = study.named().spacing().orElse(null);
    new DesignCoverage(study.named(), known, "run", true)
        .warn(
            spacing == null ? asked : spacing.among(asked, DoubleStream.of(spacing.usual())), job);
    // A spacing for which the study has no column yet.
    Double fresh = spacing == null ? request.scope.spacing : null;
    Aim aim = request.aim;
    List<double[]> designs =
        aim != null
            ? forAim(aim.numbered(study), asked, known, fresh)
            : toLearn(asked, known, fresh);
    job.update(STAGE, 1);
    if (designs.size() < count) {
      job.warn(
          "the ranges hold only %d designs that are not yet simulated".formatted(designs.size()));
    }
    return listed(
        study.named(),
        designs,
        fresh,
        study.facts().failures().listed(),
        study.facts().tabular(),
        job.remarks());
  }

  private void refuseConfidence() {
    if (request.confidence != null) {
      throw new DataException("--confidence goes with a --limit that must hold against threats");
    }
  }

  private List<double[]> toLearn(Ranges asked, double[][] known, @Nullable Double fresh) {
    refuseConfidence();
    Levels levels = study.facts().levels();
    FailedRuns failed = study.facts().failures().zones();
    Parameters.Parameter spacing = study.named().spacing().orElse(null);
    Ranges ranges = asked;
    RunCosts costs = RunCosts.EQUAL;
    if (spacing != null
        && request.scope.spacing == null
        && !request.scope.fixed().containsKey(spacing.name())) {
      costs = new RunCosts(spacing.column(), levels.finest(), levels.dimensions());
      ranges =
          spacing.among(ranges, DoubleStream.of(Resolution.compared(levels)).map(levels::value));
    }
    Condition fails = request.fails;
    if (fails == null) {
      return new Suggestions(
              Study.of(Objects.requireNonNull(model)).orElseThrow().regression(),
              known,
              ranges,
              request.seed,
              failed,
              costs)
          .mostInformative(count);
    }
    Boundary boundary = study.failure(study.numbered(fails), job).boundary();
    return fresh == null || levels.all().isEmpty()
        ? NextShots.of(boundary, ranges, List.of(known), failed, costs, count, request.seed)
        : NextShots.refined(
            boundary, levels.finest(), levels.snapped(fresh), ranges, failed, count, request.seed);
  }

  private List<double[]> forAim(Aim aim, Ranges ranges, double[][] known, @Nullable Double fresh) {
    Goal goal = aim.goal(study);
    study.warn(aim.quantities(study), job);
    FailedRuns failed = study.facts().failures().zones();
    var split = DesignSplit.of(study, aim, request.scope, ranges);
    if (split.isUnclear() && !request.scope.threats().isEmpty()) {
      throw new DataException(split.question());
    }
    if (split.threats().isEmpty() || split.isUnclear()) {
      refuseConfidence();
      if (split.isUnclear()) {
        job.warn(
            "every parameter is taken as a choice here, and optimize will ask " + split.question());
      }
      return new Suggestions(
              study.quantities().process(aim.quantities(study)),
              known,
              ranges,
              request.seed,
              failed,
              RunCosts.EQUAL)
          .mostPromising(goal, count);
    }
    split.note(job);
    WorstCase found =
        WorstCase.search(
            goal,
            split.chosen(),
            split.against(),
            Objects.requireNonNullElse(request.confidence, CONFIDENCE));
    String design =
        study.named().all().stream()
            .filter(each -> !split.threats().contains(each))
            .map(
                each ->
                    each.name()
                        + " = "
                        + study
                            .facts()
                            .labels()
                            .amount(each.name(), each.text(found.design(), NumberText::exact)))
            .collect(Collectors.joining(", "));
    if (found.feasible()) {
      job.note("these shots would confirm or overturn the best design, with " + design);
    } else {
      job.warn(
          "no design in the ranges meets the limits against every threat; these shots test the nearest miss, with "
              + design);
    }
    return ProofShots.of(
        goal, found, split.against(), fresh == null ? List.of(known) : List.of(), failed, count);
  }

  static SuggestResult firstSet(SuggestRequest request) {
    Parameters parameters = request.scope.parameters();
    if (request.aim != null
        || request.fails != null
        || request.scope.time != null
        || parameters.all().isEmpty()) {
      throw new DataException(
          "missing MODEL; a first set needs --range NAME=LOW:HIGH, and no objective");
    }
    double[] unset = new double[parameters.columns().size()];
    Ranges ranges = request.scope.ranges(parameters, new Ranges(unset, unset));
    if (ranges.dimensions() < parameters.all().size()) {
      throw new DataException("a study's parameters must vary, so a first set takes no --param");
    }
    int count = count(request, PER_PARAMETER * ranges.dimensions(), 2);
    return listed(
        parameters,
        LatinHypercube.of(ranges, count, request.seed),
        request.scope.spacing,
        0,
        false,
        new Remarks(List.of(), List.of()));
  }

  private static int count(SuggestRequest request, int usual, int least) {
    if (request.count != null && (request.count < least || request.count > Suggestions.MOST)) {
      throw new DataException(
          "--count takes from %d to at most %d".formatted(least, Suggestions.MOST));
    }
    return Objects.requireNonNullElse(request.count, usual);
  }

  private static SuggestResult listed(
      Parameters parameters,
      List<double[]> designs,
      @Nullable Double spacing,
      int before,
      boolean tabular,
      Remarks remarks) {
    List<SuggestResult.Shot> shots = new ArrayList<>();
    for (double[] design : designs) {
      Map<String, Object> params = parameters.named(design);
      if (spacing != null) {
        params.put(DesignPoint.SPACING, spacing);
      }
      shots.add(
          new SuggestResult.Shot(
              String.format(Locale.ROOT, "run%02d/run.pvd", before + shots.size() + 1), params));
    }
    return new SuggestResult(
        Stream.concat(
                parameters.names().stream(),
                Stream.of(DesignPoint.SPACING).filter(name -> spacing != null))
            .toList(),
        shots,
        tabular,
        remarks);
  }
}
