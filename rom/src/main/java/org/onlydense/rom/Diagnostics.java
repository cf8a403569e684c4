package org.onlydense.rom;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.Candidate;
import org.onlydense.rom.dynamics.Dynamics;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.dynamics.Order;
import org.onlydense.rom.dynamics.Trajectory;
import org.onlydense.rom.math.Blas;
import org.onlydense.rom.network.Device;
import org.onlydense.rom.network.FourierFeatures;
import org.onlydense.rom.network.Loss;
import org.onlydense.rom.network.MadeUpBatches;
import org.onlydense.rom.network.NativeRuntime;
import org.onlydense.rom.network.Network;
import org.onlydense.rom.network.Trainer;

/** Tells which native libraries work on this machine, and how fast it trains. */
public final class Diagnostics {
  private static final int STEPS = 300;
  private static final int MODES = 32;
  private static final int POINTS = 20_000;
  private static final int BATCH = 512;

  private Diagnostics() {}

  /** Returns why TensorFlow does not load, if so. To use a GPU, resolve the device first. */
  public static Optional<String> tensorFlowFault() {
    return NativeRuntime.fault();
  }

  public static Optional<String> openBlasFault() {
    return Blas.fault();
  }

  /**
   * Trains each network on made-up data, on the CPU and a resolved device, and reports the seconds
   * of a step.
   */
  public static void benchmark(Device device, ObjDoubleConsumer<String> report) {
    List<Device> devices = Stream.of(Device.CPU, device).distinct().toList();
    devices.forEach(
        each ->
            time(
                "fourier basis, %d particles, on the %s".formatted(each.batch(BATCH, POINTS), each),
                () -> trainBasis(each),
                report));
    for (DynamicsKind kind : List.of(DynamicsKind.DISCRETE, DynamicsKind.ODE)) {
      String name = kind.name().toLowerCase(Locale.ROOT) + " dynamics, ";
      time(name + "Java on the CPU", () -> trainDynamics(kind, null), report);
      devices.forEach(
          each ->
              time(name + "TensorFlow on the " + each, () -> trainDynamics(kind, each), report));
    }
  }

  private static void time(String name, Runnable training, ObjDoubleConsumer<String> report) {
    Deadline clock = Deadline.never();
    training.run();
    report.accept(name, clock.spent() / STEPS);
  }

  private static void trainBasis(Device device) {
    var batches = MadeUpBatches.of(POINTS, device.batch(BATCH, POINTS), 1, MODES);
    Body body = batches.body();
    Network start =
        Network.random(FourierFeatures.of(body, MODES, 0), new float[] {1, 1, 1}, MODES, 0);
    new Trainer("", STEPS, 1, Deadline.never(), 0, device, Checkpoint.none(), Progress.SILENT)
        .train(start, batches, Loss.PROJECTION);
  }

  private static Dynamics trainDynamics(DynamicsKind kind, @Nullable Device device) {
    double[] times = IntStream.range(0, 100).asDoubleStream().toArray();
    double[][] states =
        IntStream.range(0, times.length)
            .mapToObj(
                t ->
                    IntStream.range(0, 2 * MODES)
                        .mapToDouble(k -> Math.sin(0.01 * k * t))
                        .toArray())
            .toArray(double[][]::new);
    return Candidate.of(kind, Order.SECOND, false)
        .get(0)
        .fitter()
        .apply(
            List.of(new Trajectory(times, states, new double[0])),
            new Effort(STEPS, Deadline.never(), 0, device));
  }
}
