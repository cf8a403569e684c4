package org.onlydense.workflow.audit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.PeriodicBox;
import org.onlydense.workflow.model.Losses;

/**
 * Compares positions in a periodic box, where a point on a face may be written on the opposite one.
 */
record PeriodicMisses(PeriodicBox box, DataArray theirPoints) {
  /** Takes the box that the frame states, which may change during a run, or else the model's. */
  static PeriodicMisses of(Frame theirs, PeriodicBox fitted) {
    return new PeriodicMisses(
        theirs.fieldArrays().stream()
            .filter(array -> array.name().equals(PeriodicBox.ARRAY) && array.length() == 9)
            .findFirst()
            .map(array -> PeriodicBox.ofArray(array.toDoubles()))
            .orElse(fitted),
        theirs.points());
  }

  PairedRows.Miss ofPoints(DataArray ours) {
    if (!box.isPeriodic()) {
      return PairedRows.between(theirPoints, ours);
    }
    return (row, place, c) -> {
      double[] periods = periodsTo(row, axis -> ours.getDouble(3 * place + axis));
      double point = theirPoints.getDouble(3 * row + c);
      for (int axis = c; axis < 3; axis++) {
        point += periods[axis] * box.edge(axis, c);
      }
      return PairedRows.miss(point, ours.getDouble(3 * place + c));
    };
  }

  /** Compares one of a dump's {@link Losses#IMAGES} with the model's unwrapped positions. */
  PairedRows.Miss ofImages(DataArray column, double[] reference, DataArray displacement) {
    int axis = Losses.IMAGES.indexOf(column.name()) % 3;
    boolean counts = countsPeriods(column);
    return (row, place, c) -> {
      IntToDoubleFunction unwrapped =
          a -> reference[3 * place + a] + displacement.getDouble(3 * place + a);
      return PairedRows.miss(
          column.getDouble(row),
          counts ? periodsTo(row, unwrapped)[axis] : unwrapped.applyAsDouble(axis));
    };
  }

  static boolean countsPeriods(DataArray column) {
    return column.name().startsWith("i");
  }

  /** Returns the whole periods, along each axis, from a row's point to another. */
  private double[] periodsTo(int row, IntToDoubleFunction other) {
    double[] gap = new double[3];
    Arrays.setAll(gap, c -> other.applyAsDouble(c) - theirPoints.getDouble(3 * row + c));
    double[] periods = new double[3];
    Arrays.setAll(periods, axis -> Math.rint(box.span(axis, gap[0], gap[1], gap[2])));
    return periods;
  }
}
