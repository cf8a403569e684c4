package org.onlydense.rom.dynamics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * One way to fit dynamics, with all its settings fixed. Ridges come in ladders of factors of 100 or
 * more, from which backtests choose.
 *
 * @param settings what follows the family in its name
 * @param trains whether it takes real time, and so a share of the budget
 * @param grows whether it may grow without bound and has a stable twin, which it must clearly beat
 */
public record Candidate(
    String family,
    String settings,
    boolean trains,
    boolean grows,
    BiFunction<List<Trajectory>, Effort, Dynamics> fitter) {
  /** A linear operator; see {@link LinearOperator#fit}. */
  private record Operator(Order order, boolean velocityOnly, double window, double ridge) {
    Candidate free() {
      return candidate("", false, operator -> operator);
    }

    Candidate stable() {
      return candidate("", false, LinearOperator::stable);
    }

    List<Candidate> twins() {
      return List.of(stable(), candidate(", free to grow", true, operator -> operator));
    }

    private Candidate candidate(
        String remark, boolean grows, Function<LinearOperator, Dynamics> form) {
      String inputs = (velocityOnly ? " on velocity" : "") + (window < 1 ? ", last half" : "");
      return new Candidate(
          "linear operator",
          inputs + label(ridge) + remark,
          false,
          grows,
          (runs, effort) ->
              form.apply(LinearOperator.fit(runs, order, velocityOnly, window, ridge)));
    }
  }

  public String name() {
    return family + settings;
  }

  /** Returns the candidates for a set of runs, with the safest guess first. */
  public static List<Candidate> of(DynamicsKind kind, Order order, boolean hasParameters) {
    return of(kind, order, hasParameters, false);
  }

  private static List<Candidate> of(
      DynamicsKind kind, Order order, boolean hasParameters, boolean twins) {
    if (kind != DynamicsKind.AUTO) {
      return kind == DynamicsKind.LINEAR ? linear(order, twins) : named(kind, order);
    }
    List<Candidate> all = linear(order, twins);
    all.add(
        order == Order.FIRST ? 0 : all.size(),
        direct(order == Order.SECOND ? "ballistic" : "no change", "", runs -> new Coasting(order)));
    if (!hasParameters) {
      all.addAll(named(DynamicsKind.DISCRETE, order));
      all.addAll(named(DynamicsKind.ODE, order));
    }
    return all;
  }

  /**
   * Returns the candidates for fields on points that never move, where auto tries kernels too. A
   * test in time cannot show that a growing mode is real, so its operators also come in stable
   * form.
   */
  public static List<Candidate> onFixedPoints(
      DynamicsKind kind, boolean hasParameters, boolean inTime) {
    List<Candidate> all = of(kind, Order.FIRST, hasParameters, inTime);
    if (kind == DynamicsKind.AUTO) {
      all.addAll(named(DynamicsKind.KERNEL, Order.FIRST));
    }
    return all;
  }

  /** Returns the dynamics that join the mixture for one run of moving particles. */
  public static List<Candidate> forMixture(DynamicsKind kind, Order order) {
    if (kind != DynamicsKind.AUTO && kind != DynamicsKind.LINEAR) {
      return named(kind, order);
    }
    List<Candidate> all = new ArrayList<>();
    for (double ridge : new double[] {1e-4, 1e-9}) {
      all.add(new Operator(order, false, 1, ridge).stable());
    }
    if (order == Order.SECOND) {
      for (double ridge : new double[] {1e-4, 1e-6}) {
        all.add(new Operator(order, true, 0.5, ridge).stable());
      }
    }
    return all;
  }

  private static List<Candidate> named(DynamicsKind kind, Order order) {
    return switch (kind) {
      case DISCRETE ->
          List.of(
              trained(
                  "discrete network", (runs, effort) -> DiscreteNetwork.fit(runs, order, effort)));
      case ODE ->
          List.of(trained("neural ODE", (runs, effort) -> NeuralOde.fit(runs, order, effort)));
      case HAMILTONIAN ->
          order == Order.SECOND
              ? List.of(trained("Hamiltonian network", HamiltonianNetwork::fit))
              : named(DynamicsKind.ODE, order);
      case KERNEL ->
          DoubleStream.of(1e-3, 1e-5, 1e-7)
              .mapToObj(
                  ridge ->
                      new Candidate(
                          "kernel regression",
                          label(ridge),
                          true,
                          false,
                          (runs, effort) -> KernelRegression.fit(runs, order, ridge, effort)))
              .toList();
      case AUTO, LINEAR -> throw new IllegalArgumentException(kind + " is a choice of several");
    };
  }

  private static List<Candidate> linear(Order order, boolean twins) {
    List<Candidate> all = new ArrayList<>();
    if (order == Order.FIRST) {
      for (double ridge : new double[] {1e-2, 1e-4, 1e-6, 1e-9}) {
        for (double window : new double[] {1, 0.5}) {
          var operator = new Operator(order, false, window, ridge);
          all.addAll(twins ? operator.twins() : List.of(operator.free()));
        }
      }
      return all;
    }
    for (double ridge : new double[] {1e-2, 1e-4, 1}) {
      all.add(direct("linear trend filter", label(ridge), runs -> TrendFilter.fit(runs, ridge)));
    }
    for (double ridge : new double[] {1e-6, 1e-4}) {
      all.add(new Operator(order, true, 0.5, ridge).free());
    }
    for (double ridge : new double[] {1e-9, 1e-4}) {
      all.add(new Operator(order, false, 1, ridge).free());
    }
    return all;
  }

  private static Candidate direct(
      String family, String settings, Function<List<Trajectory>, Dynamics> fitter) {
    return new Candidate(family, settings, false, false, (runs, effort) -> fitter.apply(runs));
  }

  private static Candidate trained(
      String family, BiFunction<List<Trajectory>, Effort, Dynamics> fitter) {
    return new Candidate(family, "", true, false, fitter);
  }

  private static String label(double ridge) {
    return " (ridge 1e" + Math.round(Math.log10(ridge)) + ")";
  }
}
