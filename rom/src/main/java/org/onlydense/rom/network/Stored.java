package org.onlydense.rom.network;

import org.tensorflow.Operand;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.VarHandleOp;
import org.tensorflow.types.family.TType;

/**
 * A matrix that stays on the device between calls. A session knows it by its name, since TensorFlow
 * Java cannot pass a handle through a loop.
 */
record Stored<T extends TType>(String name, Class<T> type, Shape shape) {
  Operand<?> handle(Ops tf) {
    return tf.varHandleOp(type, shape, VarHandleOp.sharedName(name));
  }

  Operand<T> read(Ops tf) {
    return tf.readVariableOp(handle(tf), type);
  }

  Op write(Ops tf, Operand<T> value) {
    return tf.assignVariableOp(handle(tf), value);
  }
}
