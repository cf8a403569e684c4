package org.onlydense.rom.dynamics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * One way to fit dynamics, with all its settings fixed.
 *
 * @param trains whether it takes real time, and so a share of the budget
 */
public record Candidate(
    String name, boolean trains, BiFunction<List<Trajectory>, Effort, Dynamics> fitter) {
  /** Returns the candidates of a family, with the safest guess first. */
  public static List<Candidate> of(DynamicsKind kind, Order order, boolean hasParameters) {
    boolean auto = kind == DynamicsKind.AUTO;
    List<Candidate> all = new ArrayList<>();
    if (auto && hasParameters) {
      all.add(direct("linear blend of runs", runs -> RunBlend.fit(runs, order, 1)));
      all.add(direct("cubic blend of runs", runs -> RunBlend.fit(runs, order, 3)));
    }
    if (auto && order == Order.FIRST) {
      all.add(coasting(order));
    }
    if (auto || kind == DynamicsKind.LINEAR) {
      all.addAll(order == Order.SECOND ? linearMotion() : linearFields());
    }
    if (auto && order == Order.SECOND) {
      all.add(coasting(order));
    }
    if (auto || kind == DynamicsKind.DISCRETE) {
      all.add(
          new Candidate(
              "discrete network",
              true,
              (runs, effort) -> DiscreteNetwork.fit(runs, order, effort)));
    }
    if (auto || kind == DynamicsKind.ODE) {
      all.add(
          new Candidate("neural ODE", true, (runs, effort) -> NeuralOde.fit(runs, order, effort)));
    }
    if (kind == DynamicsKind.KERNEL) {
      all.addAll(kernels(order));
    }
    return all;
  }

  /** Returns the candidates for fields on points that never move, where auto tries kernels too. */
  public static List<Candidate> onFixedPoints(DynamicsKind kind, boolean hasParameters) {
    List<Candidate> all = of(kind, Order.FIRST, hasParameters);
    if (kind == DynamicsKind.AUTO) {
      all.addAll(kernels(Order.FIRST));
    }
    return all;
  }

  private static List<Candidate> kernels(Order order) {
    return DoubleStream.of(1e-3, 1e-5, 1e-7)
        .mapToObj(
            ridge ->
                new Candidate(
                    label("kernel regression", ridge),
                    true,
                    (runs, effort) -> KernelRegression.fit(runs, order, ridge, effort)))
        .toList();
  }

  private static Candidate coasting(Order order) {
    return direct(order == Order.SECOND ? "free flight" : "no change", runs -> new Coasting(order));
  }

  private static List<Candidate> linearMotion() {
    List<Candidate> all = new ArrayList<>();
    for (double ridge : new double[] {1e-2, 1e-4, 1}) {
      all.add(direct(label("linear trend filter", ridge), runs -> TrendFilter.fit(runs, ridge)));
    }
    for (double ridge : new double[] {1e-6, 1e-4}) {
      all.add(operator("linear operator on velocity, last half", Order.SECOND, true, 0.5, ridge));
    }
    for (double ridge : new double[] {1e-9, 1e-4}) {
      all.add(operator("linear operator", Order.SECOND, false, 1, ridge));
    }
    return all;
  }

  private static List<Candidate> linearFields() {
    List<Candidate> all = new ArrayList<>();
    for (double ridge : new double[] {1e-2, 1e-4, 1e-6, 1e-9}) {
      all.add(operator("linear operator", Order.FIRST, false, 1, ridge));
      all.add(operator("linear operator, last half", Order.FIRST, false, 0.5, ridge));
    }
    return all;
  }

  private static Candidate operator(
      String name, Order order, boolean velocityOnly, double window, double ridge) {
    return direct(
        label(name, ridge), runs -> LinearOperator.fit(runs, order, velocityOnly, window, ridge));
  }

  private static Candidate direct(String name, Function<List<Trajectory>, Dynamics> fitter) {
    return new Candidate(name, false, (runs, effort) -> fitter.apply(runs));
  }

  private static String label(String name, double ridge) {
    return name + " (ridge 1e" + Math.round(Math.log10(ridge)) + ")";
  }
}
