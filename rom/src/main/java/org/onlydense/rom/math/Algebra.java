package org.onlydense.rom.math;

/**
 * The operations in which a small network is written once, to run in Java or in a TensorFlow graph.
 * A value is a matrix with a row for each sample of a batch.
 */
public interface Algebra<T> {
  /** Returns a trainable matrix. */
  T weights(int layer);

  /** Returns a constant of one row. */
  T row(double[] values);

  /** Returns a column of ones. */
  T ones();

  /** Adds a matrix of the same shape, or one row to each. */
  T plus(T a, T b);

  /** Multiplies entry by entry; b may be one row or one column. */
  T times(T a, T b);

  T scaled(double factor, T a);

  /** Returns the matrix product, with b transposed if asked. */
  T product(T a, T b, boolean flipB);

  /** Returns x / √(1 + x²) of each entry. */
  T squash(T a);

  T columns(T a, int from, int to);

  /** Returns the columns of a and then those of b. */
  T join(T a, T b);

  /** Returns the same values as a variable at which {@link #pullBack} stops. */
  T leaf(T a);

  /**
   * Returns the gradient of adjoint·output for the leaf that the output was made from, and adds
   * that for the weights to their sum.
   */
  T pullBack(T output, T adjoint, T leaf);

  /** Returns a + factor b. */
  default T plus(T a, double factor, T b) {
    return plus(a, scaled(factor, b));
  }
}
