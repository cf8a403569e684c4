package org.onlydense.workflow.report;

import com.fasterxml.jackson.databind.util.StdConverter;

/** Measured values as JSON has them: whole where they can be, as counts are, and null for NaN. */
final class JsonNumbers extends StdConverter<double[], Number[]> {
  @Override
  public Number[] convert(double[] values) {
    return of(values);
  }

  static Number[] of(double... values) {
    Number[] numbers = new Number[values.length];
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if (Double.isFinite(value)) {
        boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
        numbers[k] = whole ? (Number) (long) value : (Number) value;
      }
    }
    return numbers;
  }
}
