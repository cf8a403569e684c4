package org.onlydense.rom.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Vectors;

/**
 * The best design that meets its limits under every threat of a range.
 *
 * <p>It is optimized against a few threats, the worst for that design are added, and so on until
 * none is new (Blankenship and Falk, 1976). Meanwhile the probability that is asked at each threat
 * rises, until the limit holds at all of them together with the given confidence.
 *
 * @param design under the threat that is worst for its limits or, with none, for its objective
 * @param costliest the design under the threat that is worst for the objective
 * @param limits how it stands to each limit of the goal
 */
public record WorstCase(double[] design, double[] costliest, List<Check> limits) {
  private static final int MOST_ROUNDS = 24;

  /** The chance of failing at a threat is set this much below the need, so that the rounds end. */
  private static final double SPARE = 0.98;

  /**
   * A design is needlessly safe if it takes less than this share of the chance of failing that it
   * may.
   */
  private static final double GENEROUS = 0.9;

  /** An objective is at its worst within this share of its scale. */
  private static final double CLOSE = 1e-4;

  /**
   * How a design stands to a limit.
   *
   * @param worst the design under the threat that is worst for this limit
   * @param probability that the limit holds under all threats
   */
  public record Check(Optimizer.Standing standing, double[] worst, double probability) {}

  public boolean feasible() {
    return limits.stream().noneMatch(check -> check.standing == Optimizer.Standing.MISSED);
  }

  /**
   * Searches the {@code chosen} ranges, in which the threats are fixed. If nothing holds, it gives
   * the nearest miss.
   */
  public static WorstCase search(Goal goal, Ranges chosen, Threats threats, double confidence) {
    double[] asked = Vectors.filled(goal.limits().size(), confidence);
    List<double[]> known = new ArrayList<>();
    double[] design = chosen.design(Vectors.filled(chosen.dimensions(), 0.5), 3);
    addWorst(known, goal, design, threats, asked);
    for (int round = 0; ; round++) {
      Optimizer.Optimum optimum =
          Optimizer.search(
              goal,
              chosen,
              asked,
              each -> known.stream().map(threat -> threats.apply(each, threat)).toList(),
              round == 0 ? null : design);
      design = optimum.design();
      boolean complete = !addWorst(known, goal, design, threats, asked);
      boolean settled = complete;
      List<Check> checks = new ArrayList<>();
      for (int k = 0; k < asked.length; k++) {
        Goal.Limit limit = goal.limits().get(k);
        double[] worst = threats.worst(design, limit.excess(asked[k]));
        Exceedances broken = exceedances(limit, threats, worst);
        boolean met = broken.any() <= 1 - confidence + 1e-9;
        Optimizer.Standing standing = optimum.limits().get(k);
        // At first the ask may also fall, since it was set at another design.
        boolean generous =
            round < MOST_ROUNDS / 2
                && standing == Optimizer.Standing.ACTIVE
                && asked[k] > confidence
                && broken.any() < GENEROUS * (1 - confidence);
        if (complete && optimum.feasible() && (!met || generous)) {
          settled = false;
          double share = broken.any() > 0 ? broken.worst() / broken.any() : 1;
          double next = Math.max(confidence, 1 - SPARE * (1 - confidence) * share);
          asked[k] = met ? next : Math.max(next, 1 - SPARE * (1 - asked[k]));
        }
        checks.add(
            new Check(
                !met
                    ? Optimizer.Standing.MISSED
                    : standing == Optimizer.Standing.SLACK ? standing : Optimizer.Standing.ACTIVE,
                worst,
                1 - broken.any()));
      }
      if (settled || round == MOST_ROUNDS || threats.ranges().dimensions() == 0) {
        double[] costliest = threats.worst(design, goal::costAt);
        return new WorstCase(
            IntStream.range(0, asked.length)
                .filter(k -> threats.matter(costliest, goal.limits().get(k).excess(confidence)))
                .mapToObj(checks::get)
                .min(Comparator.comparingDouble(Check::probability))
                .map(Check::worst)
                .orElse(costliest),
            costliest,
            checks);
      }
    }
  }

  static Exceedances exceedances(Goal.Limit limit, Threats threats, double[] worst) {
    return new Exceedances(
        limit,
        Stream.concat(
                Stream.of(worst),
                threats.survey(worst).stream().filter(each -> !Arrays.equals(each, worst)))
            .toList());
  }

  /**
   * Adds the threats that are worse for a design than those that are known, and tells if there were
   * any.
   */
  private static boolean addWorst(
      List<double[]> known, Goal goal, double[] design, Threats threats, double[] asked) {
    int before = known.size();
    for (int k = 0; k < asked.length; k++) {
      ToDoubleFunction<double[]> excess = goal.limits().get(k).excess(asked[k]);
      double[] worst = threats.worst(design, excess);
      double seen = harm(known, threats, design, excess);
      // Of a limit that is missed anyway, only a clearly worse threat changes the nearest miss.
      if (known.isEmpty() || excess.applyAsDouble(worst) > (seen > 0 ? 1.01 * seen : 0)) {
        known.add(worst);
      }
    }
    double[] costliest = threats.worst(design, goal::costAt);
    if (goal.costAt(costliest)
        > harm(known, threats, design, goal::costAt) + CLOSE * goal.objective().scale()) {
      known.add(costliest);
    }
    return known.size() > before;
  }

  private static double harm(
      List<double[]> known, Threats threats, double[] design, ToDoubleFunction<double[]> harm) {
    return known.stream()
        .map(threat -> threats.apply(design, threat))
        .mapToDouble(harm)
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
