package org.onlydense.rom.dynamics;

import java.util.List;
import java.util.Random;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Algebra;

/**
 * A Hamiltonian network (Greydanus et al., 2019) with H = p²/2 + V(q), where q and p are the
 * coefficients of displacement and velocity. V is a spring for each mode plus one hidden layer, Σ
 * aⱼ √(1 + zⱼ²) with z = Wq + b. Leapfrog steps are symplectic, so the energy does not drift; by
 * the same token the model cannot lose any, as an impact does.
 *
 * @param weights W, with a row for each mode and parameter and then b; a; and the springs
 * @param gain what q is multiplied by
 * @param size the typical force
 */
record HamiltonianNetwork(double[][][] weights, double gain, double size)
    implements TrainableDynamics {
  private static final int WIDTH = 32;

  /** Leapfrog steps in a frame interval; at ten frames a period, the phase error is 0.1%. */
  private static final int SUBSTEPS = 4;

  static HamiltonianNetwork fit(List<Trajectory> runs, Effort effort) {
    HamiltonianNetwork model = untrained(runs, effort.seed());
    RolloutTrainer.train(model, runs, effort);
    return model;
  }

  static HamiltonianNetwork untrained(List<Trajectory> runs, long seed) {
    StateNetwork scaled = StateNetwork.untrained(runs, Order.SECOND, false, seed);
    int modes = scaled.sizes().length / 2;
    int inputs = modes + runs.get(0).parameters().length;
    double[][] hidden = Perceptron.withZeroOutput(new Random(seed), inputs, WIDTH, 1).layers()[0];
    return new HamiltonianNetwork(
        new double[][][] {hidden, new double[1][WIDTH], new double[1][modes]},
        scaled.gains()[0],
        scaled.sizes()[modes]);
  }

  static HamiltonianNetwork read(Section section) {
    double[][][] weights = Perceptron.readLayers(section);
    Section.require(
        weights.length == 3
            && weights[0].length > weights[2][0].length
            && weights[0][0].length == weights[1][0].length,
        "Hamiltonian network");
    return new HamiltonianNetwork(weights, section.number("gain"), section.number("size"));
  }

  @Override
  public Order order() {
    return Order.SECOND;
  }

  private int modes() {
    return weights[2][0].length;
  }

  private <T> T force(Algebra<T> algebra, T q, T parameters) {
    T scaled = algebra.scaled(gain, q);
    T z =
        algebra.product(
            algebra.join(scaled, algebra.join(parameters, algebra.ones())),
            algebra.weights(0),
            false);
    T pull =
        algebra.product(
            algebra.times(algebra.squash(z), algebra.weights(1)), algebra.weights(0), true);
    return algebra.scaled(
        -size,
        algebra.plus(algebra.columns(pull, 0, modes()), algebra.times(scaled, algebra.weights(2))));
  }

  @Override
  public double[] step(double[] state, double time, double[] parameters) {
    Section.require(
        state.length == 2 * modes() && modes() + parameters.length + 1 == weights[0].length,
        "Hamiltonian network");
    return TrainableDynamics.super.step(state, time, parameters);
  }

  /** Drifts, kicks and drifts again. */
  @Override
  public <T> T advance(Algebra<T> algebra, T state, Interval<T> step) {
    T h = algebra.scaled(1.0 / SUBSTEPS, step.length());
    T q = algebra.columns(state, 0, modes());
    T p = algebra.columns(state, modes(), 2 * modes());
    for (int s = 0; s < SUBSTEPS; s++) {
      T middle = algebra.plus(q, 0.5, algebra.times(p, h));
      p = algebra.plus(p, algebra.times(force(algebra, middle, step.parameters()), h));
      q = algebra.plus(middle, 0.5, algebra.times(p, h));
    }
    return algebra.join(q, p);
  }

  @Override
  public void write(Section section) {
    section.put("kind", "hamiltonian").put("gain", gain).put("size", size);
    Perceptron.writeLayers(weights, section);
  }
}
