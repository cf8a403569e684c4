package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.limit.Boundary;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Failure;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * Finds the curves of one set of shots, over the ranges that they can speak for.
 *
 * @param scope what is asked of the parameters
 * @param group the names that all of the shots have
 */
record LimitSearch(
    LimitRequest request,
    Job job,
    Condition fails,
    Failure failure,
    Parameters parameters,
    Scope scope,
    Labels labels,
    Map<String, String> group) {
  /** If every shot went through, the search starts at this share of the slowest. */
  private static final double SLOWEST = 0.1;

  /** A family has at least this many steps between its curves, unless its values are listed. */
  private static final int LEAST_STEPS = 4;

  private static final int MOST_CURVES = 50;

  /** Takes the ranges of the whole study, or of the shots of a table. */
  List<LimitCurve> curves(Ranges whole) {
    int find = column(parameters, "find", request.find);
    int over = request.over.isEmpty() ? -1 : column(parameters, "over", request.over.get(0));
    Parameters.Parameter family = request.over.size() < 2 ? null : family(request.over.get(1));
    job.update(LimitJob.STAGE, 0.5);
    Boundary boundary = failure.boundary();
    var coverage =
        new DesignCoverage(parameters, boundary.shots().designs(), "shot", request.extrapolate);
    boundary.impactSpeed().ifPresent(coverage::reachZero);
    Ranges usual = coverage.cut(whole);
    if (!boundary.shots().isMixed() && boundary.impactSpeed().equals(OptionalInt.of(find))) {
      usual = usual.with(find, SLOWEST * usual.lower()[find], usual.upper()[find]);
    }
    Ranges asked = ranges(usual, coverage.known(), find, over, family);
    // A wide search does no harm if it finds the limit among the shots.
    Ranges ranges = coverage.cut(asked, find);

    List<LimitCurve> curves = new ArrayList<>();
    Scorecard leftOut = Scorecard.leftOut(failure);
    List<Ranges> members = family == null ? List.of(ranges) : members(family, ranges);
    for (Ranges member : members) {
      coverage.require(member.isFree(find) ? member : asked);
      curves.add(
          LimitCurve.of(
              fails,
              failure,
              parameters,
              member,
              find,
              over,
              family,
              request.confidence,
              labels,
              group,
              leftOut));
      job.update(LimitJob.STAGE, 0.5 + 0.49 * curves.size() / members.size());
    }
    if (curves.stream()
        .flatMap(curve -> curve.points().stream())
        .allMatch(point -> point.changes().isEmpty())) {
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
    return curves;
  }

  private Parameters.Parameter family(String name) {
    return parameters.all().stream()
        .filter(each -> each.name().equals(name) && !each.isSpacing())
        .findFirst()
        .orElseThrow(
            () ->
                new DataException(
                    "--over takes one of %s, not '%s'"
                        .formatted(String.join(", ", parameters.designed()), name)));
  }

  /** Returns the ranges of each curve of a family: at its listed values, or else at round ones. */
  private static List<Ranges> members(Parameters.Parameter family, Ranges ranges) {
    int p = family.column();
    Ranges listed =
        ranges.isListed(p)
            ? ranges
            : family.among(
                ranges,
                Arrays.stream(LimitCurve.steps(ranges.lower()[p], ranges.upper()[p], LEAST_STEPS)));
    List<Ranges> members = listed.eachListed(p);
    if (members.size() > MOST_CURVES) {
      throw new DataException(
          "a surface has at most %d curves, and --range lists %d values of %s"
              .formatted(MOST_CURVES, members.size(), family.name()));
    }
    return members;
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

  /** Returns ranges in which only the searched parameters are free. */
  private Ranges ranges(
      Ranges usual, Ranges known, int find, int over, Parameters.@Nullable Parameter family) {
    Ranges ranges = scope.ranges(parameters, usual);
    for (Parameters.Parameter each : parameters.all()) {
      String name = each.name();
      int p = each.column();
      if (each.equals(family) || (!each.isChoice() && (p == find || p == over))) {
        if (!(each.isFree(ranges) && each.isFree(known))) {
          throw new DataException(
              name
                  + (each.isFree(known)
                      ? " is searched, so it takes --range and no --param"
                      : " is the same in all shots, so they cannot show a limit along it"));
        }
        if (ranges.isListed(p) && !each.equals(family)) {
          throw new DataException(
              "a limit lies between listed values, so --range takes " + name + "=LOW:HIGH");
        }
      } else if (scope.hasRange(name)) {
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
                .formatted(name, labels.amount(name, NumberText.brief(middle))));
      }
    }
    return ranges;
  }
}
