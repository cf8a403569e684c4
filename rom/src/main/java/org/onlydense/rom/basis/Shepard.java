package org.onlydense.rom.basis;

import java.util.Arrays;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;

/**
 * The modified Shepard weights ((R − d) / (R d))² of Franke and Nielson (1980). No fit chooses
 * them, but kriging in their place would change the numbers of the models that have them.
 */
final class Shepard implements Interpolation.Rule {
  private static final int NEIGHBOURS = 12;

  /** The last one gives R. */
  @Override
  public int neighbours() {
    return NEIGHBOURS + 1;
  }

  @Override
  public void write(Section basis) {
    basis.put("interpolation", "shepard");
  }

  @Override
  public double[] weights(Body body, KdTree.Neighbours near) {
    double[] distances = near.distances();
    double[] weights = new double[Math.min(distances.length, NEIGHBOURS)];
    double reach =
        distances.length > weights.length ? distances[weights.length] : Double.POSITIVE_INFINITY;
    for (int j = 0; j < weights.length; j++) {
      // Scaled by the least distance, so that a point on a particle does not divide by zero.
      double nearness =
          distances[j] == 0 ? 1 : distances[0] / distances[j] * (1 - distances[j] / reach);
      weights[j] = nearness * nearness + Double.MIN_NORMAL;
    }
    return Vectors.times(1 / Arrays.stream(weights).sum(), weights);
  }
}
