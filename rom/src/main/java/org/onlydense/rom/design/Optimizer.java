package org.onlydense.rom.design;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.MersenneTwister;
import org.hipparchus.util.FastMath;
import org.onlydense.rom.math.Vectors;

/**
 * Finds the best design under limits: Sobol points survey the ranges, and CMA-ES (Hansen and
 * Ostermeier, 2001) refines the best few. A design within the limits outranks all that are not, and
 * those rank by how far they miss (Deb, 2000), so a hopeless search ends at the nearest miss.
 */
public final class Optimizer {
  /** How a design stands to a limit. */
  public enum Standing {
    /** Met with room to spare. */
    SLACK,
    /** Just met: relaxing it would give a better design. */
    ACTIVE,
    MISSED
  }

  /**
   * The answer.
   *
   * @param limits how the design stands to each limit of the goal
   */
  public record Optimum(double[] design, List<Standing> limits) {
    public boolean feasible() {
      return !limits.contains(Standing.MISSED);
    }
  }

  private static final int SURVEY = 1024;
  private static final int STARTS = 4;
  private static final int ROUNDS = 3;

  /** Every value of a list this short is tried, and of a longer one the neighbours of the best. */
  private static final int FEW_LEVELS = 12;

  private static final int GENERATIONS = 150;

  /** A millionth of a range is finer than any prediction, and short enough to type. */
  private static final int DIGITS = 6;

  /** A limit is active within this share of its quantity's scale. */
  private static final double CLOSE = 1e-3;

  /** Among designs equally good, the one with most room to its limits wins by this little. */
  private static final double TIE_BREAK = 1e-6;

  private final Goal goal;
  private final Ranges ranges;
  private final double[] scores;
  private final double confidence;
  private final double typical;
  private double[] best;
  private double lowest = Double.POSITIVE_INFINITY;

  private Optimizer(Goal goal, Ranges ranges, double confidence) {
    this.goal = goal;
    this.confidence = confidence;
    this.ranges = ranges;
    best = ranges.lower().clone();
    typical = goal.objective().at(best).median();
    scores =
        goal.limits().stream()
            .mapToDouble(
                limit ->
                    (limit.atMost() ? 1 : -1)
                        * limit.response().at(ranges.lower()).score(confidence))
            .toArray();
  }

  /**
   * Searches the ranges; the same request always gives the same answer.
   *
   * @param confidence the probability with which each limit must hold; 0.5 limits the prediction
   */
  public static Optimum search(Goal goal, Ranges ranges, double confidence) {
    var optimizer = new Optimizer(goal, ranges, confidence);
    if (ranges.dimensions() > 0) {
      double[][] survey = ranges.sobol(SURVEY, new Random(0));
      double[] ranks = Arrays.stream(survey).mapToDouble(optimizer::rank).toArray();
      IntStream.range(0, SURVEY)
          .boxed()
          .sorted(Comparator.comparingDouble(i -> ranks[i]))
          .limit(STARTS)
          .forEachOrdered(i -> optimizer.refine(survey[i], i, UnaryOperator.identity()));
      optimizer.tryListed();
    }
    return new Optimum(
        optimizer.best,
        Arrays.stream(optimizer.excesses(optimizer.best))
            .mapToObj(e -> e > 0 ? Standing.MISSED : e > -CLOSE ? Standing.ACTIVE : Standing.SLACK)
            .toList());
  }

  /**
   * A step to another listed value pays only once the other parameters follow, which CMA-ES does
   * not see.
   */
  private void tryListed() {
    int[] levels = ranges.levels();
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS && lowest < before; round++) {
      before = lowest;
      for (int a = 0; a < levels.length; a++) {
        int axis = a;
        double[] from = ranges.unit(best);
        int own = (int) (from[axis] * levels[axis]);
        int reach = levels[axis] <= FEW_LEVELS ? FEW_LEVELS : 1;
        for (int level = Math.max(0, own - reach);
            level < Math.min(levels[axis], own + reach + 1);
            level++) {
          double share = (level + 0.5) / levels[axis];
          refine(
              from,
              level,
              unit ->
                  IntStream.range(0, unit.length)
                      .mapToDouble(k -> k == axis ? share : unit[k])
                      .toArray());
        }
      }
    }
  }

  private void refine(double[] start, int seed, UnaryOperator<double[]> pin) {
    double[] steps = new double[start.length];
    Arrays.fill(steps, 0.1);
    // Twice the usual population, as the optimum lies on the edge of a cliff.
    int population = 8 + (int) (6 * Math.log(start.length));
    new CMAESOptimizer(GENERATIONS, 0, true, 0, 0, new MersenneTwister(seed), false, null)
        .optimize(
            MaxEval.unlimited(),
            new ObjectiveFunction(unit -> rank(pin.apply(unit))),
            GoalType.MINIMIZE,
            new InitialGuess(start),
            SimpleBounds.unbounded(start.length),
            new CMAESOptimizer.Sigma(steps),
            new CMAESOptimizer.PopulationSize(population));
  }

  /** Returns a positive number that is less for a better point, and remembers the best design. */
  private double rank(double[] unit) {
    double[] design = ranges.design(unit, DIGITS);
    double[] excesses = excesses(design);
    double worst = Arrays.stream(excesses).max().orElse(0);
    double cost = goal.cost(goal.objective().at(design).median() - typical);
    // The arctangent keeps the order, and holds every feasible design between 0 and 4.
    double rank =
        worst > 0
            ? 4 + Arrays.stream(excesses).filter(e -> e > 0).sum()
            : 2 + Math.atan(FastMath.asinh(cost / goal.objective().scale() + TIE_BREAK * worst));
    if (rank < lowest) {
      lowest = rank;
      best = design;
    }
    // Beyond a face nothing changes, so a gentle slope leads the search back to it.
    double[] inside = Arrays.stream(unit).map(u -> Math.max(0, Math.min(1, u))).toArray();
    return rank + Vectors.squaredDistance(unit, inside);
  }

  private double[] excesses(double[] design) {
    double[] excesses = new double[scores.length];
    for (int k = 0; k < scores.length; k++) {
      Goal.Limit limit = goal.limits().get(k);
      Estimate estimate = limit.response().at(design);
      // A value that is zero or missing all over one side of a limit shows no way toward it, but
      // its chance
      // does.
      excesses[k] =
          estimate.isHurdle() || estimate.exists() < 1
              ? (logOdds(confidence) - logOdds(estimate.probability(limit.atMost(), limit.bound())))
                  / 40
              : limit.excess(estimate.at(scores[k]));
    }
    return excesses;
  }

  private static double logOdds(double probability) {
    return Math.log((probability + 1e-15) / (1 - probability + 1e-15));
  }
}
