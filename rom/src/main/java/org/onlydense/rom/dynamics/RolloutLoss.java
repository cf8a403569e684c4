package org.onlydense.rom.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.onlydense.rom.dynamics.TrainableDynamics.Interval;
import org.onlydense.rom.math.Algebra;
import org.onlydense.rom.math.Descent;
import org.onlydense.rom.math.Vectors;

/**
 * Half the weighted squared error of free rollouts over some windows. A window is one row of a
 * batch: its parameters and first state, then each step's time, length, true end and weights.
 *
 * @param size of a state
 */
record RolloutLoss(TrainableDynamics model, int parameters, int size) implements Descent.Objective {
  private int stride() {
    return 2 + 2 * size;
  }

  /**
   * Packs windows. Steps that end between frames, or that only fill a row, have no weight.
   *
   * @param weights for each frame after the first
   * @param padding gives the steps of a row from those that the longest window needs
   */
  double[][] batch(List<Trajectory> windows, double[][] weights, IntUnaryOperator padding) {
    List<double[]> rows = windows.stream().map(window -> row(window, weights)).toList();
    int steps = rows.stream().mapToInt(row -> steps(row.length)).max().orElseThrow();
    int width =
        parameters
            + size
            + stride()
                * padding.applyAsInt(Math.max(1, Math.min(TrainableDynamics.MOST_PARTS, steps)));
    return rows.stream().map(row -> Arrays.copyOf(row, width)).toArray(double[][]::new);
  }

  private int steps(int width) {
    return (width - parameters - size) / stride();
  }

  private double[] row(Trajectory window, double[][] weights) {
    List<double[]> parts = new ArrayList<>(List.of(window.parameters(), window.states()[0]));
    for (int j = 1; j < window.size(); j++) {
      double gap = window.times()[j] - window.times()[j - 1];
      int count = TrainableDynamics.parts(gap);
      for (int part = 0; part < count; part++) {
        parts.add(new double[] {window.times()[j - 1] + part * gap / count, gap / count});
        parts.add(window.states()[j]);
        parts.add(part == count - 1 ? weights[j - 1] : new double[size]);
      }
    }
    return Vectors.join(parts.toArray(double[][]::new));
  }

  @Override
  public <T> void pullBack(Algebra<T> algebra, T batch, int width) {
    record Taken<T>(T start, T end, T slope, Interval<T> interval) {}
    List<Taken<T>> taken = new ArrayList<>();
    T given = algebra.columns(batch, 0, parameters);
    T state = algebra.columns(batch, parameters, parameters + size);
    for (int at = parameters + size; at < width; at += stride()) {
      var interval =
          new Interval<>(
              given, algebra.columns(batch, at, at + 1), algebra.columns(batch, at + 1, at + 2));
      T start = algebra.leaf(state);
      state = model.advance(algebra, start, interval);
      T error = algebra.plus(state, -1, algebra.columns(batch, at + 2, at + 2 + size));
      T slope = algebra.times(error, algebra.columns(batch, at + 2 + size, at + stride()));
      taken.add(new Taken<>(start, state, slope, interval));
    }
    T adjoint = algebra.scaled(0, state);
    for (int j = taken.size() - 1; j >= 0; j--) {
      Taken<T> step = taken.get(j);
      adjoint =
          model.pullBack(
              algebra, step.start, step.end, algebra.plus(adjoint, step.slope), step.interval);
    }
  }
}
