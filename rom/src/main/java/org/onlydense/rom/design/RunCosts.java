package org.onlydense.rom.design;

/**
 * What a run costs at its particle spacing, beside one at the spacing for which answers are wanted.
 *
 * @param column that of the spacing in a design, or −1 if all runs cost the same
 */
public record RunCosts(int column, double wanted, int dimensions) {
  public static final RunCosts EQUAL = new RunCosts(-1, 1, 0);

  /** A finer run has more particles along each axis, and shorter time steps. */
  public double of(double[] design) {
    return column < 0 ? 1 : Math.pow(wanted / design[column], dimensions + 1);
  }

  public boolean isWanted(double[] design) {
    return column < 0 || design[column] == wanted;
  }
}
