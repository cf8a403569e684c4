package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.rom.math.Algebra;
import org.onlydense.rom.math.Vectors;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Gradients;
import org.tensorflow.op.linalg.MatMul;
import org.tensorflow.types.TFloat64;

/** An {@link Algebra} that adds its operations to a TensorFlow graph. */
final class GraphAlgebra implements Algebra<Operand<TFloat64>> {
  private final Ops tf;
  private final List<Operand<TFloat64>> weights;
  private final Operand<TFloat64> ones;
  private final List<List<Operand<TFloat64>>> gradients;

  GraphAlgebra(Ops tf, List<Operand<TFloat64>> weights, int samples) {
    this.tf = tf;
    this.weights = weights;
    ones = tf.reshape(tf.constant(Vectors.filled(samples, 1)), tf.array(samples, 1));
    gradients =
        Stream.<List<Operand<TFloat64>>>generate(ArrayList::new).limit(weights.size()).toList();
  }

  /** Returns what {@link #pullBack} has added up for the weights. */
  List<Operand<TFloat64>> gradient() {
    return gradients.stream().<Operand<TFloat64>>map(tf.math::addN).toList();
  }

  @Override
  public Operand<TFloat64> weights(int layer) {
    return weights.get(layer);
  }

  @Override
  public Operand<TFloat64> row(double[] values) {
    return tf.constant(new double[][] {values});
  }

  @Override
  public Operand<TFloat64> ones() {
    return ones;
  }

  @Override
  public Operand<TFloat64> plus(Operand<TFloat64> a, Operand<TFloat64> b) {
    return tf.math.add(a, b);
  }

  @Override
  public Operand<TFloat64> times(Operand<TFloat64> a, Operand<TFloat64> b) {
    return tf.math.mul(a, b);
  }

  @Override
  public Operand<TFloat64> scaled(double factor, Operand<TFloat64> a) {
    return times(a, tf.constant(factor));
  }

  @Override
  public Operand<TFloat64> product(Operand<TFloat64> a, Operand<TFloat64> b, boolean flipB) {
    return tf.linalg.matMul(a, b, MatMul.transposeB(flipB));
  }

  @Override
  public Operand<TFloat64> squash(Operand<TFloat64> a) {
    return times(a, tf.math.rsqrt(plus(tf.math.square(a), tf.constant(1.0))));
  }

  @Override
  public Operand<TFloat64> columns(Operand<TFloat64> a, int from, int to) {
    return tf.slice(a, tf.array(0, from), tf.array(-1, to - from));
  }

  @Override
  public Operand<TFloat64> join(Operand<TFloat64> a, Operand<TFloat64> b) {
    return tf.concat(List.of(a, b), tf.constant(1));
  }

  @Override
  public Operand<TFloat64> leaf(Operand<TFloat64> a) {
    return tf.stopGradient(a);
  }

  @Override
  public Operand<TFloat64> pullBack(
      Operand<TFloat64> output, Operand<TFloat64> adjoint, Operand<TFloat64> leaf) {
    List<Operand<TFloat64>> variables = new ArrayList<>(weights);
    variables.add(leaf);
    Gradients found = tf.gradients(output, variables, Gradients.dx(List.of(adjoint)));
    for (int layer = 0; layer < weights.size(); layer++) {
      gradients.get(layer).add(found.dy(layer));
    }
    return found.dy(weights.size());
  }
}
