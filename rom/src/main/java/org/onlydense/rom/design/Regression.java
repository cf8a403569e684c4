package org.onlydense.rom.design;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A quantity that is predicted from its measured values in a study's runs. */
public interface Regression extends Response {
  /** Returns the measured values that it was fitted to. */
  double[] values();

  /** Returns a run's value as the others predict it. */
  Estimate leftOut(int run);

  /** Returns the root mean square error of {@link #leftOut}, in the quantity's own unit. */
  default double leftOutError() {
    double[] values = values();
    return Math.sqrt(
        IntStream.range(0, values.length)
            .mapToDouble(run -> Math.pow(leftOut(run).median() - values[run], 2))
            .average()
            .orElseThrow());
  }

  /** Returns the standard deviation of the measured values: the error of guessing their mean. */
  default double deviation() {
    double[] values = values();
    double mean = Arrays.stream(values).average().orElseThrow();
    return Math.sqrt(
        Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / (values.length - 1));
  }

  @Override
  default double scale() {
    double[] values = values();
    double deviation = deviation();
    return deviation > 0 ? deviation : values[0] != 0 ? Math.abs(values[0]) : 1;
  }
}
