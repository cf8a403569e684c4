package org.onlydense.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The cell of a periodic run. A particle that leaves through one face comes back through the
 * opposite one.
 *
 * @param origin the lowest corner
 * @param periods the length along x, y and z, or 0 for an axis that is not periodic
 * @param slopes all 0 unless the cell is sheared (triclinic): the change of x per unit y, of x per
 *     unit z and of y per unit z along its edges
 */
public record PeriodicBox(double[] origin, double[] periods, double[] slopes) {
  /** The field array in which a file states its box, as {@link #toArray} gives it. */
  public static final String ARRAY = "PeriodicBox";

  /** The field array in which a file states the sides of its box, which need not be periodic. */
  public static final String SIZE = "BoxSize";

  public static final PeriodicBox NONE = of(new double[3], new double[3]);

  /**
   * A point within this share of a period of a face is taken to lie on the lower one, so that
   * rounding does not throw a layer of particles across the box.
   */
  private static final double ON_FACE = 1e-6;

  public PeriodicBox {
    if (!Stream.of(origin, periods, slopes)
            .allMatch(part -> part.length == 3 && Arrays.stream(part).allMatch(Double::isFinite))
        || Arrays.stream(periods).anyMatch(period -> period < 0)) {
      throw new IllegalArgumentException(
          "a box needs three finite numbers each for its origin, periods and slopes, and no negative period");
    }
  }

  /** Returns a box with right angles. */
  public static PeriodicBox of(double[] origin, double[] periods) {
    return new PeriodicBox(origin, periods, new double[3]);
  }

  /** The inverse of {@link #toArray}. */
  public static PeriodicBox ofArray(double[] numbers) {
    if (numbers.length != 9) {
      throw new IllegalArgumentException("a box is nine numbers");
    }
    return new PeriodicBox(
        Arrays.copyOfRange(numbers, 0, 3),
        Arrays.copyOfRange(numbers, 3, 6),
        Arrays.copyOfRange(numbers, 6, 9));
  }

  /** Returns the origin, the periods and the slopes. */
  public double[] toArray() {
    return Stream.of(origin, periods, slopes).flatMapToDouble(Arrays::stream).toArray();
  }

  public boolean isPeriodic() {
    return periods[0] > 0 || periods[1] > 0 || periods[2] > 0;
  }

  /** Returns a component of the translation by one period along an axis. */
  public double edge(int axis, int component) {
    return component > axis
        ? 0
        : periods[axis] * (component == axis ? 1 : slopes[axis + component - 1]);
  }

  /** Returns how many periods along an axis a vector spans; 0 if the axis is not periodic. */
  public double span(int axis, double x, double y, double z) {
    double across = y - slopes[2] * z;
    double length = axis == 2 ? z : axis == 1 ? across : x - slopes[0] * across - slopes[1] * z;
    return periods[axis] == 0 ? 0 : length / periods[axis];
  }

  /** Moves the coordinate triple that starts at {@code first} into the box, along one axis. */
  public void wrap(int axis, double[] points, int first) {
    double span =
        span(
            axis,
            points[first] - origin[0],
            points[first + 1] - origin[1],
            points[first + 2] - origin[2]);
    double periodsOff = Math.min(span, Math.floor(span + ON_FACE));
    for (int c = 0; c <= axis && periodsOff != 0; c++) {
      points[first + c] -= periodsOff * edge(axis, c);
    }
    if (periodsOff != 0) {
      points[first + axis] =
          isSheared() ? points[first + axis] : Math.max(origin[axis], points[first + axis]);
    }
  }

  private boolean isSheared() {
    return slopes[0] != 0 || slopes[1] != 0 || slopes[2] != 0;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PeriodicBox box && Arrays.equals(toArray(), box.toArray());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(toArray());
  }

  @Override
  public String toString() {
    return IntStream.range(0, 3)
        .filter(axis -> periods[axis] > 0)
        .mapToObj(
            axis ->
                "%s with period %s, from %s"
                    .formatted("xyz".charAt(axis), brief(periods[axis]), brief(origin[axis])))
        .collect(Collectors.joining(" and "));
  }

  private static String brief(double value) {
    return new BigDecimal(value).round(new MathContext(7)).stripTrailingZeros().toPlainString();
  }
}
