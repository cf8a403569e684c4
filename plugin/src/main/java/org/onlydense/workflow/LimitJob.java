package org.onlydense.workflow;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.LimitTests;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.limit.ShotTable;
import org.onlydense.workflow.measure.Failure;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.measure.Sum;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** Finds where an outcome changes, from a study's runs or the rows of a table. */
record LimitJob(LimitRequest request, Job job) {
  private static final String STAGE = "Finding the limit";

  /** The shots that are given, with a unit or nothing for each parameter. */
  private record Source(
      Failure failure, Parameters parameters, Ranges ranges, List<String> units) {}

  LimitResult run() {
    if (request.tests == null && (request.testsFails != null || !request.testsParams.isEmpty())) {
      throw new DataException(
          "--tests-%s goes with --tests".formatted(request.testsFails != null ? "fails" : "param"));
    }
    job.update(STAGE, 0);
    Source source = Model.isNamed(request.input.toString()) ? ofModel() : ofTable();
    Parameters parameters = source.parameters;
    int find = column(parameters, "find", request.find);
    int over = request.over == null ? -1 : column(parameters, "over", request.over);
    if (find == over) {
      throw new DataException("--find and --over must name different parameters");
    }
    job.update(STAGE, 0.5);
    LimitCurve curve =
        LimitCurve.of(
            request.fails,
            source.failure,
            parameters,
            ranges(source, find, over),
            find,
            over,
            request.confidence,
            source.units);
    curve.warnings().forEach(job::warn);
    ShotTable.Reading tests =
        request.tests == null
            ? null
            : LimitTests.read(
                request.tests, request.testsParams, request.testsFails, curve, source.ranges, job);
    job.update(STAGE, 1);
    return new LimitResult(
        curve.points().stream().map(point -> point(curve, point)).toList(),
        Scorecard.leftOut(source.failure),
        tests == null ? null : Scorecard.of(source.failure, tests.shots()),
        tests == null ? new long[0] : tests.rows(),
        curve,
        job.remarks());
  }

  private static LimitResult.Point point(LimitCurve curve, LimitPoint point) {
    List<LimitResult.Change> changes =
        point.changes().stream()
            .map(
                change ->
                    new LimitResult.Change(
                        new Value.Estimated(
                            change.value(),
                            Double.isNaN(change.low()) ? Double.NEGATIVE_INFINITY : change.low(),
                            Double.isNaN(change.high()) ? Double.POSITIVE_INFINITY : change.high()),
                        change.failsAbove()))
            .toList();
    String outcome = changes.isEmpty() ? curve.throughout(point) : changes.get(0).outcome();
    return new LimitResult.Point(
        new Parameters(curve.others()).named(point.design()),
        changes.isEmpty()
            ? new Value.Unknown(
                "the likelier outcome does not change within the range: it " + outcome)
            : changes.get(0).value(),
        outcome,
        point.least(),
        point.most(),
        changes);
  }

  private Source ofModel() {
    if (request.residual != null) {
      throw new DataException("--residual is for a table; a model has its own");
    }
    Model model = Model.read(request.input);
    Questions study = Questions.of(request.input, model, request.scope.time);
    return new Source(
        study.failure(request.fails, job.naming(model)),
        study.named(),
        study.ranges(),
        Collections.nCopies(model.parameters().size(), ""));
  }

  /**
   * A column that was measured after the shot would give the outcome away, so only those that are
   * named count.
   */
  private Source ofTable() {
    String outcome = request.fails.name();
    List<String> names =
        Stream.concat(
                Stream.of(request.find, request.over).filter(Objects::nonNull),
                request.scope.names().stream())
            .distinct()
            .toList();
    ShotTable table =
        ShotTable.open(
            request.input,
            Stream.of(Stream.of(outcome), names.stream(), Stream.ofNullable(request.residual))
                .flatMap(words -> words)
                .toList());
    Optional<String> residual =
        Optional.ofNullable(request.residual)
            .or(table::residual)
            .filter(name -> !name.equals("none"));
    // The same columns give the same fit, whichever of them is searched.
    List<String> parameters =
        names.stream().sorted(Comparator.comparingInt(table.columns()::indexOf)).toList();
    if (parameters.contains(outcome)) {
      throw new DataException(outcome + " is the outcome, so it cannot be a parameter too");
    }
    ShotTable.Reading reading =
        table.read(
            parameters,
            parameters.stream().map(name -> Sum.parse(name, List.of(name))).toList(),
            new double[parameters.size()],
            request.fails,
            residual);
    reading.warnings().forEach(job::warn);
    List<String> spare =
        table.varied().stream()
            .filter(
                name ->
                    !parameters.contains(name)
                        && !name.equals(outcome)
                        && !residual.equals(Optional.of(name)))
            .toList();
    if (!spare.isEmpty()) {
      job.warn(
          "%s: shots that differ in %s are pooled; give --param for each of those that affects the outcome"
              .formatted(request.input, String.join(", ", spare)));
    }
    try {
      return new Source(
          Failure.of(Boundary.fit(reading.shots())),
          Parameters.of(parameters, name -> List.of()),
          Ranges.around(reading.shots().designs()),
          parameters.stream().map(table::unit).toList());
    } catch (DataException e) {
      throw new InputException(request.input, String.valueOf(e.getMessage()), e);
    }
  }

  private static int column(Parameters parameters, String option, String name) {
    var numbers =
        new Parameters(parameters.all().stream().filter(each -> !each.isChoice()).toList());
    if (!numbers.names().contains(name)) {
      throw new DataException(
          "--%s takes one of %s, not '%s'"
              .formatted(option, String.join(", ", numbers.names()), name));
    }
    return numbers.all().get(numbers.names().indexOf(name)).column();
  }

  /** Returns ranges in which only the two searched parameters are free. */
  private Ranges ranges(Source source, int find, int over) {
    Ranges known = source.ranges;
    Ranges ranges = request.scope.ranges(source.parameters, known);
    for (Parameters.Parameter each : source.parameters.all()) {
      String name = each.name();
      int p = each.column();
      if (!each.isChoice() && (p == find || p == over)) {
        if (!(ranges.isFree(p) && known.isFree(p))) {
          throw new DataException(
              name
                  + (known.isFree(p)
                      ? " is searched, so it takes --range and no --param"
                      : " is the same in all shots, so they cannot show a limit along it"));
        }
        if (ranges.isListed(p)) {
          throw new DataException(
              "a limit lies between listed values, so --range takes " + name + "=LOW:HIGH");
        }
      } else if (request.scope.hasRange(name)) {
        throw new DataException(
            "--range is for --find and --over; give " + name + " a value with --param");
      } else if (each.isChoice() && each.isFree(ranges)) {
        ranges = each.among(ranges, DoubleStream.of(0));
        job.warn(each.assumed());
      } else if (each.isFree(ranges)) {
        double middle = Double.parseDouble(NumberText.brief(known.at(p, 0.5)));
        ranges = ranges.with(p, middle, middle);
        job.warn(
            "%s is held at %s, the middle of its range; --param gives another value"
                .formatted(name, NumberText.brief(middle)));
      }
    }
    Scope.warnOutside(source.parameters.columns(), ranges, known, job);
    return ranges;
  }
}
