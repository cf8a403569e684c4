package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Descent;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.StdArrays;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.types.TFloat64;

/**
 * A {@link Descent} in TensorFlow, whose weights stay on the device. Each new shape of batch adds
 * to the graph, which takes up to seconds. Small networks wait on latency, so double precision is
 * free.
 */
public final class GraphDescent implements Descent {
  private final Graph graph = TensorFlows.graph();
  private final Ops tf = Ops.create(graph);
  private final Session session;
  private final Objective objective;
  private final Placeholder<TFloat64> rate =
      tf.placeholder(TFloat64.class, Placeholder.shape(Shape.scalar()));
  private final List<Operand<TFloat64>> weights;
  private final List<Operand<TFloat64>> means;
  private final List<Operand<TFloat64>> squares;
  private final Map<Shape, Step> steps = new HashMap<>();

  private record Step(Placeholder<TFloat64> batch, List<Operand<TFloat64>> gradient, Op update) {}

  public GraphDescent(double[][][] start, Objective objective, Device device) {
    this.objective = objective;
    session = TensorFlows.session(graph, device);
    weights = variables(start, 1);
    means = variables(start, 0);
    squares = variables(start, 0);
  }

  private List<Operand<TFloat64>> variables(double[][][] layers, double factor) {
    Session.Runner runner = session.runner();
    List<Operand<TFloat64>> variables = new ArrayList<>();
    for (double[][] layer : layers) {
      var variable = tf.variable(Shape.of(layer.length, layer[0].length), TFloat64.class);
      runner.addTarget(tf.assign(variable, tf.math.mul(tf.constant(layer), tf.constant(factor))));
      variables.add(variable);
    }
    runner.run().close();
    return variables;
  }

  private Step build(Shape shape) {
    Placeholder<TFloat64> batch = tf.placeholder(TFloat64.class, Placeholder.shape(shape));
    var algebra = new GraphAlgebra(tf, weights, (int) shape.get(0));
    objective.pullBack(algebra, batch, (int) shape.get(1));
    List<Operand<TFloat64>> gradient = algebra.gradient();
    // Weights change in place, so every gradient must be ready before the first update.
    Ops later = tf.withControlDependencies(List.<Op>copyOf(gradient));
    // Zero powers switch off the operation's own bias correction.
    Operand<TFloat64> zero = tf.constant(0.0);
    List<Op> updates = new ArrayList<>();
    for (int l = 0; l < weights.size(); l++) {
      Operand<TFloat64> decay = later.math.mul(weights.get(l), algebra.scaled(DECAY, rate));
      updates.add(
          later.train.applyAdam(
              later.assignSub(weights.get(l), decay),
              means.get(l),
              squares.get(l),
              zero,
              zero,
              rate,
              tf.constant(BETA1),
              tf.constant(BETA2),
              tf.constant(EPSILON),
              gradient.get(l)));
    }
    return new Step(batch, gradient, tf.withControlDependencies(updates).noOp());
  }

  private static TFloat64 tensor(double[][] batch) {
    return TFloat64.tensorOf(StdArrays.shapeOf(batch), data -> StdArrays.copyTo(batch, data));
  }

  private static double[][][] fetch(Session.Runner runner, List<Operand<TFloat64>> matrices) {
    matrices.forEach(runner::fetch);
    try (var result = runner.run()) {
      return IntStream.range(0, matrices.size())
          .mapToObj(l -> StdArrays.array2dCopyOf((TFloat64) result.get(l)))
          .toArray(double[][][]::new);
    }
  }

  @Override
  public double[][][] gradient(double[][] batch) {
    try (TFloat64 fed = tensor(batch)) {
      Step step = steps.computeIfAbsent(fed.shape(), this::build);
      return fetch(session.runner().feed(step.batch, fed), step.gradient);
    }
  }

  @Override
  public void step(double[][] batch, double learningRate) {
    try (TFloat64 fed = tensor(batch);
        TFloat64 fedRate = TFloat64.scalarOf(learningRate)) {
      Step step = steps.computeIfAbsent(fed.shape(), this::build);
      session
          .runner()
          .feed(step.batch, fed)
          .feed(rate, fedRate)
          .addTarget(step.update)
          .run()
          .close();
    }
  }

  @Override
  public double[][][] weights() {
    return fetch(session.runner(), weights);
  }

  @Override
  public void close() {
    session.close();
    graph.close();
  }
}
