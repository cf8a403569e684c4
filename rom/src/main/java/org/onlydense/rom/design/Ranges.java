package org.onlydense.rom.design;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.onlydense.rom.data.DesignPoint;

/**
 * The least and the greatest value of each parameter. One whose ends are equal is fixed. Searches
 * work in the unit cube of the others, the free ones.
 */
public record Ranges(double[] lower, double[] upper) {
  public Ranges {
    if (lower.length != upper.length
        || IntStream.range(0, lower.length).anyMatch(p -> !(lower[p] <= upper[p]))) {
      throw new IllegalArgumentException("each range must ascend");
    }
  }

  /** Returns the smallest ranges that hold some designs. */
  public static Ranges around(double[][] designs) {
    double[] lower = designs[0].clone();
    double[] upper = designs[0].clone();
    for (double[] design : designs) {
      Arrays.setAll(lower, p -> Math.min(lower[p], design[p]));
      Arrays.setAll(upper, p -> Math.max(upper[p], design[p]));
    }
    return new Ranges(lower, upper);
  }

  /** Returns these ranges with that of one parameter replaced. */
  public Ranges with(int parameter, double least, double greatest) {
    double[] low = lower.clone();
    double[] high = upper.clone();
    low[parameter] = least;
    high[parameter] = greatest;
    return new Ranges(low, high);
  }

  public boolean isFree(int parameter) {
    return lower[parameter] < upper[parameter];
  }

  /** Returns the number of free parameters. */
  public int dimensions() {
    return (int) IntStream.range(0, lower.length).filter(this::isFree).count();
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
    for (int p = 0, free = 0; p < design.length; p++) {
      if (isFree(p)) {
        double share = unit[free++];
        double width = upper[p] - lower[p];
        double rounded =
            BigDecimal.valueOf(lower[p] + Math.max(0, Math.min(1, share)) * width)
                .setScale(digits - 1 - (int) Math.floor(Math.log10(width)), RoundingMode.HALF_EVEN)
                .doubleValue();
        double inside = Math.max(lower[p], Math.min(upper[p], rounded));
        design[p] = share <= 0 ? lower[p] : share >= 1 ? upper[p] : inside;
      }
    }
    return design;
  }

  /** Returns a design's place in the unit cube. */
  double[] unit(double[] design) {
    return IntStream.range(0, lower.length)
        .filter(this::isFree)
        .mapToDouble(p -> (design[p] - lower[p]) / (upper[p] - lower[p]))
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
