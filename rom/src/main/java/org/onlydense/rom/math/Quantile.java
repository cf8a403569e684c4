package org.onlydense.rom.math;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.hipparchus.util.KthSelector;

/** Quantiles of a sample, without interpolation. */
public final class Quantile {
  private Quantile() {}

  /** Returns the value of rank ⌊share · (n − 1)⌋, counted from 0, or NaN if there are no values. */
  public static double of(DoubleStream values, double share) {
    double[] all = values.toArray();
    // The selection leaves NaN wherever it is, and sorting puts it last.
    if (all.length == 0 || Arrays.stream(all).anyMatch(Double::isNaN)) {
      Arrays.sort(all);
      return ofSorted(all, share);
    }
    return new KthSelector().select(all, null, (int) (share * (all.length - 1)));
  }

  public static double ofSorted(double[] ascending, double share) {
    return ascending.length == 0 ? Double.NaN : ascending[(int) (share * (ascending.length - 1))];
  }
}
