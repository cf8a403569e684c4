package org.onlydense.rom.regression;

import java.util.Arrays;
import org.onlydense.rom.data.DesignSpace;

/** Takes each parameter, or its logarithm, to zero mean and unit variance over the known runs. */
public final class Standardization {
  private final boolean[] logarithmic;
  private final double[] least;

  /** The column that counts for nothing, or −1. */
  private int ignored = -1;

  private final double[] centre;
  private final double[] deviation;

  private Standardization(boolean[] logarithmic) {
    this.logarithmic = logarithmic;
    this.least = new double[logarithmic.length];
    this.centre = new double[logarithmic.length];
    this.deviation = new double[logarithmic.length];
  }

  /** A logarithm is taken only where it is asked for and every known value is positive. */
  public static Standardization of(double[][] inputs, boolean[] logarithmic) {
    var result = new Standardization(logarithmic.clone());
    for (int p = 0; p < logarithmic.length; p++) {
      int index = p;
      result.least[p] = Arrays.stream(inputs).mapToDouble(row -> row[index]).min().orElseThrow();
      result.logarithmic[p] &= result.least[p] > 0;
      double[] column =
          Arrays.stream(inputs).mapToDouble(row -> result.warp(index, row[index])).toArray();
      double mean = Arrays.stream(column).average().orElseThrow();
      double variance =
          Arrays.stream(column).map(v -> (v - mean) * (v - mean)).average().orElseThrow();
      result.centre[p] = mean;
      result.deviation[p] = variance > 1e-24 * mean * mean ? Math.sqrt(variance) : 1;
    }
    return result;
  }

  /** Takes logarithms only of the parameters that span decades. */
  public static Standardization of(double[][] inputs) {
    return of(inputs, DesignSpace.of(inputs).logarithmic());
  }

  /** Returns this with one column, unless that is −1, counting for nothing. */
  Standardization ignoring(int column) {
    var result = new Standardization(logarithmic);
    System.arraycopy(least, 0, result.least, 0, least.length);
    System.arraycopy(centre, 0, result.centre, 0, least.length);
    Arrays.setAll(result.deviation, p -> p == column ? Double.POSITIVE_INFINITY : deviation[p]);
    result.ignored = column;
    return result;
  }

  int ignored() {
    return ignored;
  }

  /** Returns the standard deviation of a parameter, or of its logarithm. */
  public double deviation(int parameter) {
    return deviation[parameter];
  }

  public boolean[] logarithmic() {
    return logarithmic.clone();
  }

  public double[] apply(double[] point) {
    if (point.length != centre.length) {
      throw new IllegalArgumentException("expected " + centre.length + " parameters");
    }
    double[] result = new double[point.length];
    Arrays.setAll(result, p -> (warp(p, point[p]) - centre[p]) / deviation[p]);
    return result;
  }

  /** Below the known runs the logarithm goes on along its tangent, so that zero is allowed. */
  private double warp(int p, double value) {
    if (!logarithmic[p]) {
      return value;
    }
    return value >= least[p] ? Math.log(value) : Math.log(least[p]) + value / least[p] - 1;
  }
}
