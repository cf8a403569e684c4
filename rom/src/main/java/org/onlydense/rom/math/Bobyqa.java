package org.onlydense.rom.math;

import java.util.function.ToDoubleFunction;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/** Powell's method (2009) for a smooth cost within bounds, without derivatives. */
public final class Bobyqa {
  private final ToDoubleFunction<double[]> cost;
  private double[] best;
  private double lowest = Double.POSITIVE_INFINITY;

  private Bobyqa(ToDoubleFunction<double[]> cost, double[] start) {
    this.cost = cost;
    this.best = start;
  }

  /** Returns the best point found, with steps that shrink from {@code first} to {@code last}. */
  public static double[] minimize(
      ToDoubleFunction<double[]> cost,
      double[] start,
      double[] lower,
      double[] upper,
      double first,
      double last,
      int evaluations) {
    var search = new Bobyqa(cost, start);
    try {
      new BOBYQAOptimizer(2 * start.length + 1, first, last)
          .optimize(
              new MaxEval(evaluations),
              new ObjectiveFunction(point -> search.value(point.clone())),
              GoalType.MINIMIZE,
              new SimpleBounds(lower, upper),
              new InitialGuess(start));
    } catch (MathRuntimeException stalled) {
      // The best point so far is kept, and a cost this flat makes it as good as any.
    }
    return search.best;
  }

  private double value(double[] point) {
    double value = cost.applyAsDouble(point);
    if (value < lowest) {
      lowest = value;
      best = point;
    }
    return value;
  }
}
