package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.design.Convergence;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.ReferenceCurve;
import org.onlydense.workflow.limit.Scorecard;
import org.onlydense.workflow.text.NumberText;

/**
 * A limit with its band, and the shots as dots that are hollow where they failed.
 *
 * @param shifted whether it shows shots of other shields, each moved to its equivalent
 */
public record LimitChart(Chart chart, boolean shifted) {
  /** With this many shots of the shield itself, those of others would only hide them. */
  private static final int ENOUGH = 8;

  /** Each shot of another shield costs two searches. */
  private static final int MOST_OTHERS = 200;

  private static final int STEPS = 100;

  /** An open end passes all else by this share of the chart. */
  private static final double OPEN = 0.1;

  private record Band(Number[] x, Number[] low, Number[] high) {}

  private record Dot(
      boolean hollow,
      double x,
      double y,
      boolean square,
      @JsonInclude(Include.NON_DEFAULT) boolean faint) {}

  /** Draws the curves of a surface together, without their bands and shots. */
  public static LimitChart of(List<LimitCurve> family) {
    LimitCurve first = family.get(0);
    Chart chart =
        Chart.of(first.label(), first.label(first.over()), first.label(first.find()), false);
    family.forEach(curve -> chart.line(curve.member(), false, across(curve), changes(curve, 0)));
    double[] ends = {first.ranges().lower()[first.find()], first.ranges().upper()[first.find()]};
    return new LimitChart(
        chart
            .with("gaps", true)
            .with("include", JsonNumbers.of(ends))
            .with("tight", true)
            .with("height", 420),
        false);
  }

  private static double[] across(LimitCurve curve) {
    return curve.points().stream().mapToDouble(p -> p.design()[curve.over()]).toArray();
  }

  /** Draws one limit, and that at each of some particle {@code spacings} too, finest first. */
  public static LimitChart of(
      LimitCurve curve,
      @Nullable Scorecard tests,
      @Nullable ReferenceCurve reference,
      double[] spacings) {
    double lower = curve.ranges().lower()[curve.find()];
    double upper = curve.ranges().upper()[curve.find()];
    Chart chart =
        curve.over() < 0 ? chances(curve, lower, upper, spacings) : band(curve, lower, upper);
    if (reference != null) {
      chart.line(
          reference.name(),
          true,
          across(curve),
          curve.points().stream()
              .mapToDouble(point -> reference.at(curve, point.design()))
              .toArray());
    }
    if (curve.over() >= 0 && spacings.length > 1) {
      addLevels(chart, curve, spacings);
    }
    List<Dot> dots = new ArrayList<>();
    boolean shifted = addDots(dots, curve, curve.shots(), false);
    if (tests != null) {
      shifted |= addDots(dots, curve, tests.shots(), true);
    }
    return new LimitChart(
        chart.with("tight", true).with("height", 420).with("dots", dots), shifted);
  }

  private static Chart chances(LimitCurve curve, double lower, double upper, double[] spacings) {
    double[] band = curve.band(curve.points().get(0)).orElse(new double[] {lower, upper});
    double from = band[0] < lower ? band[0] : lower;
    double to = band[1] > upper ? band[1] : upper;
    double[] values =
        IntStream.rangeClosed(0, STEPS).mapToDouble(k -> from + (to - from) * k / STEPS).toArray();
    UnaryOperator<double[]> chances =
        design ->
            Arrays.stream(values)
                .map(
                    value ->
                        curve
                            .failure()
                            .chance()
                            .applyAsDouble(Vectors.with(design, curve.find(), value)))
                .toArray();
    Chart chart =
        Chart.of(curve.label(), curve.label(curve.find()), "chance of failing", false)
            .line("chance of failing", false, values, chances.apply(curve.design()));
    for (double spacing : spacings.length > 1 ? spacings : new double[0]) {
      if (spacing != curve.design()[curve.level()]) {
        chart.line(
            label(spacing),
            true,
            values,
            chances.apply(Vectors.with(curve.design(), curve.level(), spacing)));
      }
    }
    return chart.with("include", JsonNumbers.of(0, 1));
  }

  private static String label(double spacing) {
    return "at spacing " + NumberText.brief(spacing);
  }

  /** Adds the other levels' limits and, where they converge, the one that they head for. */
  private static void addLevels(Chart chart, LimitCurve curve, double[] spacings) {
    int count = curve.points().size();
    double[] across = across(curve);
    double[][] values = new double[spacings.length][count];
    double[] extrapolated = new double[count];
    IntStream.range(0, count)
        .parallel()
        .forEach(
            k -> {
              List<Optional<LimitPoint.Change>> changes =
                  Arrays.stream(spacings)
                      .mapToObj(
                          spacing ->
                              curve
                                  .elsewhere(
                                      Vectors.with(
                                          curve.points().get(k).design(), curve.level(), spacing))
                                  .changes()
                                  .stream()
                                  .findFirst())
                      .toList();
              double[] own =
                  changes.stream()
                      .mapToDouble(
                          change -> change.map(LimitPoint.Change::value).orElse(Double.NaN))
                      .toArray();
              double[] doubts =
                  changes.stream()
                      .mapToDouble(
                          change ->
                              change
                                  .map(each -> (each.high() - each.low()) / 2)
                                  .filter(Double::isFinite)
                                  .orElse(Double.POSITIVE_INFINITY))
                      .toArray();
              IntStream.range(0, own.length).forEach(level -> values[level][k] = own[level]);
              extrapolated[k] =
                  Objects.requireNonNullElse(
                      Convergence.of(spacings, own, doubts).extrapolated(), Double.NaN);
            });
    for (int level = 0; level < spacings.length; level++) {
      if (spacings[level] != curve.design()[curve.level()]) {
        chart.line(label(spacings[level]), true, across, values[level]);
      }
    }
    if (Arrays.stream(extrapolated).anyMatch(Double::isFinite)) {
      chart.line("extrapolated to spacing 0", true, across, extrapolated);
    }
  }

  /** The band may leave the range. An open end of it reaches the edge of the chart. */
  private static Chart band(LimitCurve curve, double lower, double upper) {
    Chart chart =
        Chart.of(curve.title(), curve.label(curve.over()), curve.label(curve.find()), false);
    double[] across = across(curve);
    List<Optional<double[]>> bands = curve.points().stream().map(curve::band).toList();
    DoubleSummaryStatistics shown =
        DoubleStream.concat(
                DoubleStream.of(lower, upper),
                bands.stream().flatMap(Optional::stream).flatMapToDouble(Arrays::stream))
            .filter(Double::isFinite)
            .summaryStatistics();
    double spare = OPEN * (shown.getMax() - shown.getMin());
    double[] low = edge(bands, 0, shown.getMin() - spare);
    double[] high = edge(bands, 1, shown.getMax() + spare);
    chart.with("band", new Band(JsonNumbers.of(across), JsonNumbers.of(low), JsonNumbers.of(high)));
    int most = curve.points().stream().mapToInt(p -> p.changes().size()).reduce(1, Math::max);
    for (int k = 0; k < most; k++) {
      double[] values = changes(curve, k);
      chart.line(k == 0 ? "limit" : "change " + (k + 1), k > 0, across, values);
    }
    return chart.with("gaps", true).with("include", JsonNumbers.of(lower, upper));
  }

  private static double[] edge(List<Optional<double[]>> bands, int end, double open) {
    return bands.stream()
        .mapToDouble(
            band -> band.map(ends -> Double.isNaN(ends[end]) ? open : ends[end]).orElse(Double.NaN))
        .toArray();
  }

  /** Returns each point's k-th change, or NaN where it has none. */
  private static double[] changes(LimitCurve curve, int k) {
    return curve.points().stream()
        .map(LimitPoint::changes)
        .mapToDouble(all -> k < all.size() ? all.get(k).value() : Double.NaN)
        .toArray();
  }

  /** Tells whether it added shots of other shields. Those come first, to lie beneath the rest. */
  private static boolean addDots(List<Dot> dots, LimitCurve curve, Shots shots, boolean square) {
    Map<Boolean, List<Integer>> own =
        IntStream.range(0, shots.size())
            .boxed()
            .collect(Collectors.partitioningBy(k -> curve.includes(shots.designs()[k])));
    int count = own.getOrDefault(true, List.of()).size();
    boolean others = count < Math.min(ENOUGH, shots.size()) && shots.size() <= MOST_OTHERS;
    for (boolean faint : others ? List.of(true, false) : List.of(false)) {
      for (int k : own.getOrDefault(!faint, List.of())) {
        double[] design = shots.designs()[k];
        double value = faint ? curve.equivalent(design) : design[curve.find()];
        double x = curve.over() < 0 ? value : design[curve.over()];
        double y = curve.over() >= 0 ? value : shots.fails()[k] ? 1 : 0;
        if (!Double.isNaN(value)) {
          dots.add(new Dot(shots.fails()[k], x, y, square, faint));
        }
      }
    }
    return others;
  }
}
