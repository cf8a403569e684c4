package org.onlydense.rom.bound;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.onlydense.rom.basis.Pod;
import org.onlydense.rom.basis.Rounding;
import org.onlydense.rom.math.Lanes;
import org.onlydense.rom.math.ModeMatrix;

/** The rounding of a basis that an error bound calls for. */
public final class ModeRounding {
  /**
   * The step of a mode times its singular value, in steps of the corrections. Doubling it saves a
   * bit of each mode's values and spreads more error over the frames; the two balance near 2.
   */
  private static final double STEP = 2;

  /** A mode that loses more of its energy to rounding is not worth storing. */
  private static final double MOST_LOSS = 0.25;

  private ModeRounding() {}

  /**
   * Returns a step for each mode that the bounds need. A field without one keeps the usual
   * rounding.
   *
   * @param keepAll whether the number of modes is fixed
   */
  public static Rounding of(FieldBounds bounds, Pod pod, boolean keepAll) {
    int[] members = pod.snapshots().fields();
    double[] usual = pod.rounding().steps();
    ModeMatrix modes = pod.values();
    int count = usual.length;
    boolean all = bounds.among(members).length == members.length;
    double[] factors =
        Arrays.stream(members)
            .mapToDouble(f -> bounds.has(f) ? 1 / bounds.steps()[f] : 0)
            .toArray();
    double[] energies = pod.spectrum().energies(count, factors);
    double[] steps = new double[count];
    Arrays.setAll(
        steps, k -> Math.min(all ? Float.MAX_VALUE : usual[k], STEP / Math.sqrt(energies[k])));
    double[] losses =
        Lanes.sum(
            modes.blocks(),
            1,
            count,
            (b, sum) -> {
              float[][] block = modes.block(b);
              for (int k = 0; k < count; k++) {
                for (float value : block[k]) {
                  double error = value - steps[k] * Math.rint(value / steps[k]);
                  sum[0][k] += error * error / modes.points();
                }
              }
            })[0];
    int kept =
        keepAll || !all
            ? count
            : 1 + IntStream.range(0, count).filter(k -> losses[k] <= MOST_LOSS).max().orElse(0);
    // Errors of up to half this step lose no more than is allowed.
    double safe = Math.sqrt(4 * MOST_LOSS / modes.components());
    double[] chosen =
        IntStream.range(0, kept)
            .mapToDouble(k -> losses[k] <= MOST_LOSS ? steps[k] : Math.min(steps[k], safe))
            .toArray();
    return new Rounding(chosen, chosen, Double.POSITIVE_INFINITY, Rounding.Allowance.UNLIMITED);
  }
}
