package org.onlydense.rom.design;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How an answer changes with the particle spacing, by the procedure of Celik and others (J. Fluids
 * Eng. 130, 078001, 2008) on the three finest levels.
 *
 * @param order the observed power of the spacing in the error
 * @param extrapolated the value at a spacing of zero
 * @param index the grid convergence index: the share of the finest value within which that is
 *     expected
 */
public record Convergence(
    Status status, @Nullable Double order, @Nullable Double extrapolated, @Nullable Double index) {
  public static final Convergence UNCHECKED = new Convergence(Status.UNCHECKED, null, null, null);

  private static final Convergence DIVERGING =
      new Convergence(Status.NOT_CONVERGING, null, null, null);
  private static final double SAFETY = 1.25;

  /** Levels that differ by less than this share agree, whatever the order of their last digits. */
  private static final double AGREEING = 0.005;

  /** At a lower order, the rest of the way is many times all that the levels have shown. */
  private static final double LEAST_ORDER = 0.25;

  /** Particle methods are of second order at best, so the index takes no higher one. */
  private static final double MOST_ORDER = 2;

  /** What the levels show. */
  public enum Status {
    CONVERGING,
    UNCHECKED,
    NOT_CONVERGING;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /**
   * Takes the levels, finest first.
   *
   * @param values NaN where there is none
   * @param doubts how far each may be off for other reasons than its spacing
   */
  public static Convergence of(double[] spacings, double[] values, double[] doubts) {
    if (values.length < 3 || !Double.isFinite(values[0] + values[1] + values[2])) {
      return UNCHECKED;
    }
    double fine = values[1] - values[0];
    double coarse = values[2] - values[1];
    double change = Math.abs(fine) + Math.abs(coarse);
    double doubt = Math.max(doubts[0], Math.max(doubts[1], doubts[2]));
    if (doubt > Math.max(change, 2 * AGREEING * Math.abs(values[0]))) {
      return UNCHECKED;
    }
    // The ratio of the two changes that an order gives; it grows with the order.
    DoubleUnaryOperator ratio =
        p ->
            (Math.pow(spacings[2] / spacings[1], p) - 1)
                / (1 - Math.pow(spacings[0] / spacings[1], p));
    if (!(coarse / fine >= ratio.applyAsDouble(LEAST_ORDER)) || fine == 0) {
      boolean agree = change <= AGREEING * Math.abs(values[0]);
      return agree ? new Convergence(Status.CONVERGING, null, null, null) : DIVERGING;
    }
    double low = LEAST_ORDER;
    double high = 64;
    while (high - low > 1e-9) {
      double middle = (low + high) / 2;
      low = ratio.applyAsDouble(middle) < coarse / fine ? middle : low;
      high = low == middle ? high : middle;
    }
    double refinement = spacings[1] / spacings[0];
    double extrapolated = values[0] - fine / (Math.pow(refinement, low) - 1);
    if (!(extrapolated * values[0] > 0)) {
      return DIVERGING;
    }
    return new Convergence(
        Status.CONVERGING,
        low,
        extrapolated,
        SAFETY
            * Math.abs(fine / values[0])
            / (Math.pow(refinement, Math.min(MOST_ORDER, low)) - 1));
  }
}
