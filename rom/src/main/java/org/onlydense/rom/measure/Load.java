package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import org.onlydense.rom.math.Vectors;

/**
 * What strikes a plane: a map of momentum per area, in square cells. In 2-D it has one row, per
 * unit of depth.
 *
 * @param corner of the map, in space
 * @param axes along its rows and its columns, and the plane's normal
 * @param densities row by row
 * @param momentum along the normal, with the little that falls outside the map
 * @param radius of the circle that takes half of that
 * @param fragmentMass what strikes of the heaviest fragment
 * @param fragmentSpeed its speed along the normal
 */
public record Load(
    double[] corner,
    double[][] axes,
    double cell,
    int columns,
    double[] densities,
    double momentum,
    double radius,
    double fragmentMass,
    double fragmentSpeed) {
  /** The map reaches this far beyond the circle that takes nine tenths of the momentum. */
  private static final double MARGIN = 1.5;

  private static final int LEAST_COLUMNS = 9;
  private static final int MOST_COLUMNS = 95;

  /** Takes two coordinates in the plane for each strike, and its momentum. */
  static Load of(
      double[] origin,
      double[][] axes,
      boolean flat,
      double spacing,
      double[] places,
      double[] pushes,
      double fragmentMass,
      double fragmentSpeed) {
    double[] middle = {
      quantile(i -> places[2 * i], pushes, 0.5), quantile(i -> places[2 * i + 1], pushes, 0.5)
    };
    IntToDoubleFunction offCentre =
        i -> Math.hypot(places[2 * i] - middle[0], places[2 * i + 1] - middle[1]);
    double width = 2 * MARGIN * quantile(offCentre, pushes, 0.9);
    // Cells must hold several particles each, or the peak would be one particle's.
    int columns =
        1
            | (int)
                Math.max(
                    LEAST_COLUMNS,
                    Math.min(
                        MOST_COLUMNS, flat ? pushes.length / 8.0 : Math.sqrt(pushes.length) / 2));
    int rows = flat ? 1 : columns;
    double cell = Math.max(spacing, width / columns);
    double[] densities = new double[rows * columns];
    for (int i = 0; i < pushes.length; i++) {
      double u = (places[2 * i] - middle[0]) / cell + (columns - 1) / 2.0;
      double v = flat ? 0 : (places[2 * i + 1] - middle[1]) / cell + (rows - 1) / 2.0;
      // Each strike is shared among the four nearest cells.
      for (int k = 0; k < 4; k++) {
        double column = Math.floor(u) + k % 2;
        double row = Math.floor(v) + (k < 2 ? 0 : 1);
        if (column >= 0 && column < columns && row >= 0 && row < rows) {
          densities[((int) row) * columns + (int) column] +=
              pushes[i]
                  * (1 - Math.abs(u - column))
                  * (1 - Math.abs(v - row))
                  / (flat ? cell : cell * cell);
        }
      }
    }
    double[] corner =
        Vectors.plus(
            Vectors.plus(origin, middle[0] - columns * cell / 2, axes[0]),
            middle[1] - rows * cell / 2,
            axes[1]);
    return new Load(
        corner,
        axes,
        cell,
        columns,
        densities,
        Arrays.stream(pushes).sum(),
        pushes.length == 0 ? Double.NaN : quantile(offCentre, pushes, 0.5),
        fragmentMass,
        fragmentSpeed);
  }

  private static double quantile(IntToDoubleFunction value, double[] weights, double share) {
    double[] values = IntStream.range(0, weights.length).mapToDouble(value).toArray();
    double[] sorted = weights.clone();
    if (values.length == 0) {
      return 0;
    }
    MathArrays.sortInPlace(values, sorted);
    Arrays.parallelPrefix(sorted, Double::sum);
    double wanted = share * sorted[sorted.length - 1];
    return values[
        IntStream.range(0, sorted.length).filter(k -> sorted[k] >= wanted).findFirst().orElse(0)];
  }

  public int rows() {
    return densities.length / columns;
  }

  /** Returns the greatest momentum per area. */
  public double peak() {
    return Arrays.stream(densities).max().orElse(0);
  }

  void put(String owner, Map<String, Double> quantities) {
    quantities.put(owner + ".momentum", momentum);
    quantities.put(owner + ".peak", peak());
    quantities.put(owner + ".radius", radius);
    quantities.put(owner + ".fragmentMass", fragmentMass);
    quantities.put(owner + ".fragmentSpeed", fragmentSpeed);
  }
}
