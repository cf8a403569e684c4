package org.onlydense.rom.network;

import java.util.List;
import org.onlydense.rom.math.Matrices;
import org.tensorflow.Operand;
import org.tensorflow.Output;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TFloat64;

/** The loss of a Function Encoder: the error left after projecting targets onto the basis. */
final class EncoderLoss {
  private static final double RIDGE = 1e-6;

  private EncoderLoss() {}

  /**
   * Returns the loss with coefficients fitted on the same rows. At the least-squares optimum the
   * loss is stationary in the coefficients, so stopping their gradient is exact.
   */
  static Operand<TFloat32> joint(
      Ops tf, Operand<TFloat32> phi, Operand<TFloat32> targets, int modes) {
    Operand<TFloat32> gram = gram(tf, phi, modes);
    Operand<TFloat32> coefficients = solve(tf, gram, TensorFlows.cross(tf, phi, targets));
    return error(tf, phi, coefficients, targets);
  }

  /**
   * Returns the loss on the second half of the rows with coefficients from the first. TensorFlow
   * Java has no gradient for a solve. With c and G⁻¹ held constant, c + G⁻¹(b − G c) has both the
   * value and the derivative of the solution of G c = b.
   */
  static Operand<TFloat32> split(
      Ops tf, Operand<TFloat32> phi, Operand<TFloat32> targets, int modes) {
    List<Output<TFloat32>> phis = tf.split(tf.constant(0), phi, 2L).output();
    List<Output<TFloat32>> values = tf.split(tf.constant(0), targets, 2L).output();
    Operand<TFloat32> gram = gram(tf, phis.get(0), modes);
    Operand<TFloat32> right = TensorFlows.cross(tf, phis.get(0), values.get(0));
    Operand<TFloat32> fixed = solve(tf, gram, right);
    Operand<TFloat32> defect = tf.math.sub(right, tf.linalg.matMul(gram, fixed));
    Operand<TFloat32> coefficients =
        tf.math.add(fixed, tf.linalg.matMul(solve(tf, gram, eye(tf, modes)), defect));
    return error(tf, phis.get(1), coefficients, values.get(1));
  }

  private static Operand<TFloat32> eye(Ops tf, int size) {
    return tf.dtypes.cast(tf.constant(Matrices.identity(size)), TFloat32.class);
  }

  private static Operand<TFloat32> gram(Ops tf, Operand<TFloat32> phi, int modes) {
    Operand<TFloat32> gram = TensorFlows.cross(tf, phi, phi);
    Operand<TFloat32> trace = tf.sum(tf.math.mul(gram, eye(tf, modes)), tf.array(0, 1));
    Operand<TFloat32> ridge = tf.math.mul(trace, tf.constant((float) (RIDGE / modes)));
    return tf.math.add(gram, tf.math.mul(eye(tf, modes), ridge));
  }

  /** Solves in double precision and lets no gradient through. */
  private static Operand<TFloat32> solve(Ops tf, Operand<TFloat32> gram, Operand<TFloat32> right) {
    Operand<TFloat64> solution =
        tf.linalg.solve(
            tf.dtypes.cast(tf.stopGradient(gram), TFloat64.class),
            tf.dtypes.cast(tf.stopGradient(right), TFloat64.class));
    return tf.stopGradient(tf.dtypes.cast(solution, TFloat32.class));
  }

  private static Operand<TFloat32> error(
      Ops tf, Operand<TFloat32> phi, Operand<TFloat32> coefficients, Operand<TFloat32> targets) {
    return tf.nn.l2Loss(tf.math.sub(tf.linalg.matMul(phi, coefficients), targets));
  }
}
