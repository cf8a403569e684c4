package org.onlydense.workflow.limit;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Failure;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * Where a condition changes along one parameter: at one design, or at each value of a second
 * parameter.
 *
 * @param design the values of the other parameters
 * @param over the second parameter, or −1
 * @param family the third parameter, if this is one curve of a surface
 * @param group the names that all its shots have in some columns of a table
 * @param leftOut how well each shot is predicted from the others
 * @param doubt why the shots give no limit, or null if they do
 */
public record LimitCurve(
    Condition fails,
    Failure failure,
    Parameters parameters,
    Ranges ranges,
    double[] design,
    int find,
    int over,
    Parameters.@Nullable Parameter family,
    double confidence,
    Labels labels,
    Map<String, String> group,
    Scorecard leftOut,
    @Nullable String doubt,
    List<LimitPoint> points) {
  private static final int LEAST_STEPS = 30;

  /** A shot is of this shield if the other parameters are within this share of its values. */
  private static final double SAME = 0.03;

  /** Finds the curve. Only {@code find} and {@code over} are free in the ranges. */
  public static LimitCurve of(
      Condition fails,
      Failure failure,
      Parameters parameters,
      Ranges ranges,
      int find,
      int over,
      Parameters.@Nullable Parameter family,
      double confidence,
      Labels labels,
      Map<String, String> group,
      Scorecard leftOut) {
    double[] design = ranges.lower();

    String doubt = doubt(failure, leftOut);
    List<LimitPoint> points =
        Arrays.stream(
                over < 0 ? new double[1] : steps(design[over], ranges.upper()[over], LEAST_STEPS))
            .parallel()
            .mapToObj(
                value -> {
                  double[] at = design.clone();
                  if (over >= 0) {
                    at[over] = value;
                  }
                  LimitPoint point = LimitPoint.of(failure.chance(), at, find, ranges, confidence);
                  return doubt == null
                      ? point
                      : new LimitPoint(at, List.of(), point.least(), point.most());
                })
            .toList();
    return new LimitCurve(
        fails,
        failure,
        parameters,
        ranges,
        design,
        find,
        over,
        family,
        confidence,
        labels,
        group,
        leftOut,
        doubt,
        points);
  }

  private static @Nullable String doubt(Failure failure, Scorecard leftOut) {
    Shots shots = leftOut.shots();
    if (failure.boundary().impactSpeed().isPresent()) {
      return null;
    }
    if (!shots.isMixed()) {
      return failure.regressed()
          ? null
          : "%s of the %d shots fail, so they do not show where the limit is"
              .formatted(shots.failures() == 0 ? "none" : "all", shots.size());
    }
    // A lone failure cannot be foretold from shots that all held, yet it may bracket the limit.
    return leftOut.beatsChance()
            && (leftOut.beatsCommonest() || Scorecard.of(failure, shots).separates())
        ? null
        : "the fit predicts left-out shots no better than \"all %s\" does, luck aside, so it gives no limit; add shots, or name the parameters that matter"
            .formatted(2 * shots.failures() > shots.size() ? "fail" : "hold");
  }

  /**
   * Returns the ends of a range and the round numbers between, which make at least {@code least}
   * steps.
   */
  public static double[] steps(double low, double high, int least) {
    double most = (high - low) / least;
    int exponent = (int) Math.floor(Math.log10(most));
    int digit =
        IntStream.of(5, 2).filter(d -> d * Math.pow(10, exponent) <= most).findFirst().orElse(1);
    BigDecimal step = BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent);
    DoubleStream inner =
        LongStream.rangeClosed(
                (long) Math.floor(low / step.doubleValue()),
                (long) Math.ceil(high / step.doubleValue()))
            .mapToDouble(k -> step.multiply(BigDecimal.valueOf(k)).doubleValue())
            .filter(value -> value > low && value < high);
    return Vectors.join(new double[] {low}, inner.toArray(), new double[] {high});
  }

  private Ranges wide() {
    double lower = ranges.lower()[find];
    return lower > 0 ? ranges.with(find, lower / 3, 3 * ranges.upper()[find]) : ranges;
  }

  /** Returns the limit at another spacing, where it may have left the range. */
  public LimitPoint elsewhere(double[] at) {
    LimitPoint point = LimitPoint.of(failure.chance(), at, find, ranges, confidence);
    point =
        point.changes().isEmpty()
            ? LimitPoint.of(failure.chance(), at, find, wide(), confidence)
            : point;
    return doubt == null ? point : new LimitPoint(at, List.of(), point.least(), point.most());
  }

  /** Returns the column of the particle spacing, or −1. */
  public int level() {
    return shots().parameters().indexOf(DesignPoint.SPACING);
  }

  public Shots shots() {
    return failure.boundary().shots();
  }

  public String name(int parameter) {
    return shots().parameters().get(parameter);
  }

  /** Returns a parameter's name with its unit. */
  public String label(int parameter) {
    return labels.axis(name(parameter));
  }

  /** Returns the parameters that are held, as a phrase; it is empty if there are none. */
  public String held() {
    return others().stream()
        .filter(each -> each.column() != over && !each.equals(family))
        .map(this::setting)
        .collect(Collectors.joining(", "));
  }

  private String setting(Parameters.Parameter each) {
    return each.name() + " = " + labels.amount(each.name(), each.text(design, NumberText::brief));
  }

  /** Returns what sets it apart in its family, as a phrase; it is empty if it has none. */
  public String member() {
    return family == null ? "" : setting(family);
  }

  /** Returns the parameters but the one that is searched. */
  public List<Parameters.Parameter> others() {
    return parameters.all().stream()
        .filter(each -> each.isChoice() || each.column() != find)
        .toList();
  }

  private IntStream fixed() {
    return IntStream.range(0, design.length).filter(p -> p != find && p != over);
  }

  /** Tells whether a shot has the values that are held. */
  public boolean includes(double[] shot) {
    Ranges known = Ranges.around(shots().designs());
    return fixed()
        .allMatch(
            p ->
                Math.abs(shot[p] - design[p])
                    <= SAME
                        * (design[p] == 0
                            ? known.upper()[p] - known.lower()[p]
                            : Math.abs(design[p])));
  }

  /**
   * Returns the value that would put a shot as far from this limit as it is from its own, or NaN if
   * either is not found.
   */
  public double equivalent(double[] shot) {
    double[] here = design.clone();
    if (over >= 0) {
      here[over] = shot[over];
    }
    double lower = ranges.lower()[find];
    List<LimitPoint.Change> own = LimitPoint.of(failure.chance(), shot, find, wide(), 0).changes();
    List<LimitPoint.Change> ours = LimitPoint.of(failure.chance(), here, find, wide(), 0).changes();
    if (own.size() != 1 || ours.size() != 1) {
      return Double.NaN;
    }
    return lower > 0
        ? shot[find] * ours.get(0).value() / own.get(0).value()
        : shot[find] + ours.get(0).value() - own.get(0).value();
  }

  /**
   * Returns the ends of the stretch in which a point's outcome is in doubt: the interval of its
   * first change, with NaN for an open end. Without a change it is the part of the range that is in
   * doubt, if any is.
   */
  public Optional<double[]> band(LimitPoint point) {
    if (!point.changes().isEmpty()) {
      return Optional.of(
          new double[] {point.changes().get(0).low(), point.changes().get(0).high()});
    }
    boolean fails = point.least() >= 0.5;
    double edge = (1 + (fails ? confidence : -confidence)) / 2;
    // Moved so that the edge of the band is a change.
    ToDoubleFunction<double[]> moved = at -> failure.chance().applyAsDouble(at) - edge + 0.5;
    DoubleStream ends =
        DoubleStream.of(ranges.lower()[find], ranges.upper()[find])
            .filter(
                value -> {
                  double[] at = point.design().clone();
                  at[find] = value;
                  return (moved.applyAsDouble(at) >= 0.5) != fails;
                });
    DoubleSummaryStatistics span =
        DoubleStream.concat(
                ends,
                LimitPoint.of(moved, point.design(), find, ranges, 0).changes().stream()
                    .mapToDouble(LimitPoint.Change::value))
            .summaryStatistics();
    return span.getCount() == 0
        ? Optional.empty()
        : Optional.of(new double[] {span.getMin(), span.getMax()});
  }

  /** Returns the names of its group, as a phrase; it is empty if there are none. */
  public String label() {
    return ShotGroups.label(group);
  }

  /** Returns all that sets it apart from other curves. */
  public String title() {
    return Stream.of(label(), member())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** Returns what happens all through the range of a point that has no change. */
  public String throughout(LimitPoint point) {
    double sure = (1 + confidence) / 2;
    if (doubt != null && shots().isMixed()) {
      return "may fail";
    }
    return point.least() >= 0.5
        ? "fails throughout"
        : point.most() <= 1 - sure ? "holds throughout" : "may fail";
  }

  /** Returns the reasons not to trust the curve. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (doubt != null) {
      warnings.add(doubt);
    }
    if (points.stream()
        .flatMap(point -> point.changes().stream())
        .anyMatch(change -> Double.isNaN(change.low() + change.high()))) {
      warnings.add(
          "the shots leave an end of the interval open; simulate more, as suggest --fails names them");
    }
    if (points.stream().anyMatch(point -> point.changes().size() > 1)) {
      warnings.add(
          "the outcome changes more than once along %s; the value is the first change, and --json lists all"
              .formatted(name(find)));
    }
    return warnings;
  }
}
