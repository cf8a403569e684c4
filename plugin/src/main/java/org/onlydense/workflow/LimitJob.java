package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.rom.limit.Shots;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.LimitTests;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.limit.ShotGroups;
import org.onlydense.workflow.limit.ShotTable;
import org.onlydense.workflow.measure.Failure;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.measure.Sum;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** Finds where an outcome changes, from a study's runs or the rows of a table. */
record LimitJob(LimitRequest request, Job job) {
  private static final String STAGE = "Finding the limit";

  /** If every shot went through, the search starts at this share of the slowest. */
  private static final double SLOWEST = 0.1;

  /** The shot that would check a limit is beyond it by this share. */
  private static final double CHECK = 0.1;

  /**
   * The shots of one curve.
   *
   * @param ranges of the whole study, or of a table's shots
   * @param scope what is asked of the parameters
   * @param units a unit or nothing for each parameter
   * @param group the names that all of the shots have
   */
  private record Source(
      Failure failure,
      Parameters parameters,
      Ranges ranges,
      Scope scope,
      List<String> units,
      Map<String, String> group) {}

  LimitResult run() {
    if (request.tests == null && (request.testsFails != null || !request.testsParams.isEmpty())) {
      throw new DataException(
          "--tests-%s goes with --tests".formatted(request.testsFails != null ? "fails" : "param"));
    }
    if (request.find.equals(request.over)) {
      throw new DataException("--find and --over must name different parameters");
    }
    job.update(STAGE, 0);
    Model model = Model.isNamed(request.input.toString()) ? Model.read(request.input) : null;
    List<LimitCurve> curves = model != null ? List.of(ofModel(model)) : ofTable();
    LimitCurve first = curves.get(0);
    ShotTable.Reading tests =
        request.tests == null
            ? null
            : LimitTests.read(
                request.tests, request.testsParams, request.testsFails, request.holds, first, job);
    Resolution resolution = model == null ? null : resolution(Levels.of(model), first);
    Optional.ofNullable(resolution)
        .flatMap(known -> known.warning("the limit"))
        .ifPresent(job::warn);
    job.update(STAGE, 1);
    return new LimitResult(
        curves,
        tests == null ? null : Scorecard.of(first.failure(), tests.shots()),
        tests == null ? new long[0] : tests.rows(),
        resolution,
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

  private LimitCurve ofModel(Model model) {
    if (request.residual != null
        || !request.ignored.isEmpty()
        || (!request.holds.isEmpty() && request.tests == null)) {
      throw new DataException(
          "--%s is for a table, not for a model"
              .formatted(
                  request.residual != null
                      ? "residual"
                      : request.ignored.isEmpty() ? "holds" : "ignore"));
    }
    request.scope.requireSpacing(model);
    Questions study = Questions.of(request.input, model, request.scope.time);
    study.requireCounted(request.fails);
    LimitCurve curve =
        curve(
            new Source(
                study.failure(request.fails, job.naming(model)),
                study.named(),
                study.ranges(),
                request.scope,
                Collections.nCopies(model.parameters().size(), ""),
                Map.of()));
    curve.warnings().forEach(job::warn);
    return curve;
  }

  /**
   * A column that was measured after the shot would give the outcome away, so only those that are
   * named are parameters.
   */
  private List<LimitCurve> ofTable() {
    if (request.scope.time != null || request.scope.spacing != null) {
      throw new DataException(
          (request.scope.time != null ? "--time" : "--spacing")
              + " is for a model, not for a table");
    }
    String outcome = request.fails.name();
    List<String> names =
        Stream.concat(
                Stream.of(request.find, request.over).filter(Objects::nonNull),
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
    return ofGroups(sorted.groups(), held, parameters.stream().map(table::unit).toList());
  }

  /** Of several groups, one that cannot answer does not keep the others from it. */
  private List<LimitCurve> ofGroups(
      List<ShotGroups.Group> groups, Map<String, String> held, List<String> units) {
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
        LimitCurve curve =
            curve(
                new Source(
                    Failure.of(Boundary.fit(shots)),
                    Parameters.of(shots.parameters(), name -> List.of()),
                    Ranges.around(shots.designs()),
                    request.scope.without(held.keySet()),
                    units,
                    values));
        curve.warnings().forEach(warning -> job.warn(prefix + warning));
        curves.add(curve);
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

  private LimitCurve curve(Source source) {
    int find = column(source.parameters, "find", request.find);
    int over = request.over == null ? -1 : column(source.parameters, "over", request.over);
    job.update(STAGE, 0.5);
    Boundary boundary = source.failure.boundary();
    var coverage =
        new DesignCoverage(
            source.parameters, boundary.shots().designs(), "shot", request.extrapolate);
    boundary.impactSpeed().ifPresent(coverage::reachZero);
    Ranges usual = coverage.cut(source.ranges);
    if (!boundary.shots().isMixed() && boundary.impactSpeed().equals(OptionalInt.of(find))) {
      usual = usual.with(find, SLOWEST * usual.lower()[find], usual.upper()[find]);
    }
    Ranges asked = ranges(source, usual, coverage.known(), find, over);
    // A wide search does no harm if it finds the limit among the shots.
    Ranges ranges = coverage.cut(asked, find);
    coverage.require(ranges.isFree(find) ? ranges : asked);
    LimitCurve curve =
        LimitCurve.of(
            request.fails,
            source.failure,
            source.parameters,
            ranges,
            find,
            over,
            request.confidence,
            source.units,
            source.group);
    if (curve.points().stream().allMatch(point -> point.changes().isEmpty())) {
      coverage.require(asked);
    }
    if (ranges.lower()[find] > asked.lower()[find] || ranges.upper()[find] < asked.upper()[find]) {
      job.warn(
          "%s is searched only from %s to %s, as the shots say nothing further out; --extrapolate searches all of --range"
              .formatted(
                  request.find,
                  NumberText.brief(ranges.lower()[find]),
                  NumberText.brief(ranges.upper()[find])));
    }
    coverage.warn(ranges, job);
    return curve;
  }

  private static int column(Parameters parameters, String option, String name) {
    var numbers =
        new Parameters(parameters.all().stream().filter(each -> !each.isOptional()).toList());
    if (!numbers.names().contains(name)) {
      throw new DataException(
          "--%s takes one of %s, not '%s'"
              .formatted(option, String.join(", ", numbers.names()), name));
    }
    return numbers.all().get(numbers.names().indexOf(name)).column();
  }

  /** Returns ranges in which only the two searched parameters are free. */
  private Ranges ranges(Source source, Ranges usual, Ranges known, int find, int over) {
    Ranges ranges = source.scope.ranges(source.parameters, usual);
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
      } else if (source.scope.hasRange(name)) {
        throw new DataException(
            "--range is for --find and --over; give " + name + " a value with --param");
      } else if (each.isChoice() && each.isFree(ranges)) {
        ranges = each.among(ranges, DoubleStream.of(0));
        job.warn(each.assumed());
      } else if (each.isFree(ranges)) {
        double middle = Double.parseDouble(NumberText.brief(usual.at(p, 0.5)));
        ranges = ranges.with(p, middle, middle);
        job.warn(
            "%s is held at %s, the middle of its range; --param gives another value"
                .formatted(name, NumberText.brief(middle)));
      }
    }
    return ranges;
  }
}
