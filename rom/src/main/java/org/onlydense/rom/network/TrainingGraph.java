package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.op.core.Variable;
import org.tensorflow.types.TFloat32;

/** A network, its loss and Adam's update as one TensorFlow graph. */
final class TrainingGraph implements AutoCloseable {
  private static final float BETA1 = 0.9f;
  private static final float BETA2 = 0.99f;

  private final Graph graph = TensorFlows.graph();
  private final Session session;
  private final int inputs;
  private final Placeholder<TFloat32> input;
  private final Placeholder<TFloat32> rowWeights;
  private final Placeholder<TFloat32> targets;
  private final Placeholder<TFloat32> rate;
  private final Operand<TFloat32> loss;
  private final Op update;

  /** The weights, then Adam's first moments, then its second moments. */
  private final List<Variable<TFloat32>> state = new ArrayList<>();

  TrainingGraph(Network start, boolean split, Device device) {
    Ops tf = Ops.create(graph);
    inputs = start.architecture().inputs();
    input = TensorFlows.matrix(tf, inputs);
    rowWeights = TensorFlows.matrix(tf, 1);
    targets = TensorFlows.matrix(tf, -1);
    rate = tf.placeholder(TFloat32.class, Placeholder.shape(Shape.scalar()));
    List<Architecture.Weight> shapes =
        start.architecture().weights(start.active().length * start.modes());
    int count = shapes.size();
    for (int i = 0; i < 3 * count; i++) {
      Architecture.Weight shape = shapes.get(i % count);
      state.add(tf.variable(Shape.of(shape.rows(), shape.columns()), TFloat32.class));
    }
    List<Operand<TFloat32>> weights = List.copyOf(state.subList(0, count));
    Operand<TFloat32> phi = tf.math.mul(start.apply(tf, input, weights), rowWeights);
    loss =
        split
            ? EncoderLoss.split(tf, phi, targets, start.modes())
            : EncoderLoss.joint(tf, phi, targets, start.modes());
    var gradients = tf.gradients(loss, weights);
    // The variables change in place, so every gradient must be ready before the first update.
    Ops afterGradients = tf.withControlDependencies(List.<Op>copyOf(gradients.dy()));
    List<Op> updates = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      // Zero powers switch off the op's own bias correction; step() applies it to the rate.
      updates.add(
          afterGradients.train.applyAdam(
              state.get(i),
              state.get(count + i),
              state.get(2 * count + i),
              tf.constant(0f),
              tf.constant(0f),
              rate,
              tf.constant(BETA1),
              tf.constant(BETA2),
              tf.constant(1e-12f),
              gradients.dy(i)));
    }
    update = tf.withControlDependencies(updates).noOp();
    session = TensorFlows.session(graph, device);
  }

  /** Sets the leading variables to these values and the others to zero. */
  void restore(List<float[]> values) {
    Ops tf = Ops.create(graph);
    Session.Runner runner = session.runner();
    for (int i = 0; i < state.size(); i++) {
      Shape shape = state.get(i).shape();
      float[] start = i < values.size() ? values.get(i) : new float[(int) shape.size()];
      try (TFloat32 tensor = TensorFlows.tensor(start, shape.asArray())) {
        runner.addTarget(tf.assign(state.get(i), tf.constantOf(tensor)));
      }
    }
    runner.run().close();
  }

  List<float[]> save() {
    Session.Runner runner = session.runner();
    state.forEach(runner::fetch);
    try (var result = runner.run()) {
      return IntStream.range(0, state.size())
          .mapToObj(i -> TensorFlows.floats(result.get(i)))
          .toList();
    }
  }

  /** Takes step {@code number}, counted from 1, and returns the loss before it. */
  double step(float[] described, Batches.Batch batch, int number, double learningRate) {
    int rows = batch.weights().length;
    double correction = Math.sqrt(1 - Math.pow(BETA2, number)) / (1 - Math.pow(BETA1, number));
    try (TFloat32 x = TensorFlows.tensor(described, batch.points().length, inputs);
        TFloat32 w = TensorFlows.tensor(batch.weights(), rows, 1);
        TFloat32 s = TensorFlows.tensor(batch.targets(), rows, batch.targets().length / rows);
        TFloat32 r = TFloat32.scalarOf((float) (learningRate * correction));
        var result =
            session
                .runner()
                .feed(input, x)
                .feed(rowWeights, w)
                .feed(targets, s)
                .feed(rate, r)
                .addTarget(update)
                .fetch(loss)
                .run()) {
      return TensorFlows.floats(result.get(0))[0];
    }
  }

  @Override
  public void close() {
    session.close();
    graph.close();
  }
}
