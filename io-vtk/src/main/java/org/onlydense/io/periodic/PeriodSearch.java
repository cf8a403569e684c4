package org.onlydense.io.periodic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.io.state.Decimals;
import org.onlydense.io.state.Medians;
import org.onlydense.io.state.MotionBounds;

/**
 * Finds the period along one axis. A particle that crosses a face seems to move one period less
 * than its velocity and its neighbouring steps say. The axis is periodic if such jumps stand well
 * apart from all other moves, agree on a length, and the particles stay within that length.
 */
final class PeriodSearch {
  /** The most jumps that are kept, which is plenty for a median. */
  private static final int MOST_KEPT = 100_000;

  private final int axis;
  private final double[] extents;
  private final List<Jump> jumps = new ArrayList<>();
  private int unfinished;
  private float[] previous = new float[0];
  private BitSet previouslyAbsent = new BitSet();
  private double previousInterval;
  private long moves;
  private long jumpCount;
  private long strays;
  private int stepsWithJumps;

  /** The summed residuals across this axis: of all particles, and of those that jump. */
  private final double[] across = new double[3];

  private final double[] acrossAtJumps = new double[3];

  /** A residual, with those of the steps around it scaled to its interval; NaN where unknown. */
  private record Jump(int index, double interval, double size, double before, double after) {
    double length() {
      return Math.abs(
          size - DoubleStream.of(before, after).filter(Double::isFinite).average().orElse(0));
    }

    boolean hasBothSides() {
      return Double.isFinite(before + after);
    }
  }

  PeriodSearch(int axis, double[] extents) {
    this.axis = axis;
    this.extents = extents;
  }

  void add(double interval, float[] residuals, BitSet absent) {
    double extent = extents[axis];
    for (; unfinished < jumps.size(); unfinished++) {
      Jump jump = jumps.get(unfinished);
      double after =
          absent.get(jump.index / 3)
              ? Double.NaN
              : smooth(residuals[jump.index]) * jump.interval / interval;
      jumps.set(unfinished, new Jump(jump.index, jump.interval, jump.size, jump.before, after));
    }
    long known = jumpCount;
    for (int p = absent.nextClearBit(0); 3 * p < residuals.length; p = absent.nextClearBit(p + 1)) {
      int i = 3 * p + axis;
      double size = Math.abs(residuals[i]);
      boolean jumped = size > extent / 2;
      moves += size > 0 ? 1 : 0;
      strays += size > extent / 4 && !jumped ? 1 : 0;
      jumpCount += jumped ? 1 : 0;
      for (int b = 0; b < 3 && size > 0; b++) {
        double aside = Math.abs(residuals[3 * p + b]);
        aside = aside > extents[b] / 2 ? Math.abs(aside - extents[b]) : aside;
        across[b] += aside;
        acrossAtJumps[b] += jumped ? aside : 0;
      }
      if (jumped && jumps.size() < MOST_KEPT) {
        double before =
            previous.length == 0 || previouslyAbsent.get(p)
                ? Double.NaN
                : smooth(previous[i]) * interval / previousInterval;
        jumps.add(new Jump(i, interval, residuals[i], before, Double.NaN));
      }
    }
    stepsWithJumps += jumpCount > known ? 1 : 0;
    previous = residuals;
    previouslyAbsent = absent;
    previousInterval = interval;
  }

  private double smooth(float residual) {
    return Math.abs(residual) > extents[axis] / 2 ? Double.NaN : residual;
  }

  /** Returns whether particles jump across the domain, in a way that ordinary motion does not. */
  boolean hasJumps() {
    return jumpCount > 0 && 5 * strays <= jumpCount;
  }

  /**
   * Says how the length of the jumps changes from the first third of them to the last, if that is
   * by more than their noise.
   */
  Optional<String> change() {
    double[] lengths =
        jumps.stream().filter(Jump::hasBothSides).mapToDouble(Jump::length).toArray();
    int third = lengths.length / 3;
    if (third < 3 || !hasJumps() || isReinserted()) {
      return Optional.empty();
    }
    double[] early = Arrays.copyOf(lengths, third);
    double[] late = Arrays.copyOfRange(lengths, lengths.length - third, lengths.length);
    double from = Medians.of(Arrays.stream(early));
    double to = Medians.of(Arrays.stream(late));
    double noise =
        Medians.of(
            DoubleStream.concat(
                Arrays.stream(early).map(x -> Math.abs(x - from)),
                Arrays.stream(late).map(x -> Math.abs(x - to))));
    // Fast particles may cross twice in a step.
    boolean changes =
        Math.abs(to - from) > Math.max(0.01 * from, 4 * noise)
            && Math.max(from, to) < 1.2 * extents[axis];
    return changes
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "along %s, particles jump by %.3g early on and by %.3g later",
                "xyz".charAt(axis),
                from,
                to))
        : Optional.empty();
  }

  /** Returns the period, or 0 if there is none. */
  double period(MotionBounds bounds, boolean hasVelocity) {
    if (!hasJumps() || (!hasVelocity && 2 * jumpCount > moves) || isReinserted()) {
      return 0;
    }
    double extent = bounds.extent(axis) - bounds.rounding(axis);
    boolean choosy = jumps.stream().anyMatch(Jump::hasBothSides);
    double[] lengths =
        jumps.stream()
            .filter(jump -> !choosy || jump.hasBothSides())
            .mapToDouble(jump -> jump.length() / Math.max(1, Math.rint(jump.length() / extent)))
            .toArray();
    double length = Medians.of(Arrays.stream(lengths));
    double deviation = Medians.of(Arrays.stream(lengths).map(other -> Math.abs(other - length)));
    long off =
        jumps.stream()
            .filter(jump -> Math.abs(Math.IEEEremainder(jump.size / length, 1)) > 0.25)
            .count();
    if (deviation > 0.1 * length || 5 * off > jumps.size()) {
      return 0;
    }
    // Errors under a thousandth come from smooth motion and do not average out. Larger ones are
    // noise, of which only that of different steps is independent.
    double error =
        Math.max(Math.min(3 * deviation, 1e-3 * length), 3 * deviation / Math.sqrt(stepsWithJumps))
            + 2 * bounds.rounding(axis);
    if (extent <= length + Math.max(error, 4 * deviation)) {
      // In thermal motion the jumps are noisy, but the particles fill the box up to a small gap.
      return Decimals.shortest(
          Math.max(extent, length - error),
          Math.max(
              length + error,
              extent + Math.min(error, 10 * extent / moves) + 2 * bounds.rounding(axis)));
    }
    // Some solvers wrap only when they rebuild their neighbour lists, so particles overshoot.
    return extent <= length * (jumpCount >= 10 ? 1.1 : 1.01)
        ? Decimals.shortest(length - error, length + error)
        : 0;
  }

  /**
   * An id that is reused at an inlet also moves sideways, unlike a particle that crosses a face.
   */
  private boolean isReinserted() {
    return IntStream.range(0, 3)
        .anyMatch(
            b ->
                b != axis
                    && acrossAtJumps[b] / jumpCount > 0.05 * extents[b] + 3 * across[b] / moves);
  }
}
