package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.onlydense.rom.math.Descent;
import org.tensorflow.Operand;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Gradients;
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
  private final List<Architecture.Weight> weights;
  private final List<Stored<TFloat32>> state;

  /** Takes variables of the {@link #shapes} of these weights. */
  WeightUpdates(Ops tf, List<Architecture.Weight> weights, List<Stored<TFloat32>> state) {
    this.tf = tf;
    this.weights = weights;
    this.state = state;
  }

  /** Returns the shapes of the weights, and then of the optimizer's variables, which start at 0. */
  static List<Shape> shapes(List<Architecture.Weight> weights) {
    List<Shape> shapes = new ArrayList<>();
    weights.forEach(weight -> shapes.add(Shape.of(weight.rows(), weight.columns())));
    weights.forEach(weight -> shapes.addAll(own(weight)));
    return shapes;
  }

  /** Two moments, and for SOAP the covariance and eigenvectors of the rows and of the columns. */
  private static List<Shape> own(Architecture.Weight weight) {
    Shape moment = Shape.of(weight.rows(), weight.columns());
    Shape left = Shape.of(weight.rows(), weight.rows());
    Shape right = Shape.of(weight.columns(), weight.columns());
    return weight.role() != Architecture.Role.MATRIX
            || Math.max(weight.rows(), weight.columns()) > WIDEST
        ? List.of(moment, moment)
        : List.of(moment, moment, left, left, right, right);
  }

  private List<Stored<TFloat32>> own(int weight) {
    int first = shapes(weights.subList(0, weight)).size() + weights.size() - weight;
    return state.subList(first, first + own(weights.get(weight)).size());
  }

  /** Returns the first step past this one after which {@link #refresh} must run. */
  static int nextRefresh(int step) {
    int regular = (step / REFRESH_STEPS + 1) * REFRESH_STEPS;
    int doubled = Math.max(1, 2 * Integer.highestOneBit(step));
    return step < REFRESH_STEPS ? Math.min(regular, doubled) : regular;
  }

  /** Finds the eigenvectors anew. Until this has run, layers stand still. */
  Op refresh() {
    List<Op> refreshes = new ArrayList<>();
    for (int i = 0; i < weights.size(); i++) {
      List<Stored<TFloat32>> own = own(i);
      for (int side = 2; side < own.size(); side += 2) {
        Operand<TFloat64> mean = tf.dtypes.cast(own.get(side).read(tf), TFloat64.class);
        Operand<TFloat32> found =
            tf.dtypes.cast(tf.linalg.selfAdjointEig(mean).v(), TFloat32.class);
        refreshes.add(own.get(side + 1).write(tf, found));
      }
    }
    return tf.withControlDependencies(refreshes).noOp();
  }

  /** Returns the updates of one step. */
  List<Op> step(Gradients gradients, Operand<TFloat32> rate) {
    // A weight that a gradient still needs would be copied before it changes.
    Ops later = tf.withControlDependencies(List.<Op>copyOf(gradients.dy()));
    List<Op> updates = new ArrayList<>();
    for (int i = 0; i < weights.size(); i++) {
      Operand<?> weight = state.get(i).handle(tf);
      Operand<TFloat32> gradient = gradients.dy(i);
      List<Stored<TFloat32>> own = own(i);
      if (own.size() > 2) {
        Operand<TFloat32> direction = soap(own, gradient, updates);
        updates.add(later.assignSubVariableOp(weight, tf.math.mul(direction, rate)));
        continue;
      }
      // Zero powers switch off the operation's own bias correction.
      Operand<TFloat32> zero = tf.constant(0f);
      updates.add(
          later.train.resourceApplyAdam(
              weight,
              own.get(0).handle(tf),
              own.get(1).handle(tf),
              zero,
              zero,
              rate,
              tf.constant(BETA1),
              tf.constant(BETA2),
              tf.constant(EPSILON),
              gradient));
    }
    return updates;
  }

  /** Returns the direction of a matrix's step, and adds the updates of its running means. */
  private Operand<TFloat32> soap(
      List<Stored<TFloat32>> own, Operand<TFloat32> gradient, List<Op> updates) {
    average(own.get(2), timesTranspose(gradient, gradient), BETA2, updates);
    average(own.get(4), TensorFlows.cross(tf, gradient, gradient), BETA2, updates);
    Operand<TFloat32> left = own.get(3).read(tf);
    Operand<TFloat32> right = own.get(5).read(tf);
    UnaryOperator<Operand<TFloat32>> rotate =
        x -> tf.linalg.matMul(TensorFlows.cross(tf, left, x), right);
    Operand<TFloat32> variance =
        average(own.get(1), tf.math.square(rotate.apply(gradient)), BETA2, updates);
    Operand<TFloat32> direction =
        tf.math.mul(
            rotate.apply(average(own.get(0), gradient, BETA1, updates)),
            tf.math.rsqrt(tf.math.add(variance, tf.constant(EPSILON * EPSILON))));
    // Just after a refresh the variances belong to the old eigenvectors, and may be far too small.
    Operand<TFloat32> clipped =
        tf.math.maximum(tf.math.minimum(direction, tf.constant(1f)), tf.constant(-1f));
    return timesTranspose(tf.linalg.matMul(left, clipped), right);
  }

  private Operand<TFloat32> average(
      Stored<TFloat32> mean, Operand<TFloat32> value, float memory, List<Op> updates) {
    Operand<TFloat32> old = mean.read(tf);
    Operand<TFloat32> now =
        tf.math.add(tf.math.mul(tf.math.sub(value, old), tf.constant(1 - memory)), old);
    updates.add(mean.write(tf, now));
    return now;
  }

  private Operand<TFloat32> timesTranspose(Operand<TFloat32> a, Operand<TFloat32> b) {
    return tf.linalg.matMul(a, b, MatMul.transposeB(true));
  }
}
