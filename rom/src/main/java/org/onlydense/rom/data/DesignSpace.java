package org.onlydense.rom.data;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Says how near designs are, in shares of the ranges that some runs span. */
public final class DesignSpace {
  /**
   * A range whose ends differ by this factor is searched, sampled and compared in its logarithm.
   */
  private static final double DECADES = 50;

  /** Runs within this share of every range are repeats of one design. */
  private static final double SAME = 0.01;

  private static final double NEAR_ZERO = 0.07;

  private final double[][] designs;
  private final double[] lower;
  private final double[] upper;

  private DesignSpace(double[][] designs) {
    this.designs = designs;
    lower = designs[0].clone();
    upper = designs[0].clone();
    for (double[] design : designs) {
      Arrays.setAll(lower, p -> Math.min(lower[p], design[p]));
      Arrays.setAll(upper, p -> Math.max(upper[p], design[p]));
    }
  }

  /** Takes a row for each run. */
  public static DesignSpace of(double[][] designs) {
    return new DesignSpace(designs);
  }

  public static boolean spansDecades(double low, double high) {
    return low > 0 && high >= DECADES * low;
  }

  /**
   * Tells whether a parameter's values are spread evenly and stop just short of zero, as sampled
   * angles do. Its logarithm would make a gulf of that small gap.
   */
  public boolean nearsZero(int parameter) {
    return lower[parameter] > 0
        && lower[parameter] <= NEAR_ZERO * upper[parameter]
        && Arrays.stream(designs).mapToDouble(design -> design[parameter]).average().orElseThrow()
            > upper[parameter] / 3;
  }

  /** Returns each parameter's least value. */
  public double[] lower() {
    return lower.clone();
  }

  public double[] upper() {
    return upper.clone();
  }

  /** Tells for each parameter whether it spans decades. */
  public boolean[] logarithmic() {
    boolean[] flags = new boolean[lower.length];
    IntStream.range(0, flags.length).forEach(p -> flags[p] = spansDecades(lower[p], upper[p]));
    return flags;
  }

  private double gap(double[] a, double[] b, int p) {
    if (spansDecades(lower[p], upper[p]) && a[p] > 0 && b[p] > 0) {
      return Math.abs(Math.log(a[p] / b[p])) / Math.log(upper[p] / lower[p]);
    }
    return upper[p] > lower[p] ? Math.abs(a[p] - b[p]) / (upper[p] - lower[p]) : 0;
  }

  public double distance(double[] a, double[] b) {
    return Math.sqrt(
        IntStream.range(0, a.length).mapToDouble(p -> Math.pow(gap(a, b, p), 2)).sum());
  }

  /**
   * Returns a run and those that repeat it, or nearly, in ascending order. A test must leave them
   * out together.
   */
  public int[] repeats(int run) {
    // Hundreds of runs along one parameter are all close, and are no repeats.
    double most = Math.min(SAME, 0.2 * Math.pow(designs.length, -1.0 / lower.length));
    int[] found =
        IntStream.range(0, designs.length)
            .filter(
                other ->
                    IntStream.range(0, lower.length)
                        .allMatch(p -> gap(designs[run], designs[other], p) <= most))
            .toArray();
    return found.length == designs.length ? new int[] {run} : found;
  }
}
