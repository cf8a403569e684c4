package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.onlydense.rom.data.Body;
import org.tensorflow.Operand;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;

/** Fully connected layers. Weights come in pairs: a matrix, then a row of biases. */
final class Layers {
  private Layers() {}

  /**
   * Returns the width of a network that has no grid. At 128, it learns less in a minute of a CPU.
   */
  static int widthFor(Body body, int modes) {
    // More outputs than units would depend on each other.
    return body.size() < 1000 && modes <= 48 ? 64 : Math.max(192, 3 * modes / 2);
  }

  /** Returns the weights of layers of these sizes, with the bounds of He et al. (2015). */
  static List<Architecture.Weight> of(int... sizes) {
    List<Architecture.Weight> weights = new ArrayList<>();
    for (int i = 1; i < sizes.length; i++) {
      weights.add(
          new Architecture.Weight(
              Architecture.Role.MATRIX, sizes[i - 1], sizes[i], Math.sqrt(6.0 / sizes[i - 1])));
      weights.add(
          new Architecture.Weight(
              Architecture.Role.BIAS, 1, sizes[i], 1 / Math.sqrt(sizes[i - 1])));
    }
    return weights;
  }

  /** Applies the layers, with the activation after each but the last. */
  static Operand<TFloat32> apply(
      Ops tf,
      Operand<TFloat32> input,
      List<Operand<TFloat32>> weights,
      UnaryOperator<Operand<TFloat32>> activation) {
    Operand<TFloat32> x = input;
    for (int i = 0; i < weights.size(); i += 2) {
      Operand<TFloat32> bias = tf.reshape(weights.get(i + 1), tf.array(-1));
      x = tf.nn.biasAdd(tf.linalg.matMul(i == 0 ? x : activation.apply(x), weights.get(i)), bias);
    }
    return x;
  }

  /** Applies the layers with the smooth activation x σ(x). */
  static Operand<TFloat32> apply(Ops tf, Operand<TFloat32> input, List<Operand<TFloat32>> weights) {
    return apply(tf, input, weights, x -> tf.math.mul(x, tf.math.sigmoid(x)));
  }
}
