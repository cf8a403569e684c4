package org.onlydense.rom.math;

import org.hipparchus.special.Erf;

/** The standard normal distribution, far into its tails. */
public final class Normal {
  private static final double TAIL = -8;

  private Normal() {}

  public static double logDensity(double z) {
    return -0.5 * (z * z + Math.log(2 * Math.PI));
  }

  public static double below(double z) {
    return 0.5 * Erf.erfc(-z / Math.sqrt(2));
  }

  public static double logBelow(double z) {
    return z > -TAIL
        ? 0
        : z > TAIL ? Math.log(below(z)) : logDensity(z) - Math.log(-z - 1 / (z + 2 / (z + 3 / z)));
  }

  /** Returns the z below which a probability lies, and at most 8 from 0. */
  public static double quantile(double probability) {
    return Math.max(TAIL, Math.min(-TAIL, Math.sqrt(2) * Erf.erfInv(2 * probability - 1)));
  }
}
