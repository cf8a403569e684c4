package org.onlydense.rom.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.design.Ranges;

/**
 * Where the outcome changes along one parameter, with the others fixed.
 *
 * @param changes in ascending order; none if one outcome is the likelier all through the range
 * @param least the least chance of failing within the range
 * @param most the greatest
 */
public record LimitPoint(double[] design, List<Change> changes, double least, double most) {
  private static final int STEPS = 64;
  private static final int HALVINGS = 20;

  /** An outcome that comes and goes without ever being this likely is scatter. */
  private static final double SURE = 0.9;

  /**
   * One change, at which failing and holding are equally likely.
   *
   * @param low the lower end of its interval, or NaN if the shots do not bound it
   * @param failsAbove whether greater values fail
   */
  public record Change(double value, double low, double high, boolean failsAbove) {}

  /**
   * Searches a parameter's range.
   *
   * @param chance gives the probability that a design fails
   * @param confidence the probability that an interval holds the change
   */
  public static LimitPoint of(
      ToDoubleFunction<double[]> chance,
      double[] design,
      int parameter,
      Ranges ranges,
      double confidence) {
    double lower = ranges.lower()[parameter];
    double upper = ranges.upper()[parameter];
    DoubleUnaryOperator value =
        share ->
            lower > 0 ? lower * Math.pow(upper / lower, share) : lower + share * (upper - lower);
    DoubleUnaryOperator along =
        share -> {
          double[] moved = design.clone();
          moved[parameter] = value.applyAsDouble(share);
          return chance.applyAsDouble(moved);
        };
    double[] chances =
        IntStream.rangeClosed(0, STEPS)
            .mapToDouble(step -> along.applyAsDouble((double) step / STEPS))
            .toArray();
    List<Change> changes = new ArrayList<>();
    int[] steps =
        IntStream.range(0, STEPS)
            .filter(step -> (chances[step] >= 0.5) != (chances[step + 1] >= 0.5))
            .toArray();
    double[] shares =
        IntStream.of(steps)
            .mapToDouble(step -> bisect(along, 0.5, (double) step / STEPS, (step + 1.0) / STEPS))
            .toArray();
    int first = 0;
    while (first < steps.length) {
      int last = first;
      double at = shares[first];
      // A zone of mixed results is one change, which leaves each outcome its share of the zone.
      while (last + 2 < steps.length && isMixed(chances, steps[last], steps[last + 2])) {
        at += shares[last + 2] - shares[last + 1];
        last += 2;
      }
      boolean failsAbove = chances[steps[first] + 1] >= 0.5;
      double above = 0.5 + (failsAbove ? confidence : -confidence) / 2;
      changes.add(
          new Change(
              value.applyAsDouble(at),
              value.applyAsDouble(end(along, shares[first], -1, 1 - above)),
              value.applyAsDouble(end(along, shares[last], 1, above)),
              failsAbove));
      first = last + 1;
    }
    DoubleSummaryStatistics all = Arrays.stream(chances).summaryStatistics();
    return new LimitPoint(design, changes, all.getMin(), all.getMax());
  }

  private static boolean isMixed(double[] chances, int after, int until) {
    return Arrays.stream(chances, after + 1, until + 1)
        .allMatch(chance -> chance < SURE && chance > 1 - SURE);
  }

  /**
   * Walks until the chance reaches a level. That may be up to two ranges outside, since an interval
   * cut off at the range would claim too much.
   */
  private static double end(DoubleUnaryOperator along, double from, int direction, double level) {
    double step = (double) direction / STEPS;
    for (double at = from + step; at > -2 && at < 3; at += step) {
      double chance = along.applyAsDouble(at);
      if (level > 0.5 ? chance >= level : chance <= level) {
        return bisect(along, level, at - step, at);
      }
    }
    return Double.NaN;
  }

  private static double bisect(DoubleUnaryOperator along, double level, double from, double to) {
    boolean starts = along.applyAsDouble(from) >= level;
    double near = from;
    double far = to;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (near + far) / 2;
      if ((along.applyAsDouble(middle) >= level) == starts) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return (near + far) / 2;
  }
}
