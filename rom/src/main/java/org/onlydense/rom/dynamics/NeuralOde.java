package org.onlydense.rom.dynamics;

import java.util.List;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Algebra;

/**
 * The paper's ċ = f(c, t), as ballistic motion plus a network, integrated by the classical
 * Runge-Kutta method. Gradients come from the adjoint equation (Chen et al., 2018), integrated
 * backwards together with the state.
 */
record NeuralOde(StateNetwork network) implements TrainableDynamics {
  private static final double[] NODES = {0, 0.5, 0.5, 1};
  private static final double[] WEIGHTS = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};

  static NeuralOde fit(List<Trajectory> runs, Order order, Effort effort) {
    // Only runs that share a clock can show what depends on it. One run would let the network
    // learn its frames by heart, and then ask it about times that it never saw.
    boolean seesTime = runs.size() > 1 && runs.get(0).parameters().length > 0;
    var model = new NeuralOde(StateNetwork.untrained(runs, order, seesTime, effort.seed()));
    RolloutTrainer.train(model, runs, effort);
    return model;
  }

  @Override
  public Order order() {
    return network.order();
  }

  @Override
  public double[][][] weights() {
    return network.perceptron().layers();
  }

  @Override
  public <T> T advance(Algebra<T> algebra, T state, Interval<T> step) {
    T end = state;
    T move = state;
    for (int s = 0; s < NODES.length; s++) {
      T at = s == 0 ? state : algebra.plus(state, NODES[s], move);
      move = move(algebra, at, step, NODES[s]);
      end = algebra.plus(end, WEIGHTS[s], move);
    }
    return end;
  }

  /** Returns the rate at a share of a step, times the step's length. */
  private <T> T move(Algebra<T> algebra, T state, Interval<T> step, double share) {
    T time = algebra.plus(step.time(), share, step.length());
    return algebra.times(network.rate(algebra, state, time, step.parameters()), step.length());
  }

  @Override
  public <T> T pullBack(Algebra<T> algebra, T start, T end, T adjoint, Interval<T> step) {
    T earlier = adjoint;
    T move = end;
    T pulled = adjoint;
    for (int s = 0; s < NODES.length; s++) {
      T at = algebra.leaf(s == 0 ? end : algebra.plus(end, -NODES[s], move));
      T own = s == 0 ? adjoint : algebra.plus(adjoint, NODES[s] / WEIGHTS[s - 1], pulled);
      move = move(algebra, at, step, 1 - NODES[s]);
      // With its stage's weight in it, this also integrates the gradient of the network's weights.
      pulled = algebra.pullBack(move, algebra.scaled(WEIGHTS[s], own), at);
      earlier = algebra.plus(earlier, pulled);
    }
    return earlier;
  }

  @Override
  public void write(Section section) {
    network.write(section.put("kind", "ode"));
  }
}
