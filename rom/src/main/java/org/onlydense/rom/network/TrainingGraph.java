package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Descent;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.op.core.Variable;
import org.tensorflow.types.TFloat32;

/** A network, its loss and the optimizer's updates as one TensorFlow graph. */
final class TrainingGraph implements AutoCloseable {
  private final Graph graph = TensorFlows.graph();
  private final Session session;
  private final int inputs;
  private final Placeholder<TFloat32> input;
  private final Placeholder<TFloat32> rowWeights;
  private final Placeholder<TFloat32> targets;
  private final Placeholder<TFloat32> rate;
  private final Operand<TFloat32> loss;
  private final Op update;
  private final Op refresh;

  /** The weights, then the optimizer's variables. */
  private final List<Variable<TFloat32>> state = new ArrayList<>();

  TrainingGraph(Network start, Loss objective, Device device) {
    Ops tf = Ops.create(graph);
    inputs = start.architecture().inputs();
    input = TensorFlows.matrix(tf, inputs);
    rowWeights = TensorFlows.matrix(tf, 1);
    targets = TensorFlows.matrix(tf, -1);
    rate = tf.placeholder(TFloat32.class, Placeholder.shape(Shape.scalar()));
    List<Architecture.Weight> shapes = start.shapes();
    shapes.forEach(
        shape -> state.add(tf.variable(Shape.of(shape.rows(), shape.columns()), TFloat32.class)));
    List<Operand<TFloat32>> weights = List.copyOf(state);
    loss = objective.apply(tf, start.apply(tf, input, weights), rowWeights, targets, start.modes());
    var gradients = tf.gradients(loss, weights);
    var optimizer = new WeightUpdates(tf, List.copyOf(gradients.dy()), rate);
    for (int i = 0; i < shapes.size(); i++) {
      optimizer.add(shapes.get(i), weights.get(i), gradients.dy(i));
    }
    state.addAll(optimizer.state());
    update = tf.withControlDependencies(optimizer.updates()).noOp();
    refresh = tf.withControlDependencies(optimizer.refreshes()).noOp();
    session = TensorFlows.session(graph, device);
  }

  /** Sets the leading variables to these values and the others to zero. */
  void restore(List<float[]> values) {
    Ops tf = Ops.create(graph);
    Session.Runner runner = session.runner();
    for (int i = 0; i < state.size(); i++) {
      Shape shape = state.get(i).shape();
      if (i >= values.size()) {
        runner.addTarget(tf.assign(state.get(i), tf.zeros(tf.constant(shape), TFloat32.class)));
        continue;
      }
      try (TFloat32 tensor = TensorFlows.tensor(values.get(i), shape.asArray())) {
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
    double correction = Descent.biasCorrection(number);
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
      float before = TensorFlows.floats(result.get(0))[0];
      if (Float.isFinite(before) && WeightUpdates.isRefreshDue(number)) {
        session.runner().addTarget(refresh).run().close();
      }
      return before;
    }
  }

  @Override
  public void close() {
    session.close();
    graph.close();
  }
}
