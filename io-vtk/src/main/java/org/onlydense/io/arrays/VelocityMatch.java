package org.onlydense.io.arrays;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.io.state.Medians;
import org.onlydense.io.state.Tracers;

/**
 * How an array compares with the motion, if it is taken as the velocity.
 *
 * @param misfit the median of |move - expected| / (|move| + |expected|) on the worst axis, after
 *     scaling. Medians let a few particles cross a periodic box. Unrelated values give about 1, and
 *     a true velocity at five frames to a period under 0.2
 * @param scale the factor that turns it into the motion's units
 * @param resolved whether it changes little between frames. A velocity that does not, as in thermal
 *     motion, need not agree
 * @param isDisplacement whether it changes by the moves themselves
 * @param isIncrement whether it varies, and is the move since the frame before
 * @param silent the number of particles that move while it is 0; they do not count in the rest
 * @param idleAxis whether it points along an axis on which nothing moves
 */
record VelocityMatch(
    double misfit,
    double scale,
    boolean resolved,
    boolean isDisplacement,
    boolean isIncrement,
    int silent,
    boolean idleAxis) {
  /**
   * Moves under this share of the root mean square may be those of a velocity that was rounded to
   * 0.
   */
  private static final double CREEP = 0.02;

  static VelocityMatch of(List<Step> steps, double[] times) {
    return of(steps, times, axis -> true);
  }

  static VelocityMatch of(List<Step> all, double[] times, IntPredicate axes) {
    int some =
        Math.min(
            all.size(),
            !all.isEmpty() && all.get(0).from().slots().length == Tracers.MOST ? 4 : 12);
    List<Step> steps =
        IntStream.range(0, some)
            .mapToObj(k -> all.get(k * (all.size() - 1) / Math.max(1, some - 1)))
            .toList();
    int count = steps.isEmpty() ? 0 : steps.get(0).from().x().length;
    double[] moves = new double[count * steps.size()];
    double[] said = new double[moves.length];
    double[] changes = new double[moves.length];
    double[] sizes = new double[moves.length];
    double[] ends = new double[moves.length];
    var speaks = new BitSet();
    for (int s = 0; s < steps.size(); s++) {
      Step step = steps.get(s);
      double dt = times[step.to().frame()] - times[step.from().frame()];
      for (int i = 0, at = s * count; i < count; i++, at++) {
        if (step.isKnown(i) && axes.test(i % 3)) {
          moves[at] = step.move(i);
          said[at] = 0.5 * (step.before(i) + step.after(i)) * dt;
          changes[at] = step.after(i) - step.before(i);
          ends[at] = step.after(i);
          sizes[at] = Math.abs(step.before(i)) + Math.abs(step.after(i));
          if (sizes[at] > 0) {
            speaks.set(i / 3);
          }
        }
      }
    }
    double creep = CREEP * rms(moves);
    if (creep == 0) {
      return new VelocityMatch(0, Double.NaN, false, false, false, 0, false);
    }
    var silent = new BitSet();
    var moved = new BitSet();
    for (int at = 0; at < moves.length; at++) {
      int particle = at % count / 3;
      if (Math.abs(moves[at]) > creep) {
        (speaks.get(particle) ? moved : silent).set(particle);
      }
    }
    // A wall may have a velocity and stay put, as a belt does.
    for (int at = 0; at < moves.length; at++) {
      if (!moved.get(at % count / 3)) {
        moves[at] = 0;
        said[at] = 0;
        sizes[at] = 0;
      }
    }
    if (rms(said) == 0) {
      return new VelocityMatch(
          1, Double.NaN, rms(sizes) == 0, false, false, silent.cardinality(), false);
    }
    double least = rms(said) / 4;
    double scale = median(large(said), i -> moves[i] / said[i]);
    boolean idle =
        IntStream.range(0, 3)
            .anyMatch(
                axis ->
                    along(axis, moves).allMatch(i -> moves[i] == 0)
                        && along(axis, said).anyMatch(i -> Math.abs(said[i]) > least / 100));
    return new VelocityMatch(
        scale > 0 ? misfit(moves, said, scale, least) : 1,
        scale,
        median(large(sizes), i -> Math.abs(changes[i]) / sizes[i]) < 0.2,
        median(large(moves), i -> Math.abs(changes[i] / moves[i] - 1)) < 0.02,
        median(
                large(moves),
                i -> Math.abs(ends[i] - moves[i]) < 0.01 * Math.abs(changes[i]) ? 1 : 0)
            == 1,
        silent.cardinality(),
        idle);
  }

  private static double misfit(double[] moves, double[] said, double scale, double least) {
    int[] large =
        IntStream.range(0, said.length)
            .filter(i -> Math.max(Math.abs(moves[i]) / scale, Math.abs(said[i])) > least)
            .toArray();
    double worst = 0;
    for (int a = 0; a < 3; a++) {
      int axis = a;
      int[] own = Arrays.stream(large).filter(i -> i % 3 == axis).toArray();
      if (10 * own.length > large.length) {
        worst =
            Math.max(
                worst,
                median(
                    own,
                    i ->
                        Math.abs(moves[i] - scale * said[i])
                            / (Math.abs(moves[i]) + Math.abs(scale * said[i]))));
      }
    }
    return worst;
  }

  private static IntStream along(int axis, double[] values) {
    return IntStream.range(0, values.length / 3).map(i -> 3 * i + axis);
  }

  /** Values under a quarter of their root mean square are left out as noise. */
  private static int[] large(double[] values) {
    double least = rms(values) / 4;
    return IntStream.range(0, values.length).filter(i -> Math.abs(values[i]) > least).toArray();
  }

  /** A sample of a thousand is enough, and spares a large run the sorting. */
  private static double median(int[] among, IntToDoubleFunction value) {
    int count = Math.min(among.length, 1001);
    return Medians.of(
        IntStream.range(0, count)
            .map(k -> among[(int) ((long) k * among.length / count)])
            .mapToDouble(value));
  }

  private static double rms(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value * value;
    }
    return Math.sqrt(sum / Math.max(1, values.length));
  }

  /** Tells whether the frames show no motion to compare with. */
  boolean isUntested() {
    return misfit == 0 && Double.isNaN(scale);
  }

  /** Tells whether it has the motion's shape, in whatever units. */
  boolean isProportional() {
    return misfit <= 0.25 && !isDisplacement;
  }

  boolean agrees() {
    return misfit <= 0.25 && Math.abs(scale - 1) <= 0.25;
  }

  /** Tells whether it agrees so well that it needs no name. */
  boolean isExact() {
    return misfit <= 0.05 && Math.abs(scale - 1) <= 0.02 && !idleAxis;
  }

  double error() {
    return misfit + Math.abs(scale - 1);
  }
}
