package org.onlydense.io.arrays;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.io.state.Medians;

/**
 * Finds a steady error in a velocity. Noise and coarse frames give errors that vary, so only steps
 * over which a particle's velocity hardly changes count, and most particles must keep their error.
 */
final class VelocityBias {
  private static final double SMOOTH = 0.1;
  private static final double STEADY = 0.02;
  private static final double OFF = 0.05;
  private static final double MOST = 0.8;
  private static final int FEWEST_STEPS = 3;

  private VelocityBias() {}

  /** One particle's smooth steps, three values each: its true rate, the array's mean and change. */
  private record Track(double[] rate, double[] said, double[] change) {
    double factor() {
      return dot(rate, said) / dot(said, said);
    }

    boolean keepsFactor() {
      double factor = factor();
      return factor > 0 && miss(i -> factor * said[i]) < STEADY * norm(rate);
    }

    double offset(int axis) {
      return rate[axis] - said[axis];
    }

    /** A velocity that is staggered in time is off by up to its change over a step. */
    boolean keepsOffset(double[] offset) {
      double whole = miss(i -> said[i]);
      return whole > Math.max(OFF * norm(rate), 1.2 * norm(change))
          && miss(i -> said[i] + offset[i % 3]) < OFF * whole;
    }

    private double miss(IntToDoubleFunction expected) {
      return norm(
          IntStream.range(0, rate.length)
              .mapToDouble(i -> rate[i] - expected.applyAsDouble(i))
              .toArray());
    }
  }

  /**
   * Says how the velocity is wrong, if it is.
   *
   * @param trueTimes whether the times are stated by the files and are no step numbers
   */
  static Optional<String> of(List<Step> steps, double[] times, boolean trueTimes) {
    int size = steps.isEmpty() ? 0 : steps.get(0).from().slots().length;
    List<Track> tracks =
        IntStream.range(0, size)
            .mapToObj(i -> track(steps, times, 3 * i))
            .filter(track -> track.rate.length >= 3 * FEWEST_STEPS)
            .toList();
    if (tracks.isEmpty() || tracks.size() < OFF * size) {
      return Optional.empty();
    }
    double[] factors =
        tracks.stream().filter(Track::keepsFactor).mapToDouble(Track::factor).toArray();
    double factor = Medians.of(tracks.stream().mapToDouble(Track::factor));
    // Beyond this, the factor is that of other units.
    boolean sameUnits = trueTimes && factor > 0.5 && factor < 2;
    if (factors.length >= MOST * tracks.size()) {
      if (Arrays.stream(factors).filter(own -> Math.abs(own / factor - 1) > 0.2).count()
          > STEADY * factors.length) {
        return Optional.of("by a factor that differs between particles, as a momentum would");
      }
      return sameUnits && Math.abs(factor - 1) > OFF
          ? Optional.of(String.format(Locale.ROOT, "by a steady factor of %.3g", 1 / factor))
          : Optional.empty();
    }
    double[] offset =
        IntStream.range(0, 3)
            .mapToDouble(
                axis -> Medians.of(tracks.stream().mapToDouble(track -> track.offset(axis))))
            .toArray();
    return trueTimes
            && tracks.stream().filter(track -> track.keepsOffset(offset)).count()
                >= MOST * tracks.size()
        ? Optional.of(
            String.format(
                Locale.ROOT, "by a steady %.3g, as a relative velocity would", norm(offset)))
        : Optional.empty();
  }

  private static Track track(List<Step> steps, double[] times, int at) {
    double[][] values = new double[3][3 * steps.size()];
    int count = 0;
    for (Step step : steps) {
      double dt = times[step.to().frame()] - times[step.from().frame()];
      double[] squares = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        int i = at + axis;
        values[0][count + axis] = step.move(i) / dt;
        values[1][count + axis] = (step.before(i) + step.after(i)) / 2;
        values[2][count + axis] = step.after(i) - step.before(i);
        for (int k = 0; k < 3; k++) {
          squares[k] += values[k][count + axis] * values[k][count + axis];
        }
      }
      if (squares[0] > 0 && Math.sqrt(squares[2]) < 2 * SMOOTH * Math.sqrt(squares[1])) {
        count += 3;
      }
    }
    return new Track(
        Arrays.copyOf(values[0], count),
        Arrays.copyOf(values[1], count),
        Arrays.copyOf(values[2], count));
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  private static double norm(double[] values) {
    return Math.sqrt(dot(values, values));
  }
}
