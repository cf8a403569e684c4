package org.onlydense.workflow.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The values at the two ends of a palette. */
public record Scale(Palette palette, double low, double high) {
  /** The share of values that may lie beyond each end, so that a few do not wash out the rest. */
  private static final double CLIPPED = 0.002;

  private static final int MOST_SAMPLES = 50_000;

  /** Fits a scale to values, leaving out NaN. One of lengths starts at 0. */
  static Scale of(Palette palette, boolean lengths, List<float[]> values) {
    double[] ends = ends(values);
    if (palette == Palette.SIGNED) {
      double reach = Math.max(-ends[0], ends[1]);
      return new Scale(palette, -reach, reach);
    }
    return new Scale(palette, lengths ? 0 : ends[0], ends[1]);
  }

  /** Returns the least and the greatest value, outliers aside. */
  static double[] ends(List<float[]> arrays) {
    double[] sorted =
        arrays.stream()
            .flatMapToDouble(
                values -> {
                  int count = Math.min(values.length, MOST_SAMPLES);
                  // A prime stride does not fall in step with the rows of a lattice.
                  long stride = count < values.length ? 1_000_003 : 1;
                  return IntStream.range(0, count)
                      .mapToDouble(j -> values[(int) (j * stride % values.length)]);
                })
            .filter(Double::isFinite)
            .toArray();
    if (sorted.length == 0) {
      return new double[2];
    }
    Arrays.sort(sorted);
    int skip = (int) (CLIPPED * sorted.length);
    skip = sorted[skip] == sorted[sorted.length - 1 - skip] ? 0 : skip;
    return new double[] {sorted[skip], sorted[sorted.length - 1 - skip]};
  }

  byte level(double value) {
    double share = high > low ? (value - low) / (high - low) : 0;
    return (byte) (1 + Math.round((Palette.LEVELS - 1) * Math.max(0, Math.min(1, share))));
  }

  public String from() {
    return Figures.of(low);
  }

  public String to() {
    return Figures.of(high);
  }

  public String css() {
    return palette.css();
  }
}
