package org.onlydense.rom.network;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Algebra;
import org.onlydense.rom.math.Descent;
import org.onlydense.rom.math.TapeDescent;
import org.onlydense.rom.math.Vectors;
import org.tensorflow.DeviceSpec;
import org.tensorflow.Graph;
import org.tensorflow.Operand;
import org.tensorflow.Session;
import org.tensorflow.exceptions.TensorFlowException;
import org.tensorflow.op.Ops;
import org.tensorflow.op.core.Placeholder;
import org.tensorflow.proto.ConfigProto;
import org.tensorflow.types.TFloat32;

/**
 * Tries on a device what a fit will ask of it. Every input is fed, because TensorFlow works out
 * operations on constants beforehand, on the CPU.
 */
final class DeviceProbe {
  /** Large enough for CUDA to choose the kernels that it does for real products. */
  private static final int SIZE = 256;

  /** Exact in single precision, and 1 in TensorFloat-32. */
  private static final float FINE = 1 + 0x1p-12f;

  /** Devices round differently, but by far less than this share of a loss. */
  private static final double AGREEMENT = 0.01;

  private DeviceProbe() {}

  /** Returns why the device cannot be used, or nothing if it can. */
  static Optional<String> fault(Device device) {
    try {
      if (Math.abs(product(device) / SIZE - FINE) > (FINE - 1) / 4) {
        return Optional.of("its matrix products have less than single precision");
      }
      Body body = MadeUpBatches.of(SIZE, SIZE, 1, 1).body();
      double[] ones = {1, 1, 1};
      Map<Architecture, Loss> trainings =
          Map.of(
              FeatureGrid.of(body, body.spacing()), Loss.regression(ones, ones),
              Siren.of(body, 1), Loss.EXAMPLES_AND_QUERIES,
              FourierFeatures.of(body, 1, 0), Loss.PROJECTION);
      for (Architecture architecture : trainings.keySet()) {
        Loss loss = Objects.requireNonNull(trainings.get(architecture));
        double expected = lossAfterSteps(architecture, body, loss, Device.CPU);
        if (!(Math.abs(lossAfterSteps(architecture, body, loss, device) / expected - 1)
            < AGREEMENT)) {
          return Optional.of("a training step on it disagrees with the CPU's");
        }
      }
      return dynamicsAgree(device)
          ? Optional.empty()
          : Optional.of("a step of a dynamics network on it disagrees with Java's");
    } catch (IllegalArgumentException | TensorFlowException e) {
      return Optional.of(explain(String.valueOf(e.getMessage())));
    }
  }

  /** Turns TensorFlow's message, which may run to pages, into a line that says what to do. */
  static String explain(String message) {
    if (Stream.of("libdevice", "JIT compilation failed", "ptxas").anyMatch(message::contains)) {
      return "TensorFlow cannot compile its kernels; set XLA_FLAGS=--xla_gpu_cuda_data_dir=DIR, where DIR holds CUDA's nvvm/libdevice and bin/ptxas";
    }
    if (message.contains("assign a device")) {
      return "TensorFlow's GPU build finds no GPU (check the NVIDIA driver, CUDA and cuDNN)";
    }
    return "a trial failed with: " + message.lines().findFirst().orElse("no message");
  }

  /** Returns an entry of a product that may run nowhere but on the device. */
  private static float product(Device device) {
    float[] fine = new float[SIZE * SIZE];
    float[] ones = new float[SIZE * SIZE];
    Arrays.fill(fine, FINE);
    Arrays.fill(ones, 1);
    var type = device == Device.GPU ? DeviceSpec.DeviceType.GPU : DeviceSpec.DeviceType.CPU;
    ConfigProto strict =
        TensorFlows.config(device).toBuilder().setAllowSoftPlacement(false).build();
    try (Graph graph = TensorFlows.graph()) {
      Ops tf = Ops.create(graph);
      Placeholder<TFloat32> left = TensorFlows.matrix(tf, SIZE);
      Placeholder<TFloat32> right = TensorFlows.matrix(tf, SIZE);
      Operand<TFloat32> product =
          TensorFlows.cross(
              tf.withDevice(DeviceSpec.newBuilder().deviceType(type).build()), left, right);
      try (var session = new Session(graph, strict);
          TFloat32 a = TensorFlows.tensor(fine, SIZE, SIZE);
          TFloat32 b = TensorFlows.tensor(ones, SIZE, SIZE);
          var result = session.runner().feed(left, a).feed(right, b).fetch(product).run()) {
        return TensorFlows.floats(result.get(0))[0];
      }
    }
  }

  /** Trains a network that has every operation of an {@link Algebra}. */
  private static boolean dynamicsAgree(Device device) {
    var objective =
        new Descent.Objective() {
          @Override
          public <T> void pullBack(Algebra<T> algebra, T batch, int width) {
            T x = algebra.leaf(batch);
            T hidden =
                algebra.squash(
                    algebra.product(algebra.join(x, algebra.ones()), algebra.weights(0), false));
            T y = algebra.plus(x, 0.5, algebra.times(algebra.columns(hidden, 0, width), x));
            algebra.pullBack(y, y, x);
          }
        };
    double[][][] start = {{{0.3, -0.2}, {0.5, 0.1}}};
    double[][] batch = {{0.7}, {-1.1}};
    try (Descent theirs = new GraphDescent(start, objective, device);
        Descent ours = new TapeDescent(start, objective)) {
      theirs.step(batch, 0.1);
      ours.step(batch, 0.1);
      return Vectors.squaredDistance(
              Vectors.join(theirs.gradient(batch)[0]), Vectors.join(ours.gradient(batch)[0]))
          < 1e-18;
    }
  }

  /** Returns the loss after two steps of training, which have used every operation of a fit. */
  private static double lossAfterSteps(
      Architecture architecture, Body body, Loss loss, Device device) {
    Network network = Network.random(architecture, new float[] {1, 1, 1}, 3, 0);
    var batches =
        new MadeUpBatches(body, SIZE / 2, loss.equals(Loss.EXAMPLES_AND_QUERIES) ? 2 : 1, 3);
    double rate = architecture.learningRate() / 100;
    try (var graph = new TrainingGraph(network, batches, loss, 0, device)) {
      graph.restore(network.weights());
      graph.steps(0, rate);
      graph.steps(1, rate);
      return graph.steps(2, 0, 0);
    }
  }
}
