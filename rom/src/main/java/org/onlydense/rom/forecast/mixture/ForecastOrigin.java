package org.onlydense.rom.forecast.mixture;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.dynamics.Trajectory;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Ballistic;
import org.onlydense.rom.forecast.Disagreement;
import org.onlydense.rom.forecast.Frames;
import org.onlydense.rom.forecast.VelocityScale;
import org.onlydense.rom.forecast.bodies.Kinematics;
import org.onlydense.rom.forecast.bodies.Partition;
import org.onlydense.rom.forecast.bodies.Partitioner;
import org.onlydense.rom.forecast.predictors.Past;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * A time from which a forecast is tested, with what was known of the run by then: a POD of those,
 * their coefficients, and the anchor. POD stands in for the model's basis, because that one has
 * seen the frames to be predicted.
 */
final class ForecastOrigin {
  /** Forces are judged over this last share of the run: many frames, but soon after a collision. */
  private static final double RECENT = 1 / 16.0;

  /** Kinetic energy that rises by less than this share of its last value is only fluctuating. */
  private static final double RISE = 0.02;

  private static final int ENERGY_FRAMES = 24;

  final BacktestSample sample;

  /** The times of the known frames. */
  final double[] times;

  final List<ModeMatrix> modes;
  final Lookback lookback;
  final double pace;
  final Partition partition;
  final Anchor anchor;
  final float[] disagreement;
  private final Map<Integer, double[][]> projected = new HashMap<>();

  ForecastOrigin(BacktestSample sample, int count) {
    this.sample = sample;
    times = Arrays.copyOf(sample.times(), count);
    modes = SamplePod.of(sample.fields(), sample.frames(), count, sample.modes());
    lookback = Lookback.of(times, this::coefficients);
    boolean hasVelocity = Fields.of(sample.fields()).velocity().isPresent();
    pace = hasVelocity ? VelocityScale.of(List.of(lookback.recent())) : 1;
    partition = sample.partitions().apply(pace, times);
    anchor = anchor(times).with(partition);
    disagreement = Disagreement.inRun(modes.get(0), lookback.whole(), lookback.recent(), anchor);
  }

  /** Divides particles as they are at the last of some times. */
  static Partitioner partition(
      Body body, boolean whole, List<Field> fields, double pace, double[] times, Frames frames) {
    int last = times.length - 1;
    double span = times[last] - times[0];
    int earlier = Trajectory.frameBefore(times, Anchor.WINDOW * span);
    IntFunction<Kinematics> at =
        j ->
            new Kinematics(
                times[j],
                frames.read(j, 0),
                Ballistic.velocity(fields, pace, times, j, frames),
                frames.absent(j));
    return new Partitioner(
        body,
        whole,
        at.apply(last),
        at.apply(Trajectory.frameBefore(times, RECENT * span)),
        new Kinematics(
            times[earlier], frames.read(earlier, 0), new float[0], frames.absent(earlier)));
  }

  private double[][] coefficients(int frame) {
    return projected.computeIfAbsent(
        frame,
        j ->
            IntStream.range(0, modes.size())
                .mapToObj(f -> modes.get(f).inner(sample.frames().read(j, f)))
                .toArray(double[][]::new));
  }

  private Anchor anchor(double[] until) {
    return Anchor.of(sample.fields(), modes, until, this::coefficients, 1, sample.frames());
  }

  int last() {
    return times.length - 1;
  }

  double span() {
    return times[last()] - times[0];
  }

  /** Returns the time from the origin to a later frame. */
  double ahead(int frame) {
    return sample.times()[frame] - times[last()];
  }

  /**
   * Returns the mean disagreement of the past rates, which is large while the motion is changing.
   */
  double unrest() {
    return Disagreement.mean(disagreement);
  }

  /** Tells whether anything has moved so far. */
  boolean moved() {
    return Arrays.stream(lookback.whole().coefficients()).anyMatch(c -> Vectors.norm(c[0]) > 0);
  }

  Past past(boolean recent, int field) {
    return lookback.past(recent, sample.fields(), field, pace, span());
  }

  /** Tells whether the kinetic energy rose at any time in the later half of the known frames. */
  boolean gainedEnergy() {
    double least = Double.POSITIVE_INFINITY;
    double rise = 0;
    double energy = 0;
    BitSet before = sample.frames().absent(last() / 2);
    BitSet after = sample.frames().absent(last());
    for (int j : Vectors.spread(last() / 2, times.length, ENERGY_FRAMES)) {
      float[] v = Ballistic.velocity(sample.fields(), pace, times, j, sample.frames());
      energy = 0;
      for (int at = 0; at < v.length; at++) {
        boolean counts = !before.get(at / 3) && !after.get(at / 3);
        energy += counts ? sample.body().mass(at / 3) * v[at] * v[at] : 0;
      }
      least = Math.min(least, energy);
      rise = Math.max(rise, energy - least);
    }
    return rise > RISE * energy;
  }

  MixtureEvolution evolution(MixtureDynamics dynamics) {
    return new MixtureEvolution(dynamics, sample.fields(), sample.body(), modes, lookback, anchor);
  }

  /** Returns the particles that cannot be scored at a later frame. */
  BitSet missing(int frame) {
    var missing = (BitSet) sample.frames().absent(frame).clone();
    missing.or(sample.frames().absent(last()));
    return missing;
  }

  /**
   * Returns the past from which frequencies are estimated. For the motion it leaves out the loose
   * particles, if they are few, since one that flies off fast would outweigh all the rest.
   */
  Past signal(int field) {
    Past past = past(false, field);
    int points = sample.body().size();
    int[] bonded =
        IntStream.range(0, points)
            .filter(i -> partition.group(i) != Partition.Group.LOOSE.index)
            .toArray();
    if (field > 0 || bonded.length == points || bonded.length < 0.9 * points) {
      return past;
    }
    ModeMatrix part = modes.get(0).select(bonded);
    Matrices.Eigen metric = Matrices.eigen(part.inner(part));
    // What is left of a mode of loose particles is rounding, and is cut off.
    return past.along(metric.scaled(value -> value > 1e-5 ? Math.sqrt(value) : 0));
  }
}
