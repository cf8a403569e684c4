package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Network;

/**
 * Measures the two things that a grid network can add to POD: a smaller model file, and better
 * values between the particles.
 */
final class GridValidation {
  /** Caps a particle's chance of being left out, so that most of a small crater is trained on. */
  private static final double MOST_LEFT_OUT = 0.05;

  private static final int LEFT_OUT = 1000;

  /** The file's size is estimated from runs of consecutive particles, as its coder sees them. */
  private static final int RUNS = 32;

  private static final int RUN_LENGTH = 256;

  /** A round must save this share of the error or the bytes; seeds alone differ by up to 2%. */
  private static final double LEAST_GAIN = 0.03;

  /**
   * What a network achieves.
   *
   * @param error the mean squared error at left-out particles
   * @param bytes the estimated size of its weights and of what it leaves of the modes
   */
  record Result(Interpolation interpolation, double error, double bytes) {
    boolean gainsOn(Result earlier) {
      return error < (1 - LEAST_GAIN) * earlier.error || bytes < (1 - LEAST_GAIN) * earlier.bytes;
    }
  }

  private final Body body;
  private final double[] steps;

  private final Kriging kriging;
  private final int[] untrained;
  private final LeftOutParticles leftOut;
  private final int[] sized;
  private final ModeMatrix sizedModes;
  private final double[] plainBytes;

  GridValidation(Pod pod, ImportanceSampler sampler, long seed) {
    body = pod.body();
    steps = pod.rounding().steps();
    // Choosing the kernel involves no network, so its particles need not be kept from training.
    kriging = KernelChoice.tapered(body, pod.values(), pod.energies(), sampler);
    ImportanceSampler.Sample kept = sampler.draw(LEFT_OUT, MOST_LEFT_OUT, ~seed);
    // A body of a few particles has none to spare.
    untrained = body.size() < Kriging.NEIGHBOURS ? new int[0] : kept.points();
    leftOut =
        new LeftOutParticles(
            body,
            pod.values(),
            pod.energies(),
            new ImportanceSampler.Sample(untrained, kept.chance()));
    int period = Math.max(RUN_LENGTH, body.size() / RUNS);
    sized = IntStream.range(0, body.size()).filter(i -> i % period < RUN_LENGTH).toArray();
    sizedModes = pod.values().select(sized);
    plainBytes = new double[steps.length];
    Arrays.setAll(plainBytes, k -> packedBytes(sizedModes.column(k), k));
  }

  private double packedBytes(float[] values, int mode) {
    return Quantized.of(values, steps[mode]).packedBytes();
  }

  /** Returns the particles that training must not see, in ascending order. */
  int[] untrained() {
    return untrained;
  }

  /** Returns the network with outputs of the same span that are nearest to the modes. */
  Network aligned(Network network) {
    ModeMatrix values = network.evaluate(body, sized);
    double[][] gram = values.inner(values);
    // The ridge keeps outputs that nearly repeat each other from getting huge factors.
    double ridge = 1e-6 * Matrices.meanDiagonal(gram);
    return network.mixed(Matrices.transpose(Matrices.solve(gram, ridge, values.inner(sizedModes))));
  }

  /** Judges a network whose output k stands for mode k. */
  Result of(Network network) {
    // One evaluation serves both measures, since starting one costs more than these few points.
    int[] points =
        IntStream.concat(Arrays.stream(sized), Arrays.stream(leftOut.points())).toArray();
    ModeMatrix values = network.evaluate(body, points);
    ModeMatrix guesses = values.select(IntStream.range(0, sized.length).toArray());
    double bytes = 0;
    for (int k = 0; k < steps.length; k++) {
      float[] rest = Vectors.plus(sizedModes.column(k), -1, guesses.column(k));
      // The file holds a mode itself where that packs smaller.
      bytes += Math.min(plainBytes[k], packedBytes(rest, k));
    }
    LeftOutParticles.Verdict verdict =
        leftOut.judge(j -> Interpolation.valuesAt(values, sized.length + j), kriging);
    return new Result(
        new Interpolation(kriging, verdict.weight()),
        verdict.error(),
        network.bytes() + bytes * body.size() / sized.length);
  }
}
