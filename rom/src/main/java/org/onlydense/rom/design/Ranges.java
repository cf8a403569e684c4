package org.onlydense.rom.design;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Vectors;

/**
 * The least and the greatest value of each parameter. One whose ends are equal is fixed. Searches
 * work in the unit cube of the others, the free ones, and take the logarithm of one that spans
 * decades.
 *
 * @param lists the parameters that take only some values
 */
public record Ranges(double[] lower, double[] upper, List<Listed> lists) {
  /**
   * Parameters that together take one of some rows: one with its gauges, or the indicators of a
   * choice.
   *
   * @param rows in ascending order, for one parameter
   */
  public record Listed(int[] columns, double[][] rows) {
    private boolean has(int parameter) {
      return IntStream.of(columns).anyMatch(column -> column == parameter);
    }

    private int nearest(double[] design) {
      double[] own = IntStream.of(columns).mapToDouble(p -> design[p]).toArray();
      return Least.index(rows.length, row -> Vectors.squaredDistance(rows[row], own));
    }

    private void put(int row, double[] design) {
      IntStream.range(0, columns.length).forEach(c -> design[columns[c]] = rows[row][c]);
    }
  }

  /** Returns ranges in which every value is allowed. */
  public Ranges(double[] lower, double[] upper) {
    this(lower, upper, List.of());
  }

  public Ranges {
    if (lower.length != upper.length
        || IntStream.range(0, lower.length).anyMatch(p -> !(lower[p] <= upper[p]))) {
      throw new IllegalArgumentException("each range must ascend");
    }
  }

  /** Returns the smallest ranges that hold some designs. */
  public static Ranges around(double[][] designs) {
    var space = DesignSpace.of(designs);
    return new Ranges(space.lower(), space.upper());
  }

  /** Returns these ranges with that of one parameter replaced. */
  public Ranges with(int parameter, double least, double greatest) {
    double[] low = lower.clone();
    double[] high = upper.clone();
    low[parameter] = least;
    high[parameter] = greatest;
    return new Ranges(low, high, lists.stream().filter(list -> !list.has(parameter)).toList());
  }

  /** Returns these ranges with some parameters held to a list. */
  public Ranges with(Listed list) {
    Ranges box = around(list.rows);
    Ranges bounded = this;
    for (int c = 0; c < list.columns.length; c++) {
      bounded = bounded.with(list.columns[c], box.lower[c], box.upper[c]);
    }
    return list.rows.length == 1
        ? bounded
        : new Ranges(
            bounded.lower,
            bounded.upper,
            Stream.concat(bounded.lists.stream(), Stream.of(list)).toList());
  }

  /**
   * Returns these ranges, longer by a share at each end. What is positive stays so, and what is
   * fixed.
   */
  public Ranges widened(double share) {
    double[] low = new double[lower.length];
    double[] high = new double[lower.length];
    Arrays.setAll(
        low, p -> lower[p] > 0 ? lower[p] * Math.pow(lower[p] / upper[p], share) : at(p, -share));
    Arrays.setAll(high, p -> at(p, 1 + share));
    return new Ranges(low, high);
  }

  /**
   * Returns these ranges with a parameter held at each of its listed values; none if it has no
   * list.
   */
  public List<Ranges> eachListed(int parameter) {
    return list(parameter).stream()
        .flatMap(
            list ->
                Arrays.stream(list.rows())
                    .map(row -> with(new Listed(list.columns(), new double[][] {row}))))
        .toList();
  }

  /** Returns these ranges with all but some parameters fixed. */
  public Ranges only(IntPredicate kept) {
    Ranges rest = this;
    for (int p = 0; p < lower.length; p++) {
      rest = kept.test(p) ? rest : rest.with(p, lower[p], lower[p]);
    }
    return rest;
  }

  private Optional<Listed> list(int parameter) {
    return lists.stream().filter(list -> list.has(parameter)).findFirst();
  }

  public boolean isListed(int parameter) {
    return list(parameter).isPresent();
  }

  boolean isLogarithmic(int parameter) {
    return DesignSpace.spansDecades(lower[parameter], upper[parameter]);
  }

  /** Returns the first parameter of each axis of the unit cube. */
  private int[] axes() {
    return IntStream.range(0, lower.length)
        .filter(p -> list(p).map(list -> list.columns[0] == p).orElse(isFree(p)))
        .toArray();
  }

  /** Returns how many values each axis of the unit cube has, or 0 if it is continuous. */
  int[] levels() {
    return IntStream.of(axes()).map(p -> list(p).map(list -> list.rows.length).orElse(0)).toArray();
  }

  /** Returns the value at a share of a parameter's range, which may lie outside it. */
  public double at(int parameter, double share) {
    return isLogarithmic(parameter)
        ? lower[parameter] * Math.pow(upper[parameter] / lower[parameter], share)
        : lower[parameter] + share * (upper[parameter] - lower[parameter]);
  }

  /** Returns the share of a free parameter's range at which a value lies. */
  public double share(int parameter, double value) {
    return isLogarithmic(parameter)
        ? Math.log(value / lower[parameter]) / Math.log(upper[parameter] / lower[parameter])
        : (value - lower[parameter]) / (upper[parameter] - lower[parameter]);
  }

  public boolean isFree(int parameter) {
    return lower[parameter] < upper[parameter];
  }

  /** Returns the number of free parameters, with those of one list as one. */
  public int dimensions() {
    return axes().length;
  }

  boolean contains(double[] design) {
    return IntStream.range(0, lower.length)
        .allMatch(p -> design[p] >= lower[p] && design[p] <= upper[p]);
  }

  /**
   * Returns the design at a point of the unit cube, or at the nearest one if it lies outside.
   * Values are rounded to {@code digits} digits of their range, so that they can be typed.
   */
  double[] design(double[] unit, int digits) {
    double[] design = lower.clone();
    int[] axes = axes();
    for (int axis = 0; axis < axes.length; axis++) {
      int p = axes[axis];
      double share = Math.max(0, Math.min(1, unit[axis]));
      list(p)
          .ifPresentOrElse(
              list ->
                  list.put(
                      Math.min(list.rows.length - 1, (int) (share * list.rows.length)), design),
              () ->
                  design[p] =
                      share == 0
                          ? lower[p]
                          : share == 1 ? upper[p] : rounded(p, at(p, share), digits));
    }
    return design;
  }

  private double rounded(int parameter, double value, int digits) {
    double size = isLogarithmic(parameter) ? value : upper[parameter] - lower[parameter];
    double rounded =
        BigDecimal.valueOf(value)
            .setScale(digits - 1 - (int) Math.floor(Math.log10(size)), RoundingMode.HALF_EVEN)
            .doubleValue();
    return Math.max(lower[parameter], Math.min(upper[parameter], rounded));
  }

  /** Returns a design's place in the unit cube. */
  double[] unit(double[] design) {
    return IntStream.of(axes())
        .mapToDouble(
            p ->
                list(p)
                    .map(list -> (list.nearest(design) + 0.5) / list.rows.length)
                    .orElseGet(() -> share(p, design[p])))
        .toArray();
  }

  /** Returns designs that fill the ranges evenly, rounded to some digits of each range. */
  public double[][] sample(int count, int digits, long seed) {
    return Arrays.stream(sobol(count, new Random(seed)))
        .map(unit -> design(unit, digits))
        .toArray(double[][]::new);
  }

  /** Returns Sobol points of the unit cube, shifted at random (Cranley and Patterson, 1976). */
  double[][] sobol(int count, Random random) {
    var sequence = new SobolSequenceGenerator(dimensions());
    double[] shift = random.doubles(dimensions()).toArray();
    double[][] points = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] point = sequence.nextVector();
      Arrays.setAll(point, p -> (point[p] + shift[p]) % 1);
      points[i] = point;
    }
    return points;
  }

  /** Returns the smallest ranges that hold some designs. */
  public static Ranges around(List<DesignPoint> designs) {
    return around(DesignPoint.matrix(designs));
  }
}
