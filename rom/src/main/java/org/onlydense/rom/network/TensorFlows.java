package org.onlydense.rom.network;

import java.util.List;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.buffer.DataBuffers;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.op.linalg.MatMul;
import org.tensorflow.proto.ConfigProto;
import org.tensorflow.proto.GPUOptions;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TInt32;
import org.tensorflow.types.family.TType;

/** Sessions and tensors, set up the same way for every graph. */
final class TensorFlows {
  private TensorFlows() {}

  static Graph graph() {
    NativeRuntime.load();
    return new Graph();
  }

  static ConfigProto config(Device device) {
    ConfigProto.Builder config =
        ConfigProto.newBuilder()
            .setAllowSoftPlacement(true)
            .setGpuOptions(GPUOptions.newBuilder().setAllowGrowth(true))
            // The JVM knows the limits of a container or a batch job; TensorFlow does not.
            .setIntraOpParallelismThreads(Runtime.getRuntime().availableProcessors())
            .setInterOpParallelismThreads(-1);
    if (device == Device.CPU) {
      config.putDeviceCount("GPU", 0);
    }
    return config.build();
  }

  static Session session(Graph graph, Device device) {
    return new Session(graph, config(device));
  }

  /** Returns a tensor of the leading values, which the caller closes. */
  static TFloat32 tensor(float[] values, long... dimensions) {
    Shape shape = Shape.of(dimensions);
    return TFloat32.tensorOf(shape, DataBuffers.of(values, true, false).narrow(shape.size()));
  }

  static float[] floats(org.tensorflow.Tensor tensor) {
    float[] values = new float[Math.toIntExact(tensor.size())];
    tensor.asRawTensor().data().asFloats().read(values);
    return values;
  }

  static Placeholder<TFloat32> matrix(Ops tf, long columns) {
    return tf.placeholder(TFloat32.class, Placeholder.shape(Shape.of(-1, columns)));
  }

  /** Returns a row of a matrix. Unlike a gather, a slice takes its index from the host's memory. */
  static <T extends TType> Operand<T> row(Ops tf, Operand<T> matrix, Operand<TInt32> index) {
    Operand<TInt32> corner = tf.stack(List.of(index, tf.constant(0)));
    return tf.reshape(tf.slice(matrix, corner, tf.array(1, -1)), tf.array(-1));
  }

  /** Returns the product of the transpose of a with b. */
  static Operand<TFloat32> cross(Ops tf, Operand<TFloat32> a, Operand<TFloat32> b) {
    return tf.linalg.matMul(a, b, MatMul.transposeA(true));
  }
}
