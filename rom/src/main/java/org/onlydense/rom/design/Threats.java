package org.onlydense.rom.design;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/**
 * The parameters that nobody chooses, such as the impact speed: those that are free in some ranges.
 */
public record Threats(Ranges ranges) {
  /** The points of the survey along each of one, two or three axes. More axes get three each. */
  private static final int[] POINTS = {33, 13, 7, 5};

  private static final int MOST_POINTS = 1024;
  private static final int STARTS = 3;
  private static final int HALVINGS = 5;

  /** About a thousandth of a range, so that a threat is easy to type into a solver's deck. */
  private static final int DIGITS = 3;

  /** Returns a design under the threat of another. */
  double[] apply(double[] design, double[] threat) {
    return IntStream.range(0, design.length)
        .mapToDouble(p -> ranges.isFree(p) ? threat[p] : design[p])
        .toArray();
  }

  private int points() {
    return ranges.dimensions() <= POINTS.length ? POINTS[Math.max(0, ranges.dimensions() - 1)] : 3;
  }

  /**
   * Returns a design under threats all over the ranges: a grid with its corners, unless that is too
   * large.
   */
  List<double[]> survey(double[] design) {
    List<double[]> grid = List.of(new double[0]);
    for (int listed : ranges.levels()) {
      int count = listed > 0 ? listed : points();
      grid =
          grid.stream()
              .flatMap(
                  point ->
                      IntStream.range(0, count)
                          .mapToObj(
                              k ->
                                  Vectors.join(
                                      point,
                                      new double[] {
                                        listed > 0 ? (k + 0.5) / count : k / (count - 1.0)
                                      })))
              .toList();
      if (grid.size() > MOST_POINTS) {
        grid = List.of(ranges.sobol(MOST_POINTS, new Random(0)));
        break;
      }
    }
    return grid.stream().map(unit -> apply(design, ranges.design(unit, DIGITS))).toList();
  }

  /**
   * Returns a design under the threat that does most harm, by a compass search from the worst of
   * the survey.
   */
  double[] worst(double[] design, ToDoubleFunction<double[]> harm) {
    List<double[]> survey = survey(design);
    double[] harms = survey.parallelStream().mapToDouble(harm).toArray();
    return IntStream.range(0, harms.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -harms[i]))
        .limit(STARTS)
        .map(i -> climb(survey.get(i), harms[i], harm))
        .max(Comparator.comparingDouble(harm))
        .orElseThrow();
  }

  /** Tells whether the threats make any difference to the harm. */
  public boolean matter(double[] design, ToDoubleFunction<double[]> harm) {
    double own = harm.applyAsDouble(design);
    return survey(design).stream().anyMatch(each -> harm.applyAsDouble(each) != own);
  }

  private double[] climb(double[] start, double startHarm, ToDoubleFunction<double[]> harm) {
    double[] best = start;
    double most = startHarm;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double step = Math.scalb(0.5 / (points() - 1), -halving);
      for (boolean moved = true; moved; ) {
        moved = false;
        for (int move = 0; move < 2 * ranges.dimensions(); move++) {
          double[] unit = ranges.unit(best);
          unit[move / 2] += move % 2 == 0 ? step : -step;
          double[] trial = apply(best, ranges.design(unit, DIGITS));
          double found = Arrays.equals(trial, best) ? most : harm.applyAsDouble(trial);
          if (found > most) {
            best = trial;
            most = found;
            moved = true;
          }
        }
      }
    }
    return best;
  }
}
