package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.LatinHypercube;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.RunCosts;
import org.onlydense.rom.design.Suggestions;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.NextShots;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Failures;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;

/** Searches a study's ranges: for the best design, or for those to simulate next. */
final class DesignJob {
  private static final int COUNT = 4;

  /**
   * Runs for each parameter in a first study: half the usual ten, as more can be suggested later.
   */
  private static final int PER_PARAMETER = 5;

  private static final String STAGE = "Searching the designs";

  private final Model model;
  private final Questions study;

  private final Job job;

  DesignJob(Path file, Scope scope, Job job) {
    model = Model.read(file);
    study = Questions.of(file, model, scope.time);

    this.job = job.naming(model);

    job.update(STAGE, 0);
  }

  OptimizeResult optimize(OptimizeRequest request) {
    Aim aim = request.aim;
    request.scope.requireSpacing(model);
    Goal goal = aim.goal(study);
    var coverage =
        new DesignCoverage(
            study.named(), study.designsKnowing(aim.quantities(study)), "run", request.extrapolate);
    Ranges ranges = request.scope.ranges(study.named(), coverage.cut(study.ranges()));
    coverage.require(ranges);
    study.requireCounted(aim.quantities(study));
    coverage.warn(ranges, job);
    study.warn(aim.quantities(study), job);
    Optimizer.Optimum optimum = Optimizer.search(goal, ranges, request.confidence);
    job.update(STAGE, 1);
    double[] design = optimum.design();
    Failures.warnings(model, design).forEach(job::warn);
    if (!optimum.feasible()) {
      job.warn("no design in the ranges meets the limits");
    }
    StudyQuantities quantities = study.quantities();
    var found =
        new OptimizeResult.Candidate(
            study.named().all().stream().map(each -> setting(each, ranges, design)).toList(),
            Value.Estimated.of(goal.objective().at(design)),
            Predicted.of(
                quantities,
                design,
                Stream.concat(aim.quantities(study).stream(), study.headlines().stream())),
            coverage.isBeyond(design));
    Levels levels = Levels.of(model);
    double[][] known = study.designsKnowing(aim.quantities(study));
    Resolution resolution =
        Resolution.of(
            levels,
            study.named(),
            design,
            known,
            at -> {
              int column = model.parameters().indexOf(DesignPoint.SPACING);
              Optimizer.Optimum other =
                  Arrays.equals(at, design)
                      ? optimum
                      : Optimizer.search(
                          goal, ranges.with(column, at[column], at[column]), request.confidence);
              return other.feasible()
                  ? Value.Estimated.of(goal.objective().at(other.design()))
                  : new Value.Unknown("no design meets the limits");
            },
            design);
    if (resolution != null) {
      resolution =
          resolution.restingOn(
              goal.limits().stream()
                  .flatMap(
                      limit ->
                          Stream.ofNullable(
                              Resolution.of(
                                  levels,
                                  study.named(),
                                  design,
                                  known,
                                  at -> Value.Estimated.of(limit.response().at(at)),
                                  design))));
      resolution.warning("the best " + aim.objective()).ifPresent(job::warn);
    }
    return new OptimizeResult(
        optimum.feasible() ? found : null,
        optimum.feasible() ? null : found,
        aim,
        request.confidence,
        Double.isNaN(quantities.time()) ? null : (Double) quantities.time(),
        limits(aim, goal, optimum),
        resolution,
        job.remarks());
  }

  private static List<OptimizeResult.Limit> limits(Aim aim, Goal goal, Optimizer.Optimum optimum) {
    List<Condition> given = aim.conditions();
    List<OptimizeResult.Limit> limits = new ArrayList<>();
    for (Goal.Limit limit : goal.limits()) {
      Condition condition = limits.size() < given.size() ? given.get(limits.size()) : null;
      limits.add(
          new OptimizeResult.Limit(
              condition == null ? aim.objective() + " has a value" : condition.text(),
              condition == null ? aim.objective() : condition.name(),
              condition == null ? limit.bound() : condition.bound(),
              Value.Estimated.of(limit.response().at(optimum.design())),
              limit.probability(optimum.design()),
              optimum.limits().get(limits.size())));
    }
    return limits;
  }

  private static OptimizeResult.Setting setting(
      Parameters.Parameter each, Ranges ranges, double[] design) {
    boolean spans = each.isFree(ranges) && !each.isChoice();
    return new OptimizeResult.Setting(
        each.name(),
        each.value(design),
        each.isFree(ranges),
        spans ? List.of(ranges.lower()[each.column()], ranges.upper()[each.column()]) : List.of());
  }

  SuggestResult suggest(SuggestRequest request) {
    Aim aim = request.aim;
    Condition fails = request.fails;
    // New runs are how a study is widened, so no range is refused.
    Ranges asked = request.scope.ranges(study.named(), study.ranges());
    Ranges ranges = asked;
    if (aim != null && fails != null) {
      throw new DataException("--minimize or --maximize does not go with --fails");
    }
    if (aim == null && fails == null && request.scope.time != null) {
      throw new DataException("--time goes with --minimize or --maximize, or with --fails");
    }
    if (ranges.dimensions() == 0) {
      throw new DataException("every parameter is fixed, so there is no design to choose");
    }
    int count = count(request, COUNT, 1);
    double[][] known = DesignPoint.matrix(model.designs());
    new DesignCoverage(study.named(), known, "run", true)
        .warn(
            study
                .named()
                .spacing()
                .map(each -> each.among(asked, DoubleStream.of(each.usual())))
                .orElse(asked),
            job);
    Levels levels = Levels.of(model);
    Parameters.Parameter spacing = study.named().spacing().orElse(null);
    RunCosts costs = RunCosts.EQUAL;
    if (spacing != null
        && aim == null
        && request.scope.spacing == null
        && !request.scope.fixed().containsKey(spacing.name())) {
      costs = new RunCosts(spacing.column(), levels.finest(), levels.dimensions());
      ranges =
          spacing.among(ranges, DoubleStream.of(Resolution.compared(levels)).map(levels::value));
    }
    // A spacing for which the study has no column yet.
    Double fresh = spacing == null ? request.scope.spacing : null;
    var suggestions =
        new Suggestions(
            Study.of(model).orElseThrow().regression(),
            known,
            ranges,
            request.seed,
            Failures.of(model),
            costs);
    List<double[]> designs;
    if (fails != null) {
      Boundary boundary = study.failure(fails, job).boundary();
      designs =
          fresh == null || levels.all().isEmpty()
              ? NextShots.of(
                  boundary, ranges, List.of(known), Failures.of(model), costs, count, request.seed)
              : NextShots.refined(
                  boundary,
                  levels.finest(),
                  levels.snapped(fresh),
                  ranges,
                  Failures.of(model),
                  count,
                  request.seed);
    } else if (aim != null) {
      designs = suggestions.mostPromising(aim.goal(study), count);
      study.warn(aim.quantities(study), job);
    } else {
      designs = suggestions.mostInformative(count);
    }
    job.update(STAGE, 1);
    if (designs.size() < count) {
      job.warn(
          "the ranges hold only %d designs that are not yet simulated".formatted(designs.size()));
    }
    Attachments stored = Attachments.of(model);
    boolean tabular = stored.has("studyFormat") && stored.text("studyFormat").equals("csv");
    return listed(
        study.named(),
        designs,
        fresh,
        known.length + Failures.leftOut(model),
        tabular,
        job.remarks());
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
