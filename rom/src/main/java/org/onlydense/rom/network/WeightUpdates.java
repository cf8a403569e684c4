package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.onlydense.rom.math.Descent;
import org.tensorflow.Operand;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Variable;
import org.tensorflow.op.linalg.MatMul;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TFloat64;

/**
 * Adds the updates of a network's weights to a graph. Biases and tables follow Adam (Kingma and Ba,
 * 2015). The matrices of layers follow SOAP (Vyas et al., 2024), which is Adam in the eigenvectors
 * of the gradient's row and column covariances.
 */
final class WeightUpdates {
  private static final float BETA1 = (float) Descent.BETA1;
  private static final float BETA2 = (float) Descent.BETA2;
  private static final float EPSILON = 1e-12f;

  /** Eigenvectors cost about as much as five steps, and change slowly after the first few. */
  private static final int REFRESH_STEPS = 40;

  /** A layer with more rows or columns is left to Adam: its eigenvectors would cost too much. */
  private static final int WIDEST = 300;

  private final Ops tf;
  private final Ops afterGradients;
  private final Operand<TFloat32> rate;
  private final List<Variable<TFloat32>> state = new ArrayList<>();
  private final List<Op> updates = new ArrayList<>();
  private final List<Op> refreshes = new ArrayList<>();

  WeightUpdates(Ops tf, List<Op> gradients, Operand<TFloat32> rate) {
    this.tf = tf;
    // Weights change in place, so every gradient must be ready before the first update.
    this.afterGradients = tf.withControlDependencies(gradients);
    this.rate = rate;
  }

  /**
   * Tells whether {@link #refreshes} must run after a step. Until they have, layers stand still.
   */
  static boolean isRefreshDue(int step) {
    return step < REFRESH_STEPS ? Integer.bitCount(step) == 1 : step % REFRESH_STEPS == 0;
  }

  /** Returns the variables that this has added, all of which start at zero. */
  List<Variable<TFloat32>> state() {
    return state;
  }

  List<Op> updates() {
    return updates;
  }

  List<Op> refreshes() {
    return refreshes;
  }

  void add(Architecture.Weight shape, Operand<TFloat32> weight, Operand<TFloat32> gradient) {

    Variable<TFloat32> first = variable(shape.rows(), shape.columns());
    Variable<TFloat32> second = variable(shape.rows(), shape.columns());
    if (shape.role() != Architecture.Role.MATRIX
        || Math.max(shape.rows(), shape.columns()) > WIDEST) {
      // Zero powers switch off the operation's own bias correction.
      Operand<TFloat32> zero = tf.constant(0f);
      updates.add(
          afterGradients.train.applyAdam(
              weight,
              first,
              second,
              zero,
              zero,
              rate,
              tf.constant(BETA1),
              tf.constant(BETA2),
              tf.constant(EPSILON),
              gradient));
      return;
    }
    Operand<TFloat32> left = eigenvectors(shape.rows(), timesTranspose(gradient, gradient));
    Operand<TFloat32> right =
        eigenvectors(shape.columns(), TensorFlows.cross(tf, gradient, gradient));
    UnaryOperator<Operand<TFloat32>> rotate =
        x -> tf.linalg.matMul(TensorFlows.cross(tf, left, x), right);
    Operand<TFloat32> variance = average(second, tf.math.square(rotate.apply(gradient)), BETA2);
    Operand<TFloat32> direction =
        tf.math.mul(
            rotate.apply(average(first, gradient, BETA1)),
            tf.math.rsqrt(tf.math.add(variance, tf.constant(EPSILON * EPSILON))));
    // Just after a refresh the variances belong to the old eigenvectors, and may be far too small.
    Operand<TFloat32> clipped =
        tf.math.maximum(tf.math.minimum(direction, tf.constant(1f)), tf.constant(-1f));
    updates.add(
        afterGradients.assignSub(
            weight, tf.math.mul(timesTranspose(tf.linalg.matMul(left, clipped), right), rate)));
  }

  /** Returns the eigenvectors, as of the last refresh, of the running mean of a covariance. */
  private Operand<TFloat32> eigenvectors(int size, Operand<TFloat32> covariance) {
    Variable<TFloat32> mean = variable(size, size);
    Variable<TFloat32> vectors = variable(size, size);
    updates.add(average(mean, covariance, BETA2));
    Operand<TFloat64> found = tf.linalg.selfAdjointEig(tf.dtypes.cast(mean, TFloat64.class)).v();
    refreshes.add(tf.assign(vectors, tf.dtypes.cast(found, TFloat32.class)));
    return vectors;
  }

  private Operand<TFloat32> average(
      Variable<TFloat32> mean, Operand<TFloat32> value, float memory) {
    return tf.assignAdd(mean, tf.math.mul(tf.math.sub(value, mean), tf.constant(1 - memory)));
  }

  private Operand<TFloat32> timesTranspose(Operand<TFloat32> a, Operand<TFloat32> b) {
    return tf.linalg.matMul(a, b, MatMul.transposeB(true));
  }

  private Variable<TFloat32> variable(int rows, int columns) {
    Variable<TFloat32> variable = tf.variable(Shape.of(rows, columns), TFloat32.class);
    state.add(variable);
    return variable;
  }
}
