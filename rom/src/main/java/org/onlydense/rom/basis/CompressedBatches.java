package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Batches;

/**
 * Batches that hold all frames at once, as their leading POD modes times the singular values.
 * Particles are drawn mostly by their energy, with weights that keep the loss unbiased.
 */
final class CompressedBatches implements Batches {
  private static final int POINTS = 2048;
  private static final double UNIFORM_SHARE = 0.3;

  private final ModeMatrix modes;
  private final double[] amplitudes;
  private final double[] odds;
  private final double[] cumulative;

  CompressedBatches(ModeMatrix modes, double[] energies) {
    this.modes = modes;
    double[] shares = Vectors.times(1 / Arrays.stream(energies).sum(), energies);
    amplitudes = Arrays.stream(shares).map(Math::sqrt).toArray();
    odds =
        Arrays.stream(modes.pointEnergy(shares))
            .map(e -> UNIFORM_SHARE + (1 - UNIFORM_SHARE) * e)
            .toArray();
    cumulative = new double[odds.length + 1];
    for (int i = 0; i < odds.length; i++) {
      cumulative[i + 1] = cumulative[i] + odds[i];
    }
  }

  @Override
  public boolean split() {
    return false;
  }

  @Override
  public Batch draw(SplittableRandom random) {
    boolean all = modes.points() <= POINTS;
    int[] points = new int[Math.min(POINTS, modes.points())];
    double stratum = cumulative[odds.length] / POINTS;
    Arrays.setAll(
        points,
        j ->
            all
                ? j
                : Math.min(
                    odds.length - 1,
                    Vectors.floorIndex(cumulative, (j + random.nextDouble()) * stratum)));
    int width = modes.components();
    float[] weights = new float[points.length * width];
    float[] targets = new float[weights.length * amplitudes.length];
    IntStream.range(0, weights.length)
        .parallel()
        .forEach(
            row -> {
              int point = points[row / width];
              weights[row] = all ? 1 : (float) (1 / Math.sqrt(odds[point]));
              double[] values = modes.row(point * width + row % width);
              for (int k = 0; k < amplitudes.length; k++) {
                targets[row * amplitudes.length + k] =
                    (float) (weights[row] * amplitudes[k] * values[k]);
              }
            });
    return new Batch(points, weights, targets);
  }
}
