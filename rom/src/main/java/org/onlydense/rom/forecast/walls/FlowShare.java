package org.onlydense.rom.forecast.walls;

import org.onlydense.rom.archive.Section;
import org.onlydense.rom.math.Vectors;

/**
 * How much a forecast follows a {@link Flow}.
 *
 * @param horizons two times ahead, between which the share changes
 * @param shares at those
 */
public record FlowShare(double[] acceleration, double[] horizons, double[] shares) {
  public FlowShare {
    Section.require(acceleration.length == 3 && horizons.length == 2 && shares.length == 2, "flow");
  }

  public double at(double ahead) {
    double part =
        Math.log(Math.max(ahead, horizons[0]) / horizons[0]) / Math.log(horizons[1] / horizons[0]);
    return shares[0] + Math.min(1, part) * (shares[1] - shares[0]);
  }

  /** Returns a free forecast's displacement or velocity, mixed with the flow's. */
  public float[] mixed(float[] free, float[] flow, double ahead) {
    return Vectors.plus(Vectors.times(1 - at(ahead), free), at(ahead), flow);
  }
}
