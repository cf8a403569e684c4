package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * Solves for the finest level of a {@link DetailedBasis}. It enters linearly, so its best value is
 * what the network left of each POD mode. That is rounded in steps inversely proportional to the
 * mode's singular value, which spends the bytes where they lower the error most.
 */
final class DetailSolver {
  /** Rounding may add this share to the error of POD, and no more than a fixed 1 − R². */
  private static final double EXTRA_SHARE = 0.01;

  private static final double EXTRA_MOST = 2e-4;
  private static final double EXTRA_LEAST = 1e-9;

  /** The size allowed for each value of a mode, and for a whole mode of a small body. */
  private static final double BYTES_PER_VALUE = 0.4;

  private static final double LEAST_BYTES_PER_MODE = 64_000;
  private static final int SAMPLE = 1 << 15;

  private DetailSolver() {}

  /** Returns the rounded differences between the POD modes and the network's copies of them. */
  static List<Quantized> solve(ModeMatrix pod, ModeMatrix network, double[] energies, double lost) {
    int modes = network.modes();
    double allowed = Math.max(EXTRA_LEAST, Math.min(EXTRA_MOST, EXTRA_SHARE * lost));
    // Even the weakest mode must keep its shape, or the modes could become dependent.
    double[] weights =
        Arrays.stream(energies).map(e -> Math.sqrt(Math.max(e, 100 * allowed / modes))).toArray();
    IntFunction<float[]> residual = k -> Vectors.plus(pod.column(k), -1, network.column(k));
    int[] rows = new Random(0).ints(SAMPLE, 0, pod.rows()).toArray();
    List<float[]> samples =
        IntStream.range(0, modes)
            .mapToObj(
                k ->
                    pod.rows() <= SAMPLE
                        ? residual.apply(k)
                        : Vectors.select(residual.apply(k), 1, rows))
            .toList();
    double room = modes * Math.max(LEAST_BYTES_PER_MODE, BYTES_PER_VALUE * pod.rows());
    // Rounding errors that are uniform in a step would just use up the allowance at this step.
    double step = Math.sqrt(12 * allowed / modes / pod.components());
    while (bytes(samples, weights, step) * pod.rows() > room) {
      step *= 1.15;
    }
    double chosen = step;
    return IntStream.range(0, modes)
        .parallel()
        .mapToObj(k -> Quantized.of(residual.apply(k), chosen / weights[k]))
        .toList();
  }

  /** Returns the packed bytes that one row of all modes takes. */
  private static double bytes(List<float[]> samples, double[] weights, double step) {
    return IntStream.range(0, weights.length)
        .mapToDouble(
            k ->
                Quantized.of(samples.get(k), step / weights[k]).packedBytes()
                    / samples.get(k).length)
        .sum();
  }
}
