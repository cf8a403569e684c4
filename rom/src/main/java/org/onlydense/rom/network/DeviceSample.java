package org.onlydense.rom.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.ndarray.Shape;
import org.tensorflow.ndarray.buffer.DataBuffers;
import org.tensorflow.ndarray.buffer.FloatDataBuffer;
import org.tensorflow.op.Op;
import org.tensorflow.op.Ops;
import org.tensorflow.types.TFloat32;
import org.tensorflow.types.TFloat64;
import org.tensorflow.types.TInt32;
import org.tensorflow.types.TInt64;
import org.tensorflow.types.family.TType;

/**
 * Keeps a page of {@link Batches} on the device, and draws batches from it in the graph. Indices
 * have 64 bits, because TensorFlow's GPU kernels keep 32-bit integers in the host's memory.
 */
final class DeviceSample {
  /** Points that are described at a time. */
  private static final int BLOCK = 4096;

  /** A row for each point; and a row for each component of each point. */
  record Batch(Operand<TFloat32> input, Operand<TFloat32> weights, Operand<TFloat32> targets) {}

  private final Architecture architecture;
  private final int components;
  private final Batches batches;
  private final Stored<TFloat64> cumulativeOdds =
      new Stored<>("odds", TFloat64.class, Shape.of(1, -1));

  /** Inputs, weights and targets. */
  private final List<Stored<TFloat32>> tables;

  private final List<Operand<?>> fed = new ArrayList<>();
  private final List<Op> stores = new ArrayList<>();

  /** The share of the page's odds that lies before each of its particles, and then 1. */
  private double[] before = {0, 1};

  private Function<SplittableRandom, Batches.Window> windows = random -> new Batches.Window(0);

  DeviceSample(Ops tf, Network network, Batches batches) {
    architecture = network.architecture();
    components = network.active().length;
    this.batches = batches;
    tables =
        Stream.of("inputs", "weights", "targets")
            .map(name -> new Stored<>(name, TFloat32.class, Shape.of(-1, -1)))
            .toList();
    addStore(tf, cumulativeOdds);
    tables.forEach(table -> addStore(tf, table));
  }

  private <T extends TType> void addStore(Ops tf, Stored<T> table) {
    Operand<T> value = tf.placeholder(table.type());
    fed.add(value);
    stores.add(table.write(tf, value));
  }

  /** Replaces the page on the device. */
  void load(Session session, Batches.Page page) {
    int[] points = page.points();
    int count = points.length;
    before = new double[count + 1];
    for (int j = 0; j < count; j++) {
      before[j + 1] = before[j] + page.odds()[j];
    }
    Arrays.setAll(before, j -> before[j] / before[count]);
    windows = page.windows();
    List<Supplier<float[]>> described =
        IntStream.iterate(0, first -> first < count, first -> first + BLOCK)
            .mapToObj(first -> Arrays.copyOfRange(points, first, Math.min(count, first + BLOCK)))
            .<Supplier<float[]>>map(block -> () -> architecture.describe(page.body(), block))
            .toList();
    // With no upper end, every search ends at a particle.
    double[] edges = Arrays.copyOfRange(before, 1, count + 1);
    edges[count - 1] = Double.POSITIVE_INFINITY;
    try (TFloat64 odds = TFloat64.tensorOf(Shape.of(1, count), DataBuffers.of(edges, true, false));
        TFloat32 inputs = joined(described, count, architecture.inputs());
        TFloat32 weights = TensorFlows.tensor(page.weights(), count, 1);
        TFloat32 targets = joined(page.targets(), page.rows(), components * batches.columns())) {
      Session.Runner runner = session.runner();
      stores.forEach(runner::addTarget);
      runner.feed(fed.get(0), odds).feed(fed.get(1), inputs);
      runner.feed(fed.get(2), weights).feed(fed.get(3), targets).run().close();
    }
  }

  private static TFloat32 joined(List<Supplier<float[]>> blocks, int rows, int columns) {
    TFloat32 tensor = TFloat32.tensorOf(Shape.of(rows, columns));
    FloatDataBuffer data = tensor.asRawTensor().data().asFloats();
    long at = 0;
    for (Supplier<float[]> block : blocks) {
      float[] values = block.get();
      data.offset(at).write(values);
      at += values.length;
    }
    return tensor;
  }

  /** Chooses a step's window: its shift, then where each range starts, then how wide each is. */
  double[] window(SplittableRandom random) {
    Batches.Window window = windows.apply(random);
    int count = before.length - 1;
    double[] cuts =
        Arrays.stream(window.cuts())
            .mapToDouble(j -> j < count ? before[j] : 1 + before[j - count])
            .toArray();
    int ranges = batches.ranges();
    double[] numbers = new double[1 + 2 * ranges];
    numbers[0] = window.shift();
    for (int r = 0; r < ranges; r++) {
      numbers[1 + r] = cuts[r];
      numbers[1 + ranges + r] = cuts[r + 1] - cuts[r];
    }
    return numbers;
  }

  /**
   * Adds the drawing of a batch to a graph. One particle from each of equal strata of the odds is a
   * less noisy sample than independent ones.
   *
   * @param window the numbers of a {@link #window}
   * @param key two integers, which decide the random numbers on any device
   */
  Batch draw(Ops tf, Operand<TFloat64> window, Operand<TInt32> key) {
    int size = batches.size();
    int ranges = batches.ranges();
    Operand<TFloat64> strata =
        tf.math.add(
            tf.random.statelessRandomUniform(tf.array(ranges, size), key, TFloat64.class),
            tf.constant(IntStream.range(0, size).asDoubleStream().toArray()));
    Operand<TFloat64> place =
        tf.math.add(
            column(tf, window, 1, ranges),
            tf.math.mul(
                tf.math.mul(strata, tf.constant(1.0 / size)),
                column(tf, window, 1 + ranges, ranges)));
    Operand<TFloat64> wrapped =
        tf.reshape(tf.math.sub(place, tf.math.floor(place)), tf.array(1, -1));
    Operand<TInt64> points =
        tf.reshape(
            tf.upperBound(cumulativeOdds.read(tf), wrapped, TInt64.class), tf.array(ranges * size));
    Operand<TInt64> shift =
        tf.dtypes.cast(tf.slice(window, tf.array(0), tf.array(1)), TInt64.class);
    Operand<TFloat32> weights = rows(tf, tables.get(1), points, ranges * size, 1);
    int rows = ranges * size * components;
    return new Batch(
        rows(tf, tables.get(0), points, ranges * size, architecture.inputs()),
        tf.reshape(tf.tile(weights, tf.array(1, components)), tf.array(rows, 1)),
        rows(tf, tables.get(2), tf.math.add(points, shift), rows, batches.columns()));
  }

  private static Operand<TFloat64> column(Ops tf, Operand<TFloat64> values, int first, int count) {
    return tf.reshape(tf.slice(values, tf.array(first), tf.array(count)), tf.array(count, 1));
  }

  private static Operand<TFloat32> rows(
      Ops tf, Stored<TFloat32> table, Operand<TInt64> which, int rows, int columns) {
    return tf.reshape(tf.gather(table.read(tf), which, tf.constant(0)), tf.array(rows, columns));
  }
}
