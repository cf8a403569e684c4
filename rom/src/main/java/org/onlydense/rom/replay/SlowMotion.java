package org.onlydense.rom.replay;

import java.util.BitSet;
import org.onlydense.rom.data.Body;

/**
 * The paths of particles between two frames: cubic Hermite curves through their positions and
 * velocities. Velocities of a vibration that is faster than the frames say nothing about the path.
 * That shows as a mean velocity which misses the move, and such noise, if white, has four times
 * that miss in the change of velocity. So the curve counts by the share of that change which is not
 * noise, as in a Wiener filter.
 */
public final class SlowMotion {
  private SlowMotion() {}

  /** The displacement and the velocity in a frame. */
  public record End(float[] displacement, float[] velocity) {}

  /**
   * Moves displacements at a share of the way from their values without velocities toward the
   * curves, in place.
   *
   * @param travel the displacement that a unit of velocity gives from one frame to the next
   * @param absent the particles that either frame lacks
   */
  public static void bend(
      float[] displacement,
      End from,
      End to,
      double share,
      double travel,
      Body body,
      BitSet absent) {
    double[] misses = new double[body.parts()];
    double[] changes = new double[body.parts()];
    for (int i = absent.nextClearBit(0); i < body.size(); i = absent.nextClearBit(i + 1)) {
      for (int at = 3 * i; at < 3 * i + 3; at++) {
        double miss = miss(from, to, travel, at);
        double change = travel * ((double) to.velocity[at] - from.velocity[at]);
        misses[body.label(i)] += miss * miss;
        changes[body.label(i)] += change * change;
      }
    }
    for (int i = absent.nextClearBit(0); i < body.size(); i = absent.nextClearBit(i + 1)) {
      int part = body.label(i);
      double trust = changes[part] > 0 ? Math.max(0, 1 - 4 * misses[part] / changes[part]) : 0;
      for (int at = 3 * i; at < 3 * i + 3; at++) {
        double line =
            from.displacement[at] + share * ((double) to.displacement[at] - from.displacement[at]);
        double bow =
            travel * ((double) from.velocity[at] - to.velocity[at]) / 2
                + (1 - 2 * share) * miss(from, to, travel, at);
        displacement[at] += (float) (trust * (line + share * (1 - share) * bow - displacement[at]));
      }
    }
  }

  private static double miss(End from, End to, double travel, int at) {
    return travel * ((double) from.velocity[at] + to.velocity[at]) / 2
        - ((double) to.displacement[at] - from.displacement[at]);
  }
}
