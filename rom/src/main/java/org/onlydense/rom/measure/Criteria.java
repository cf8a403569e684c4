package org.onlydense.rom.measure;

import java.util.stream.DoubleStream;
import org.onlydense.rom.data.DataException;

/**
 * The thresholds that decide a verdict. A model stores them.
 *
 * @param moving above this share of the impact speed, material has not stopped
 * @param creeping above this share, it may yet reach a wall or tear one
 * @param spent debris with this share of the shot's volume times squared speed is worth under 2% in
 *     the projectile's diameter
 * @param lump the same for debris that is all in one piece
 * @param window motion is judged over this last share of the time so far
 * @param ringing a wall rings by less than this share of the projectile's diameter
 * @param parting neighbours that slide apart by this many spacings in the window are tearing
 * @param noise so are those that slide at all, this many times as fast as neighbours differ in the
 *     quieter parts
 * @param lastGrowth a bulge that nothing pushes is done once it will grow by less than this share
 * @param coasting a projectile that keeps this share of its speed through the window is no longer
 *     held
 * @param braking the same for one that only the petals of a torn wall still brake
 * @param torn a wall is torn with less than this share of its thickness ahead of the projectile
 * @param chips a projectile that is stopped but for this share of it has only chipped
 * @param attached particles within this many spacings hold together
 * @param firm a plug or a scab that is farther off than this many may have come loose
 * @param open light passes where no particle is within this many spacings
 */
public record Criteria(
    double moving,
    double creeping,
    double spent,
    double lump,
    double window,
    double ringing,
    double parting,
    double noise,
    double lastGrowth,
    double coasting,
    double braking,
    double torn,
    double chips,
    double attached,
    double firm,
    double open) {
  public static final Criteria DEFAULT =
      new Criteria(
          0.1, 0.01, 0.05, 0.005, 0.2, 0.04, 0.25, 90, 0.1, 0.8, 0.5, 0.35, 0.02, 2, 1.5, 1.5);

  public Criteria {
    if (!DoubleStream.of(
            moving,
            creeping,
            spent,
            lump,
            window,
            ringing,
            parting,
            noise,
            lastGrowth,
            coasting,
            braking,
            torn,
            chips,
            attached,
            firm,
            open)
        .allMatch(value -> value > 0 && value < 100)) {
      throw new DataException("the criteria of a verdict must lie between 0 and 100");
    }
  }
}
