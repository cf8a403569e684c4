package org.onlydense.rom.dynamics;

import java.util.List;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Algebra;

/**
 * The paper's c′ = f(c), as ballistic motion plus a network. Uneven runs are first resampled
 * evenly.
 */
record DiscreteNetwork(StateNetwork network) implements TrainableDynamics {
  static DiscreteNetwork fit(List<Trajectory> runs, Order order, Effort effort) {
    List<Trajectory> even =
        runs.stream().map(Trajectory::uniform).filter(run -> run.size() > 1).toList();
    var model = new DiscreteNetwork(StateNetwork.untrained(even, order, false, effort.seed()));
    RolloutTrainer.train(model, even, effort);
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
    return algebra.plus(
        state,
        algebra.times(network.rate(algebra, state, step.time(), step.parameters()), step.length()));
  }

  @Override
  public void write(Section section) {
    network.write(section.put("kind", "discrete"));
  }
}
