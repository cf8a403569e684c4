package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.Spreadsheet;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.rom.limit.Shots;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.LimitTests;
import org.onlydense.workflow.limit.ReferenceCurve;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.limit.ShotGroups;
import org.onlydense.workflow.limit.ShotTable;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Failure;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.measure.Sum;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** Finds where an outcome changes, from a study's runs or the rows of a table. */
record LimitJob(LimitRequest request, Job job) {
  static final String STAGE = "Finding the limit";

  /** The shot that would check a limit is beyond it by this share. */
  private static final double CHECK = 0.1;

  LimitResult run() {
    if (request.tests == null && (request.testsFails != null || !request.testsParams.isEmpty())) {
      throw new DataException(
          "--tests-%s goes with --tests".formatted(request.testsFails != null ? "fails" : "param"));
    }
    if (Stream.concat(Stream.of(request.find), request.over.stream()).distinct().count()
        <= request.over.size()) {
      throw new DataException("--find and --over must name different parameters");
    }
    if (request.reference != null && request.over.isEmpty()) {
      throw new DataException("--reference is a curve, so it goes with --over");
    }
    // A table of shots may list their files too, but it has the outcome.
    Questions study =
        Model.isNamed(request.input.toString())
                || (request.study.isListed()
                    && !Spreadsheet.has(request.input, List.of(request.fails.name())))
            ? study()
            : null;
    job.update(STAGE, 0);
    List<LimitCurve> curves = study != null ? ofStudy(study) : ofTable();
    LimitCurve first = curves.get(0);
    ShotTable.Reading tests =
        request.tests == null
            ? null
            : LimitTests.read(
                request.tests, request.testsParams, request.testsFails, request.holds, first, job);
    Resolution resolution = study == null ? null : resolution(study.facts().levels(), first);
    ReferenceCurve reference =
        request.reference == null ? null : ReferenceCurve.read(request.reference, curves, job);
    Optional.ofNullable(resolution)
        .flatMap(known -> known.warning("the limit"))
        .ifPresent(job::warn);
    job.update(STAGE, 1);
    return new LimitResult(
        curves,
        tests == null ? null : Scorecard.of(first.failure(), tests.shots()),
        tests == null ? new long[0] : tests.rows(),
        resolution,
        reference,
        job.remarks());
  }

  /**
   * That of the curve's first point. A shot that just fails checks it, since its residual speed
   * shows how far the limit has moved.
   */
  private static @Nullable Resolution resolution(Levels levels, LimitCurve curve) {
    LimitPoint point = curve.points().get(0);
    double[] trial = point.design().clone();
    trial[curve.find()] =
        Double.parseDouble(
            NumberText.rounded(
                point.changes().stream()
                    .findFirst()
                    .map(
                        change ->
                            change.value()
                                + (change.failsAbove() ? CHECK : -CHECK) * Math.abs(change.value()))
                    .orElse(curve.ranges().at(curve.find(), 0.5)),
                3));
    return Resolution.of(
        levels,
        curve.parameters(),
        point.design(),
        curve.shots().designs(),
        design ->
            LimitResult.point(
                    curve, Arrays.equals(design, point.design()) ? point : curve.elsewhere(design))
                .value(),
        trial);
  }

  private Questions study() {
    if (request.residual != null
        || !request.ignored.isEmpty()
        || (!request.holds.isEmpty() && request.tests == null)) {
      throw new DataException(
          "--%s is for a table of shots, not for a model or a study"
              .formatted(
                  request.residual != null
                      ? "residual"
                      : request.ignored.isEmpty() ? "holds" : "ignore"));
    }
    return request.study.questions(request.scope.time, job);
  }

  private List<LimitCurve> ofStudy(Questions study) {
    request.scope.requireSpacing(study.named(), study.facts()::levels);
    Condition fails = study.numbered(request.fails);
    study.requireCounted(fails);
    List<LimitCurve> curves =
        new LimitSearch(
                request,
                job,
                fails,
                study.failure(fails, job),
                study.named(),
                request.scope,
                study.facts().labels(),
                Map.of())
            .curves(study.ranges());
    curves.forEach(curve -> curve.warnings().forEach(job::warn));
    return curves;
  }

  /**
   * A column that was measured after the shot would give the outcome away, so only those that are
   * named are parameters.
   */
  private List<LimitCurve> ofTable() {
    request.study.refuseOptions();
    if (request.scope.time != null || request.scope.spacing != null) {
      throw new DataException(
          (request.scope.time != null ? "--time" : "--spacing")
              + " is for a model, not for a table");
    }
    String outcome = request.fails.name();
    List<String> names =
        Stream.concat(
                Stream.concat(Stream.of(request.find), request.over.stream()),
                request.scope.names().stream())
            .distinct()
            .toList();
    if (names.contains(outcome)) {
      throw new DataException(outcome + " is the outcome, so it cannot be a parameter too");
    }
    ShotTable whole =
        ShotTable.open(
            request.input,
            Stream.of(
                    List.of(outcome),
                    names,
                    request.ignored,
                    Stream.ofNullable(request.residual).toList())
                .flatMap(List::stream)
                .toList());
    if (!whole.columns().containsAll(request.ignored)) {
      throw new DataException("--ignore takes columns from " + String.join(", ", whole.columns()));
    }
    Map<String, String> held = new LinkedHashMap<>(request.scope.fixed());
    held.entrySet().removeIf(each -> !whole.isName(each.getKey(), each.getValue()));
    ShotTable table = whole.where(held);
    Optional<String> residual =
        Optional.ofNullable(request.residual)
            .or(table::residual)
            .filter(name -> !name.equals("none"));
    // The same columns give the same fit, whichever of them is searched.
    List<String> parameters =
        names.stream()
            .filter(name -> !held.containsKey(name))
            .sorted(Comparator.comparingInt(table.columns()::indexOf))
            .toList();
    ShotTable.Reading reading =
        table.read(
            parameters,
            parameters.stream().map(name -> Sum.parse(name, List.of(name))).toList(),
            new double[parameters.size()],
            request.fails,
            request.holds,
            residual);
    reading.warnings().forEach(job::warn);
    List<String> spare = new ArrayList<>(table.columns());
    spare.removeIf(
        name ->
            names.contains(name)
                || name.equals(outcome)
                || request.ignored.contains(name)
                || residual.equals(Optional.of(name)));
    ShotGroups sorted = ShotGroups.of(table, reading, spare);
    if (!sorted.pooled().isEmpty()) {
      job.warn(
          "%s: shots that differ in %s are pooled; give --param for each of those that affects the outcome"
              .formatted(request.input, String.join(", ", sorted.pooled())));
    }
    Map<String, String> units = new LinkedHashMap<>();
    parameters.stream()
        .filter(name -> !table.unit(name).isEmpty())
        .forEach(name -> units.put(name, table.unit(name)));
    return ofGroups(sorted.groups(), held, new Labels(units, Map.of()));
  }

  /** Of several groups, one that cannot answer does not keep the others from it. */
  private List<LimitCurve> ofGroups(
      List<ShotGroups.Group> groups, Map<String, String> held, Labels labels) {
    if (groups.size() > 1) {
      String apart =
          "%s: shots that differ in %s have different limits"
              .formatted(request.input, String.join(", ", groups.get(0).values().keySet()));
      if (request.tests != null) {
        throw new DataException(apart + ", so --tests needs --param to choose among them");
      }
      job.warn(apart + ", so each gets its own; --param chooses one, and --ignore pools them");
    }
    List<LimitCurve> curves = new ArrayList<>();
    List<String> refusals = new ArrayList<>();
    for (ShotGroups.Group group : groups) {
      String prefix =
          group.values().isEmpty() ? "" : "with " + ShotGroups.label(group.values()) + ", ";
      Map<String, String> values = new LinkedHashMap<>(held);
      values.putAll(group.values());
      Shots shots = group.shots();
      try {
        List<LimitCurve> own =
            new LimitSearch(
                    request,
                    job,
                    request.fails,
                    Failure.of(Boundary.fit(shots)),
                    Parameters.of(shots.parameters(), name -> List.of()),
                    request.scope.without(held.keySet()),
                    labels,
                    values)
                .curves(Ranges.around(shots.designs()));
        own.forEach(curve -> curve.warnings().forEach(warning -> job.warn(prefix + warning)));
        curves.addAll(own);
      } catch (DataException e) {
        refusals.add(prefix + e.getMessage());
      }
    }
    if (curves.isEmpty()) {
      throw new InputException(request.input, refusals.get(0));
    }
    refusals.forEach(why -> job.warn("there is no limit " + why));
    return curves;
  }
}
