package org.onlydense.rom.dynamics;

import org.onlydense.rom.math.Algebra;
import org.onlydense.rom.math.Tape;

/** Dynamics with trainable weights. One definition of a step serves rollouts and training. */
interface TrainableDynamics extends Stepper {
  /** No interval between two frames takes more steps. */
  int MOST_PARTS = 32;

  /** One step of about a frame interval: its start and length are columns. */
  record Interval<T>(T parameters, T time, T length) {}

  Order order();

  /** Returns the weights themselves, in rows, which training changes in place. */
  double[][][] weights();

  /** Returns the state at the end of a step. */
  <T> T advance(Algebra<T> algebra, T state, Interval<T> step);

  /**
   * Carries the loss's gradient from the end of a step back to its start, which is a leaf, and adds
   * the gradient of the weights along the way.
   */
  default <T> T pullBack(Algebra<T> algebra, T start, T end, T adjoint, Interval<T> step) {
    return algebra.pullBack(end, adjoint, start);
  }

  /** Returns the number of steps that cover some frame intervals. */
  static int parts(double length) {
    return (int) Math.max(1, Math.min(MOST_PARTS, Math.rint(length)));
  }

  private double[] advance(double[] state, double time, double length, double[] parameters) {
    var tape = new Tape(weights(), 1);
    var step =
        new Interval<>(
            tape.row(parameters), tape.row(new double[] {time}), tape.row(new double[] {length}));
    return advance(tape, tape.row(state), step).rows()[0];
  }

  @Override
  default double[] step(double[] state, double time, double[] parameters) {
    return advance(state, time, 1, parameters);
  }

  /** Returns the free rollout from the first state of a run, at that run's times. */
  default double[][] predict(Trajectory run) {
    double[][] states = run.states().clone();
    for (int j = 1; j < states.length; j++) {
      double gap = run.times()[j] - run.times()[j - 1];
      double length = gap / parts(gap);
      states[j] = states[j - 1];
      for (int part = 0; part < parts(gap); part++) {
        states[j] =
            advance(states[j], run.times()[j - 1] + part * length, length, run.parameters());
      }
    }
    return states;
  }
}
