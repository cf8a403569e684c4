package org.onlydense.rom.study;

import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * One field's coefficients through a run, by the time since its first frame.
 *
 * @param ballistic whether they go on at their last rate after the run's end, as a displacement's
 *     do, or stay as they are
 * @param cutShort whether the run ends before its event does, so that it says nothing of later
 *     times
 */
public record Curve(double[] elapsed, double[][] rows, boolean ballistic, boolean cutShort) {
  /** The last rate is taken over this share of the run, which averages out vibration. */
  private static final double TAIL = 0.08;

  double duration() {
    return elapsed[elapsed.length - 1];
  }

  int width() {
    return rows[0].length;
  }

  double[] at(double time) {
    double[] values = new double[width()];
    addTo(values, 1, time);
    return values;
  }

  /** Adds a multiple of the value at a time, on a cubic Hermite curve with centred slopes. */
  void addTo(double[] sum, double weight, double time) {
    int last = elapsed.length - 1;
    if (time <= 0) {
      Loops.add(sum, weight, rows[0]);
    } else if (time >= duration()) {
      int from = Math.min(last - 1, Vectors.floorIndex(elapsed, (1 - TAIL) * duration()));
      double further = ballistic ? (time - duration()) / (duration() - elapsed[from]) : 0;
      Loops.add(sum, weight * (1 + further), rows[last]);
      Loops.add(sum, -weight * further, rows[from]);
    } else {
      int j = Vectors.floorIndex(elapsed, time);
      int before = Math.max(0, j - 1);
      int after = Math.min(last, j + 2);
      double step = elapsed[j + 1] - elapsed[j];
      double s = (time - elapsed[j]) / step;
      double rise = s * s * (3 - 2 * s);
      double start = s * (1 - s) * (1 - s) * step / (elapsed[j + 1] - elapsed[before]);
      double end = s * s * (s - 1) * step / (elapsed[after] - elapsed[j]);
      Loops.add(sum, -weight * start, rows[before]);
      Loops.add(sum, weight * (1 - rise - end), rows[j]);
      Loops.add(sum, weight * (rise + start), rows[j + 1]);
      Loops.add(sum, weight * end, rows[after]);
    }
  }

  /** Returns the curve of each row times a matrix. */
  Curve times(double[][] matrix) {
    return new Curve(elapsed, Matrices.multiply(rows, matrix), ballistic, cutShort);
  }
}
