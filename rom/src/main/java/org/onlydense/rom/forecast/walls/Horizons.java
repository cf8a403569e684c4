package org.onlydense.rom.forecast.walls;

/**
 * The times ahead at which a forecast that depends on its path is advanced, whatever times are
 * asked of it.
 */
public record Horizons(double interval) {
  /** They are a frame interval apart for so many steps, and then that part of the time ahead. */
  private static final int EVEN_STEPS = 16;

  public double ahead(int step) {
    return interval
        * (step <= EVEN_STEPS
            ? step
            : EVEN_STEPS * Math.pow(1 + 1.0 / EVEN_STEPS, step - EVEN_STEPS));
  }

  /** Returns the last step that is not after a time ahead. */
  public int before(double time) {
    int step = 0;
    while (ahead(step + 1) <= time) {
      step++;
    }
    return step;
  }
}
