package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Batches;
import org.onlydense.rom.snapshots.SnapshotMatrix;

/**
 * The paper's batches: one random frame, with disjoint example and query particles. The paper draws
 * them uniformly. Here they are drawn by importance, with weights that make up for it, or too few
 * examples would lie in a crater to fix its coefficients.
 */
final class PaperBatches implements Batches {
  private final SnapshotMatrix snapshots;
  private final ImportanceSampler sampler;
  private final int examples;
  private final double[] cumulativeOdds;

  /**
   * Prepares batches of that many examples, and as many queries.
   *
   * @param leftOut particles never to draw, in ascending order
   */
  PaperBatches(SnapshotMatrix snapshots, ImportanceSampler sampler, int[] leftOut, int examples) {
    this.snapshots = snapshots;
    this.sampler = sampler;
    this.examples = Math.min(examples, snapshots.points());
    cumulativeOdds = new double[snapshots.points() + 1];
    for (int i = 0; i < snapshots.points(); i++) {
      cumulativeOdds[i + 1] =
          cumulativeOdds[i] + (Arrays.binarySearch(leftOut, i) < 0 ? sampler.odds(i) : 0);
    }
  }

  @Override
  public Batch draw(SplittableRandom random) {
    // A particle that is drawn again stays on the side that it came to first.
    Map<Integer, Integer> sides = new HashMap<>();
    int[] points = new int[2 * examples];
    int[] filled = new int[2];
    while (filled[0] + filled[1] < points.length) {
      int point = particle(random);
      int side =
          snapshots.points() == 1
              ? random.nextInt(2)
              : sides.computeIfAbsent(point, i -> sides.size() % 2);
      if (filled[side] < examples) {
        points[side * examples + filled[side]++] = point;
      }
    }
    List<float[]> fields = snapshots.frame(random.nextInt(snapshots.frames().length));
    int width = snapshots.components();
    float[] weights = new float[points.length * width];
    float[] targets = new float[weights.length * fields.size()];
    for (int row = 0; row < weights.length; row++) {
      int point = points[row / width];
      weights[row] = (float) (1 / Math.sqrt(sampler.odds(point)));
      for (int f = 0; f < fields.size(); f++) {
        targets[row * fields.size() + f] = fields.get(f)[point * width + row % width];
      }
    }
    return new Batch(points, weights, targets);
  }

  private int particle(SplittableRandom random) {
    int count = snapshots.points();
    return Math.min(
        count - 1, Vectors.floorIndex(cumulativeOdds, random.nextDouble() * cumulativeOdds[count]));
  }
}
