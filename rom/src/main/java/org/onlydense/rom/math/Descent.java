package org.onlydense.rom.math;

/** Lowers a loss by Adam with decoupled weight decay (Loshchilov and Hutter, 2019). */
public interface Descent extends AutoCloseable {
  double BETA1 = 0.9;
  double BETA2 = 0.99;
  double EPSILON = 1e-8;

  /** Shrinks unused weights by a quarter in 600 steps at the usual rate. */
  double DECAY = 0.1;

  /** Pulls a batch's loss back to the weights. The batch's rows are independent samples. */
  interface Objective {
    <T> void pullBack(Algebra<T> algebra, T batch, int width);
  }

  /** Returns the factor on the rate of a step, counted from 1, for moments that start at zero. */
  static double biasCorrection(int step) {
    return Math.sqrt(1 - Math.pow(BETA2, step)) / (1 - Math.pow(BETA1, step));
  }

  double[][][] gradient(double[][] batch);

  /** Takes one step, at a rate that has its {@link #biasCorrection}. */
  void step(double[][] batch, double rate);

  /** Returns a copy of the present weights. */
  double[][][] weights();

  @Override
  void close();
}
