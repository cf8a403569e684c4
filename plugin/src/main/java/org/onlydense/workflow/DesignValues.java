package org.onlydense.workflow;

import static org.onlydense.rom.measure.Quantity.Aspect.CRATER_DEPTH;
import static org.onlydense.rom.measure.Quantity.Aspect.PERFORATED;
import static org.onlydense.rom.measure.Quantity.Aspect.SETTLED;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.quantity.Side;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.InputRoles;

/**
 * Gives a design's quantities from the runs' own values, for which no model of the motion is
 * needed.
 */
record DesignValues(MeasureRequest request, Job job) {

  /** Returns the quantities that sum a design up. */
  static Stream<Quantity> summary(StudyQuantities study) {
    return Stream.of(
            study.headlines().stream(),
            Stream.of(Aspect.MOMENTUM, Aspect.KINETIC_ENERGY).map(Owner.TOTAL::its),
            study.known().stream().filter(each -> each.isOf(Quantity.Kind.GAUGE)),
            study.contested().stream().map(wall -> wall.its(Aspect.RESIDUAL_SPEED)))
        .flatMap(each -> each)
        .filter(study::isPredictable);
  }

  static Value outcome(StudyQuantities study, double[] design, Quantity quantity) {
    Quantity perforated = quantity.owner().its(PERFORATED);
    if (!study.walls().contains(quantity.owner())) {
      return new Value.Unknown(FrameValues.NO_WALL);
    }
    if (quantity.is(SETTLED)) {
      int settled = study.isPredictable(perforated) ? 1 : 0;
      return new Value.Estimated(settled, settled, settled);
    }
    if (quantity.is(CRATER_DEPTH) && MeasureJob.isPositive(outcome(study, design, perforated))) {
      return new Value.Unknown(FrameValues.NO_CRATER);
    }
    if (!study.isPredictable(quantity)) {
      return new Value.Unknown("too few of the study's runs have a settled value of it");
    }
    double[] values = Arrays.stream(study.values(quantity)).distinct().toArray();
    return values.length == 1
        ? new Value.Estimated(values[0], values[0], values[0])
        : Value.Estimated.of(study.regression(quantity).at(design));
  }

  /** Measures a design of a study's table or JSON, at the runs' end or at one time. */
  MeasureResult measure(Scope scope) {
    MeasureRequest.refuse(request.run != null, "--run does not go with --param");
    MeasureRequest.refuse(
        request.at != null || request.until != null || request.times.length > 1,
        "--at, --until and several --times need predicted frames; fit the study, and measure its model");
    Double time = request.times.length == 0 ? null : (Double) request.times[0];
    Questions study = request.listed().questions(time, job);
    StudyQuantities runs = study.quantities();
    double[] design =
        scope
            .design(study.named(), study.facts()::levels, runs.designs(), request.extrapolate, job)
            .coordinates();
    study.facts().failures().warnings(design).forEach(job::warn);
    double end = runs.time();
    if (Double.isNaN(end)) {
      end = runs.ends().max().orElseThrow();
      job.warn(
          "the runs end at different times, and each is taken at its own end; the time that is shown is the latest");
    }
    Map<Quantity, Predicted> fromRuns =
        Predicted.of(runs, design, summary(runs).filter(each -> study.lacking(each).isEmpty()));
    MeasureRequest.refuse(
        fromRuns.isEmpty(),
        "too few of the study's runs have values "
            + (time == null ? "at their ends" : "at that time"));
    Map<Quantity, List<Value>> values = new LinkedHashMap<>();
    fromRuns.forEach((quantity, predicted) -> values.put(quantity, List.of(predicted.value())));
    Map<Owner, MeasureResult.Fate> walls = new LinkedHashMap<>();
    for (Owner wall : time == null ? runs.walls() : List.<Owner>of()) {
      Function<Aspect, Value> known =
          aspect ->
              study
                  .lacking(wall.its(aspect))
                  .filter(why -> aspect != SETTLED)
                  .<Value>map(Value.Unknown::new)
                  .orElseGet(() -> outcome(runs, design, wall.its(aspect)));
      Aspect.OUTCOMES.forEach(aspect -> values.put(wall.its(aspect), List.of(known.apply(aspect))));
      walls.put(wall, MeasureResult.Fate.of(aspect -> MeasureJob.isPositive(known.apply(aspect))));
    }
    Side.of(runs, DesignPoint.of(study.named().columns(), design), -1)
        .filter(side -> time == null)
        .ifPresent(
            side -> {
              side.sentences().forEach(job::note);
              side.doubts().forEach(doubt -> job.warn("this design is near the limit: " + doubt));
            });
    job.note(
        "these values are predicted from the runs' own, as limit and optimize do; a fitted model also gives every time, and the fragments");
    Map<Quantity, Resolution> resolution =
        Predicted.resolution(study, design, fromRuns.keySet(), job);
    return new MeasureResult(
        new double[] {end},
        values,
        study.headlines(),
        walls,
        List.of(),
        null,
        request.options().planes(),
        List.of(),
        !study.facts().roles().lacks().contains(InputRoles.Lack.MASS),
        fromRuns,
        resolution,
        job.labels(),
        job.remarks());
  }
}
