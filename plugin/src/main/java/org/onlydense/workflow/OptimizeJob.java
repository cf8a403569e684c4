package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.WorstCase;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.Parameters;

/** Searches a study's ranges for the best design that holds against its threats. */
final class OptimizeJob {
  private static final String STAGE = "Searching the designs";

  private final OptimizeRequest request;
  private final Job job;
  private final Questions study;
  private final Aim aim;
  private final Goal goal;

  OptimizeJob(OptimizeRequest request, Job job) {
    this.request = request;
    this.job = job;
    study = request.study.questions(request.scope.time, job);
    job.update(STAGE, 0);
    aim = request.aim.numbered(study);
    request.scope.requireSpacing(study.named(), study.facts()::levels);
    goal = aim.goal(study);
  }

  OptimizeResult run() {
    List<Quantity> asked = aim.quantities(study);
    var coverage =
        new DesignCoverage(study.named(), study.designsKnowing(asked), "run", request.extrapolate);
    DesignSplit split = split(coverage);
    if (split.isUnclear()) {
      throw new DataException(split.question());
    }
    coverage.require(split.ranges());
    for (Parameters.Parameter each : split.threats()) {
      coverage.requireEvery(each, split.ranges());
    }
    study.requireCounted(asked);
    coverage.warn(split.ranges(), job);
    study.warn(asked, job);
    split.note(job);
    WorstCase found = WorstCase.search(goal, split.chosen(), split.against(), request.confidence);
    job.update(STAGE, 1);
    study.facts().failures().warnings(found.design()).forEach(job::warn);
    if (!found.feasible()) {
      job.warn(
          "no design in the ranges meets the limits"
              + (split.threats().isEmpty() ? "" : " against every threat"));
    }
    if (!split.threats().isEmpty() && asked.isEmpty() && aim.limits().isEmpty()) {
      job.warn(
          "--against changes nothing here: give a --limit that must hold against those threats");
    }
    StudyQuantities quantities = study.quantities();
    var candidate =
        new OptimizeResult.Candidate(
            settings(split, found.design()),
            Value.Estimated.of(goal.objective().at(found.costliest())),
            Predicted.of(
                quantities,
                found.design(),
                Stream.concat(
                    asked.stream(),
                    request.study.isListed() ? Stream.empty() : study.headlines().stream())),
            coverage.isBeyond(found.design()));
    Resolution resolution = resolution(split, found);
    return new OptimizeResult(
        found.feasible() ? candidate : null,
        found.feasible() ? null : candidate,
        aim,
        request.confidence,
        Double.isNaN(quantities.time()) ? null : (Double) quantities.time(),
        limits(split, found),
        resolution,
        study.facts().labels(),
        job.remarks());
  }

  private DesignSplit split(DesignCoverage coverage) {
    Ranges usual = coverage.cut(study.ranges());
    var split =
        DesignSplit.of(study, aim, request.scope, request.scope.ranges(study.named(), usual));
    // A threat's range is never cut to where the outcome is known, since the rest may be the worst.
    for (Parameters.Parameter each : split.assumed()) {
      usual =
          each.isChoice()
              ? each.among(usual, IntStream.range(0, each.choices().size()).asDoubleStream())
              : usual.with(
                  each.column(),
                  study.ranges().lower()[each.column()],
                  study.ranges().upper()[each.column()]);
    }
    return DesignSplit.of(study, aim, request.scope, request.scope.ranges(study.named(), usual));
  }

  private @Nullable Resolution resolution(DesignSplit split, WorstCase found) {
    double[][] known = study.designsKnowing(aim.quantities(study));
    BiFunction<double[], Function<double[], Value>, @Nullable Resolution> across =
        (design, answer) ->
            Resolution.of(study.facts().levels(), study.named(), design, known, answer, design);
    Resolution resolution =
        across.apply(
            found.design(),
            at -> {
              int column = study.named().columns().indexOf(DesignPoint.SPACING);
              WorstCase other =
                  Arrays.equals(at, found.design())
                      ? found
                      : WorstCase.search(
                          goal,
                          split.chosen().with(column, at[column], at[column]),
                          split.against(),
                          request.confidence);
              return other.feasible()
                  ? Value.Estimated.of(goal.objective().at(other.costliest()))
                  : new Value.Unknown("no design meets the limits");
            });
    if (resolution == null) {
      return null;
    }
    resolution =
        resolution.restingOn(
            IntStream.range(0, goal.limits().size())
                .boxed()
                .flatMap(
                    k ->
                        Stream.ofNullable(
                            across.apply(
                                found.limits().get(k).worst(),
                                at ->
                                    Value.Estimated.of(goal.limits().get(k).response().at(at))))));
    resolution.warning("the best " + aim.objective()).ifPresent(job::warn);
    return resolution;
  }

  private List<OptimizeResult.Limit> limits(DesignSplit split, WorstCase found) {
    List<Condition> given = aim.conditions();
    List<OptimizeResult.Limit> limits = new ArrayList<>();
    for (Goal.Limit limit : goal.limits()) {
      Condition condition = limits.size() < given.size() ? given.get(limits.size()) : null;
      WorstCase.Check check = found.limits().get(limits.size());
      String name = condition == null ? aim.objective() : condition.name();
      limits.add(
          new OptimizeResult.Limit(
              condition == null ? name + " has a value" : condition.text(),
              name,
              condition == null ? limit.bound() : condition.bound(),
              Value.Estimated.of(limit.response().at(check.worst())),
              check.probability(),
              check.standing(),
              split.against().matter(check.worst(), at -> limit.response().at(at).median())
                      || limit.isOutcome(check.worst())
                  ? new Parameters(split.threats()).named(check.worst())
                  : Map.of(),
              margin(limit, name, split, check.worst())));
    }
    return limits;
  }

  /**
   * An outcome has no size, so its margin is along the number of the design that changes it
   * soonest.
   */
  private OptimizeResult.@Nullable Margin margin(
      Goal.Limit limit, String name, DesignSplit split, double[] design) {
    if (!limit.isOutcome(design)) {
      double value = limit.response().at(design).median();
      return Double.isFinite(value)
          ? new OptimizeResult.Margin(
              name,
              limit.bound(),
              limit.atMost() ? limit.bound() - value : value - limit.bound(),
              List.of())
          : null;
    }
    Ranges reach =
        Ranges.around(study.designsKnowing(aim.quantities(study))).widened(DesignCoverage.REACH);
    List<Parameters.Parameter> aimed = study.parameters(aim.objective());
    OptimizeResult.Margin least = null;
    double nearest = Double.POSITIVE_INFINITY;
    for (Parameters.Parameter each : study.named().all()) {
      int p = each.column();
      if (!each.isOptional()
          && reach.isFree(p)
          && (aimed.contains(each) || split.chosen().isFree(p))) {
        for (LimitPoint.Change change :
            LimitPoint.of(
                    at -> 1 - limit.probability(at),
                    design,
                    p,
                    reach,
                    Questions.HIGH - Questions.LOW)
                .changes()) {
          double gap = Math.abs(design[p] - change.value());
          double share =
              gap / (reach.lower()[p] > 0 ? change.value() : reach.upper()[p] - reach.lower()[p]);
          if (share < nearest) {
            nearest = share;
            least =
                new OptimizeResult.Margin(
                    each.name(),
                    change.value(),
                    limit.probability(design) >= 0.5 ? gap : -gap,
                    List.of(change.low(), change.high()));
          }
        }
      }
    }
    return least;
  }

  private List<OptimizeResult.Setting> settings(DesignSplit split, double[] design) {
    Ranges ranges = split.ranges();
    return study.named().all().stream()
        .map(
            each ->
                new OptimizeResult.Setting(
                    each.name(),
                    each.value(design),
                    each.isFree(ranges) && !split.threats().contains(each),
                    split.threats().contains(each),
                    each.isFree(ranges) && !each.isChoice()
                        ? List.of(ranges.lower()[each.column()], ranges.upper()[each.column()])
                        : List.of(),
                    listed(each, ranges)))
        .toList();
  }

  private static List<Object> listed(Parameters.Parameter each, Ranges ranges) {
    return ranges.eachListed(each.column()).stream().map(one -> each.value(one.lower())).toList();
  }
}
