package org.onlydense.rom.limit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.Standardization;

/**
 * The coordinates in which a limit is nearly flat: the logarithms of the parameters, where those
 * are positive.
 *
 * <p>The margin of a design is measured along one of them, the pivot, so a margin of 0.05 is 5%
 * beyond the limit in that.
 */
final class Axes {
  /**
   * What a parameter's name suggests of it. More projectile fails a shield, and more wall saves it.
   */
  private enum Kind {
    PROJECTILE(".*(diam|radius|calib).*|d_?p?", 1, 1),
    WALL(".*thick.*|wall|bumper|t_?[bw]", -1, 0),
    SPEED(".*(speed|veloc).*|v_?[0in]?", 1, 0),
    OTHER(".*", 0, 0);

    private final String names;
    private final int direction;

    /** The logarithm of the prior odds that it is the pivot. */
    private final double favour;

    Kind(String names, int direction, double favour) {
      this.names = names;
      this.direction = direction;
      this.favour = favour;
    }

    static Kind of(String name) {
      // With an equals sign it is one value of a choice, such as wall=steel.
      return Stream.of(values())
          .filter(kind -> !name.contains("=") && name.toLowerCase(Locale.ROOT).matches(kind.names))
          .findFirst()
          .orElse(OTHER);
    }
  }

  /** The spread that is given to a parameter which has no logarithm: that of a typical study. */
  private static final double PLAIN_SPREAD = 0.3;

  /** Stands for zero, as a share of a parameter's least value. */
  private static final double NOTHING = 1e-3;

  private static final int MOST_LEVELS = 6;

  /** The parameters that vary. */
  final int[] varied;

  /** The particle spacing's column, which is not among those, or −1. */
  final int level;

  /** The logarithms of the shots' spacings, less their mean, in ascending order. */
  final double[] levels;

  /** How many shots each of those has. */
  private final long[] counts;

  /** The greatest standard deviation of a coordinate, which sets the scale of all priors. */
  final double unit;

  private final List<Kind> kinds;
  private final Standardization scaling;
  private final boolean[] logarithmic;
  private final double[] least;
  private final double[] spreads;

  Axes(Shots shots) {
    int width = shots.parameters().size();
    kinds = shots.parameters().stream().map(Kind::of).toList();
    DesignSpace space = DesignSpace.of(shots.designs());
    boolean[] scales = new boolean[width];
    for (int p = 0; p < width; p++) {
      scales[p] = kinds.get(p) != Kind.OTHER || !space.nearsZero(p);
    }
    scaling = Standardization.of(shots.designs(), scales);
    Ranges ranges = Ranges.around(shots.designs());
    int spacing = shots.parameters().indexOf(DesignPoint.SPACING);
    int[] free = IntStream.range(0, width).filter(ranges::isFree).toArray();
    // A study of nothing but the spacing has no other axis.
    level = IntStream.of(free).anyMatch(p -> p != spacing) ? spacing : -1;
    varied = IntStream.of(free).filter(p -> p != level).toArray();
    least = ranges.lower();
    logarithmic = scaling.logarithmic();
    spreads =
        IntStream.range(0, width)
            .mapToDouble(p -> logarithmic[p] ? scaling.deviation(p) : PLAIN_SPREAD)
            .toArray();
    unit = IntStream.of(varied).mapToDouble(p -> spreads[p]).max().orElse(PLAIN_SPREAD);
    double[] seen =
        Stream.of(shots.designs())
            .filter(design -> level >= 0)
            .mapToDouble(design -> spreads[level] * standard(design)[level])
            .distinct()
            .sorted()
            .toArray();
    levels =
        IntStream.of(Vectors.spread(0, seen.length, MOST_LEVELS))
            .mapToDouble(k -> seen[k])
            .toArray();
    counts =
        Arrays.stream(levels)
            .mapToLong(
                own ->
                    Stream.of(shots.designs())
                        .filter(
                            design -> nearest(standard(design)) == Arrays.binarySearch(levels, own))
                        .count())
            .toArray();
  }

  private int nearest(double[] point) {
    return Least.index(levels.length, k -> Math.abs(levels[k] - spreads[level] * point[level]));
  }

  /**
   * Returns how much the level of a standardized design leans on the best known one: 0 there, and
   * nearly 1 with a lone shot.
   */
  double borrowed(double[] point) {
    return level < 0
        ? 0
        : 1.0 / counts[nearest(point)] - 1.0 / Arrays.stream(counts).max().orElseThrow();
  }

  /** Returns a design in standard deviations of each coordinate. */
  double[] standard(double[] design) {
    double[] point = scaling.apply(design);
    for (int p = 0; p < point.length; p++) {
      // The scaling follows a tangent below the shots, but a power law goes on there.
      if (logarithmic[p]
          && design[p] < least[p]
          && (p == level || Arrays.binarySearch(varied, p) >= 0)) {
        double share = design[p] / least[p];
        point[p] += (Math.log(Math.max(NOTHING, share)) - (share - 1)) / spreads[p];
      }
    }
    return point;
  }

  double spread(int parameter) {
    return spreads[parameter];
  }

  /** Returns the parameters that are named like a size of the projectile or the wall. */
  int[] sizes() {
    return IntStream.of(varied)
        .filter(p -> kinds.get(p) == Kind.PROJECTILE || kinds.get(p) == Kind.WALL)
        .toArray();
  }

  /**
   * Returns the parameters that may be the impact speed: those named so or, if none is, any that is
   * positive.
   */
  int[] speeds() {
    int[] positive = IntStream.of(varied).filter(p -> logarithmic[p]).toArray();
    return IntStream.of(positive).anyMatch(this::isSpeed)
        ? IntStream.of(positive).filter(this::isSpeed).toArray()
        : positive;
  }

  boolean isSpeed(int parameter) {
    return kinds.get(parameter) == Kind.SPEED;
  }

  /**
   * Returns the logarithm of the prior odds of a pivot, along which failure grows for a sign of 1.
   */
  double favour(int pivot, int sign) {
    Kind kind = kinds.get(pivot);
    return kind.favour + kind.direction * sign;
  }
}
