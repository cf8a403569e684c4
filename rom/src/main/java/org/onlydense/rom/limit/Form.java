package org.onlydense.rom.limit;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One shape that a margin may have.
 *
 * @param sign 1 if failure grows along the pivot, and else −1
 * @param straight the parameters in which failure is monotonic
 * @param curved the others that vary, in which the limit may bend, and even turn back
 * @param speed the parameter that is the impact speed, {@link #NO_SPEED}, or {@link #BARE}
 */
record Form(int pivot, int sign, int[] straight, int[] curved, int speed) {
  /** The residuals are not used. */
  static final int BARE = -2;

  /** The residuals are used, and do not scale with a parameter. */
  static final int NO_SPEED = -1;

  static Form of(Axes axes, int pivot, int sign, int[] straight) {
    int[] curved =
        IntStream.of(axes.varied)
            .filter(p -> IntStream.of(straight).noneMatch(other -> other == p))
            .toArray();
    return new Form(pivot, sign, straight, curved, BARE);
  }

  Form graded(int impact) {
    return new Form(pivot, sign, straight, curved, impact);
  }

  /**
   * Tells whether the margin is ln(speed / limit), which a residual speed gives with no free scale.
   */
  boolean isBallistic() {
    return pivot == speed && sign > 0 && !turns();
  }

  /** Tells whether the limit may turn back along the pivot too. */
  boolean turns() {
    return straight.length == 0;
  }

  boolean isLike(Form other) {
    return pivot == other.pivot
        && sign == other.sign
        && speed == other.speed
        && Arrays.equals(straight, other.straight);
  }
}
