package org.onlydense.rom.dynamics;

import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/** What a state is made of, and so how it moves when nothing has been learned. */
public enum Order {
  /** Coefficients of fields, which stay as they are. */
  FIRST,
  /** Coefficients of displacement and then as many of velocity, which move ballistically. */
  SECOND;

  /** Returns the rate of a state when nothing has been learned. */
  double[] rate(double[] state) {
    double[] rate = new double[state.length];
    if (this == SECOND) {
      System.arraycopy(state, state.length / 2, rate, 0, state.length / 2);
    }
    return rate;
  }

  /** Returns a state after a time of ballistic motion, or of no change. */
  public double[] coast(double[] state, double time) {
    return Vectors.plus(state, time, rate(state));
  }

  /** Returns, for each entry, the root mean square of its half (second order) or of the whole. */
  double[] scales(List<double[]> states) {
    int size = states.get(0).length;
    int block = this == SECOND ? size / 2 : size;
    double[] squares = new double[size / block];
    for (double[] state : states) {
      for (int i = 0; i < size; i++) {
        squares[i / block] += state[i] * state[i] / block / states.size();
      }
    }
    return IntStream.range(0, size)
        .mapToDouble(i -> Math.sqrt(squares[i / block]) + 1e-12)
        .toArray();
  }
}
