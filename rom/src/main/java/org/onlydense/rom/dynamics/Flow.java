package org.onlydense.rom.dynamics;

/** Dynamics built on a {@link StateNetwork}, with the gradients that training needs. */
interface Flow extends Stepper {
  StateNetwork network();

  /** Returns the state at the time {@code to}. */
  double[] advance(double[] state, double from, double to, double[] parameters);

  /**
   * Carries the loss's gradient with respect to the state {@code j + 1} of a predicted path back to
   * the state {@code j}, and adds the gradient of the weights along the way.
   */
  double[] pullBack(Trajectory path, int j, double[] adjoint, double[][][] gradient);

  @Override
  default double[] step(double[] state, double time, double[] parameters) {
    return advance(state, time, time + 1, parameters);
  }
}
