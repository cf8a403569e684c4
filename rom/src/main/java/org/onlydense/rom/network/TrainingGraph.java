package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Descent;
import org.onlydense.rom.math.Vectors;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Output;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.StdArrays;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TFloat64;
import org.tensorflow.types.TInt32;

/**
 * A network, its sample, its loss and the optimizer as one TensorFlow graph, whose loop takes many
 * steps for each call. Only a few numbers a step come from the host. The result does not depend on
 * how the steps are divided among calls.
 */
final class TrainingGraph implements AutoCloseable {
  /** The places of the loop's variables. */
  private static final int TAKEN = 0;

  private static final int LOSS = 1;
  private static final int KEYS = 2;
  private static final int PLAN = 3;

  private final Graph graph = TensorFlows.graph();
  private final Session session;
  private final Network start;
  private final Batches batches;
  private final Loss objective;
  private final long seed;
  private final DeviceSample sample;

  /** For each step of a call, the key of its random numbers; and its rate and window. */
  private final Operand<TInt32> keys;

  private final Operand<TFloat64> plan;
  private final Operand<?> losses;
  private final Op refresh;

  /** The weights, then the optimizer's variables. */
  private final List<Stored<TFloat32>> state = new ArrayList<>();

  private final List<Operand<TFloat32>> fed = new ArrayList<>();
  private final List<Op> stores = new ArrayList<>();
  private final List<Operand<TFloat32>> reads = new ArrayList<>();
  private int page = -1;

  TrainingGraph(Network start, Batches batches, Loss objective, long seed, Device device) {
    this.start = start;
    this.batches = batches;
    this.objective = objective;
    this.seed = seed;
    Ops tf = Ops.create(graph);
    sample = new DeviceSample(tf, start, batches);
    keys = tf.placeholder(TInt32.class);
    plan = tf.placeholder(TFloat64.class);
    for (Shape shape : WeightUpdates.shapes(start.shapes())) {
      var variable = new Stored<>("state" + state.size(), TFloat32.class, shape);
      Operand<TFloat32> value = tf.placeholder(TFloat32.class);
      state.add(variable);
      fed.add(value);
      stores.add(variable.write(tf, value));
      reads.add(variable.read(tf));
    }
    List<Operand<?>> variables = List.of(tf.constant(0), tf.constant(0f), keys, plan);
    losses = GraphLoop.of(tf, variables, TrainingGraph::goesOn, this::step).output(LOSS);
    refresh = new WeightUpdates(tf, start.shapes(), state).refresh();
    session = TensorFlows.session(graph, device);
  }

  private static List<Operand<?>> goesOn(Ops tf, List<Output<?>> now) {
    Operand<TInt32> twice = tf.math.mul(now.get(TAKEN).expect(TInt32.class), tf.constant(2));
    return List.of(tf.math.less(twice, tf.size(now.get(KEYS))));
  }

  private List<Operand<?>> step(Ops tf, List<Output<?>> now) {
    List<Operand<?>> next = new ArrayList<>(now);
    Operand<TInt32> taken = now.get(TAKEN).expect(TInt32.class);
    Operand<TFloat64> numbers = TensorFlows.row(tf, now.get(PLAN).expect(TFloat64.class), taken);
    DeviceSample.Batch batch =
        sample.draw(
            tf,
            tf.slice(numbers, tf.array(1), tf.array(-1)),
            TensorFlows.row(tf, now.get(KEYS).expect(TInt32.class), taken));
    List<Operand<TFloat32>> weights =
        state.stream().limit(start.weights().size()).map(weight -> weight.read(tf)).toList();
    Operand<TFloat32> phi = start.apply(tf, batch.input(), weights);
    Operand<TFloat32> loss =
        objective.apply(tf, phi, batch.weights(), batch.targets(), start.modes());
    Operand<TFloat32> rate =
        tf.dtypes.cast(
            tf.reshape(tf.slice(numbers, tf.array(0), tf.array(1)), tf.constant(new int[0])),
            TFloat32.class);
    var gradients = tf.gradients(loss, weights);
    List<Op> updates = new WeightUpdates(tf, start.shapes(), state).step(gradients, rate);
    // The next step starts with its number, so that waits for every update of this one.
    next.set(TAKEN, tf.withControlDependencies(updates).math.add(taken, tf.constant(1)));
    next.set(LOSS, tf.math.add(now.get(LOSS).expect(TFloat32.class), loss));
    return next;
  }

  /** Sets the leading variables to these values and the others to zero. */
  void restore(List<float[]> values) {
    Session.Runner runner = session.runner();
    List<TFloat32> tensors = new ArrayList<>();
    try {
      for (int i = 0; i < state.size(); i++) {
        Shape shape = state.get(i).shape();
        float[] given = i < values.size() ? values.get(i) : new float[(int) shape.size()];
        tensors.add(TensorFlows.tensor(given, shape.asArray()));
        runner.feed(fed.get(i), tensors.get(i)).addTarget(stores.get(i));
      }
      runner.run().close();
    } finally {
      tensors.forEach(TFloat32::close);
    }
  }

  List<float[]> save() {
    Session.Runner runner = session.runner();
    reads.forEach(runner::fetch);
    try (var result = runner.run()) {
      return IntStream.range(0, state.size())
          .mapToObj(i -> TensorFlows.floats(result.get(i)))
          .toList();
    }
  }

  /** Returns the most steps that one call can take after so many: until a refresh or a new page. */
  int reach(int taken) {
    int left = batches.stepsPerPage() - taken % batches.stepsPerPage();
    return Math.min(left, WeightUpdates.nextRefresh(taken) - taken);
  }

  /**
   * Takes a step at each of these learning rates, which are at most {@link #reach} many.
   *
   * @param taken the steps before them
   * @return the sum of the losses before each step
   */
  double steps(int taken, double... rates) {
    if (page != taken / batches.stepsPerPage()) {
      page = taken / batches.stepsPerPage();
      sample.load(session, batches.page(page));
    }
    int[][] keyed = new int[rates.length][];
    double[][] planned = new double[rates.length][];
    for (int j = 0; j < rates.length; j++) {
      // A generator for each step lets a resumed fit draw the same batches.
      SplittableRandom random = new SplittableRandom(seed * 1_000_003 + taken + j).split();
      double[] rate = {rates[j] * Descent.biasCorrection(taken + j + 1)};
      keyed[j] = random.ints(2).toArray();
      planned[j] = Vectors.join(new double[][] {rate, sample.window(random)});
    }
    try (TInt32 k = TInt32.tensorOf(StdArrays.ndCopyOf(keyed));
        TFloat64 p = TFloat64.tensorOf(StdArrays.ndCopyOf(planned));
        var result = session.runner().feed(keys, k).feed(plan, p).fetch(losses).run()) {
      float sum = TensorFlows.floats(result.get(0))[0];
      if (Float.isFinite(sum) && taken + rates.length == WeightUpdates.nextRefresh(taken)) {
        session.run(refresh);
      }
      return sum;
    }
  }

  @Override
  public void close() {
    session.close();
    graph.close();
  }
}
