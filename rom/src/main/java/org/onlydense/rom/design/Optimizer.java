package org.onlydense.rom.design;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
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
import org.jspecify.annotations.Nullable;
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

  /** A lone number is surveyed in this many steps, which then shrink about the best. */
  private static final int STEPS = 256;

  private final Goal goal;
  private final Ranges ranges;
  private final Function<double[], List<double[]>> cases;
  private final List<ToDoubleFunction<double[]>> limits;
  private final double typical;

  /** A search that has closed in asks for the same rounded designs over and over. */
  private final Map<DoubleBuffer, Double> ranks = new HashMap<>();

  private double[] best;
  private double lowest = Double.POSITIVE_INFINITY;

  private Optimizer(
      Goal goal, Ranges ranges, double[] confidences, Function<double[], List<double[]>> cases) {
    this.goal = goal;
    this.ranges = ranges;
    this.cases = cases;
    best = ranges.lower().clone();
    typical = goal.costAt(best);
    limits =
        IntStream.range(0, confidences.length)
            .mapToObj(k -> goal.limits().get(k).excess(confidences[k]))
            .toList();
  }

  /**
   * Searches the ranges; the same request always gives the same answer.
   *
   * @param confidence the probability with which each limit must hold; 0.5 limits the prediction
   */
  public static Optimum search(Goal goal, Ranges ranges, double confidence) {
    return search(goal, ranges, Vectors.filled(goal.limits().size(), confidence), List::of, null);
  }

  /**
   * Judges a design by the worst of its {@code cases}, with a confidence for each limit.
   *
   * @param near the answer to a like question, which spares most of the survey
   */
  static Optimum search(
      Goal goal,
      Ranges ranges,
      double[] confidences,
      Function<double[], List<double[]>> cases,
      double @Nullable [] near) {
    var optimizer = new Optimizer(goal, ranges, confidences, cases);
    if (Arrays.equals(ranges.levels(), new int[1])) {
      optimizer.scan();
    } else if (ranges.dimensions() > 0) {
      double[][] survey = ranges.sobol(near == null ? SURVEY : SURVEY / 8, new Random(0));
      double[] ranks = Arrays.stream(survey).mapToDouble(optimizer::rank).toArray();
      if (near != null) {
        optimizer.refine(ranges.unit(near), 0, UnaryOperator.identity());
      }
      IntStream.range(0, survey.length)
          .boxed()
          .sorted(Comparator.comparingDouble(i -> ranks[i]))
          .limit(near == null ? STARTS : 1)
          .forEachOrdered(i -> optimizer.refine(survey[i], i, UnaryOperator.identity()));
      optimizer.tryListed();
    }
    return new Optimum(
        optimizer.best,
        Arrays.stream(optimizer.excesses(cases.apply(optimizer.best)))
            .mapToObj(e -> e > 0 ? Standing.MISSED : e > -CLOSE ? Standing.ACTIVE : Standing.SLACK)
            .toList());
  }

  private void scan() {
    for (int k = 0; k <= STEPS; k++) {
      rank(new double[] {(double) k / STEPS});
    }
    for (double step = 0.5 / STEPS; step > Math.pow(10, -DIGITS - 1); step *= 2.0 / 3) {
      double middle = ranges.unit(best)[0];
      rank(new double[] {middle - step});
      rank(new double[] {middle + step});
    }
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
    double rank =
        ranks.computeIfAbsent(
            DoubleBuffer.wrap(ranges.design(unit, DIGITS)), key -> judge(key.array()));
    // Beyond a face nothing changes, so a gentle slope leads the search back to it.
    double[] inside = Arrays.stream(unit).map(u -> Math.max(0, Math.min(1, u))).toArray();
    return rank + Vectors.squaredDistance(unit, inside);
  }

  private double judge(double[] design) {
    List<double[]> all = cases.apply(design);
    double[] excesses = excesses(all);
    double worst = Arrays.stream(excesses).max().orElse(0);
    double cost = all.stream().mapToDouble(goal::costAt).max().orElseThrow() - typical;
    // The arctangent keeps the order, and holds every feasible design between 0 and 4.
    double rank =
        worst > 0
            ? 4 + Arrays.stream(excesses).filter(e -> e > 0).sum()
            : 2 + Math.atan(FastMath.asinh(cost / goal.objective().scale() + TIE_BREAK * worst));
    if (rank < lowest) {
      lowest = rank;
      best = design;
    }
    return rank;
  }

  private double[] excesses(List<double[]> all) {
    return limits.stream()
        .mapToDouble(limit -> all.stream().mapToDouble(limit).max().orElseThrow())
        .toArray();
  }
}
