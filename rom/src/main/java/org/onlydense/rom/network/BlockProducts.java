package org.onlydense.rom.network;

import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat32;

/** The two large matrix products of a streaming POD, on TensorFlow's kernels. */
public final class BlockProducts implements AutoCloseable {
  private final Graph graph = TensorFlows.graph();
  private final Session session;
  private final Placeholder<TFloat32> block;
  private final Placeholder<TFloat32> factor;
  private final Operand<TFloat32> forward;
  private final Operand<TFloat32> back;

  public BlockProducts(Device device) {
    Ops tf = Ops.create(graph);
    block = TensorFlows.matrix(tf, -1);
    factor = TensorFlows.matrix(tf, -1);
    forward = TensorFlows.cross(tf, block, factor);
    back = tf.linalg.matMul(block, forward);
    session = TensorFlows.session(graph, device);
  }

  /**
   * Returns A V, row by row.
   *
   * @param a a matrix of {@code rows} rows, column by column
   * @param v a matrix of {@code width} columns, row by row
   */
  public float[] forward(float[] a, int rows, float[] v, int width) {
    return run(forward, a, rows, v, width);
  }

  /** Returns Aᵀ A V, with the arguments of {@link #forward}. */
  public float[] normal(float[] a, int rows, float[] v, int width) {
    return run(back, a, rows, v, width);
  }

  private float[] run(Operand<TFloat32> product, float[] a, int rows, float[] v, int width) {
    int columns = v.length / width;
    try (TFloat32 left = TensorFlows.tensor(a, columns, rows);
        TFloat32 right = TensorFlows.tensor(v, columns, width);
        var result = session.runner().feed(block, left).feed(factor, right).fetch(product).run()) {
      return TensorFlows.floats(result.get(0));
    }
  }

  @Override
  public void close() {
    session.close();
    graph.close();
  }
}
