package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Points;
import org.onlydense.rom.morph.Stencil;
import org.onlydense.rom.snapshots.Staging;

/**
 * A few frames of a sample of one run's own particles. A study keeps a sample of each run in
 * memory, to make its choices and to score its predictions.
 *
 * @param points the sample's indices in the run
 * @param shares for each part, how many particles one of the sample stands for
 * @param indices those of the frames in the run
 * @param elapsed the frames' times since the run's first
 */
public record RunSample(
    Body body,
    int[] points,
    double[] shares,
    int[] indices,
    double[] elapsed,
    List<Snapshot> frames) {
  /** Sixteen intervals follow an error through a run, and weigh its frames about evenly. */
  static final int FRAMES = 17;

  /** In all parts together. A hundred samples then take some 250 MB. */
  private static final int POINTS = 6000;

  private static final int LEAST_PART_POINTS = 100;

  /** Returns how many particles of each part a sample has at most. */
  public static int pointsPerPart(Body body) {
    return Math.max(LEAST_PART_POINTS, POINTS / body.parts());
  }

  /** Reads a sample with up to {@code most} particles of each part. */
  public static RunSample of(Run run, Body body, List<Field> fields, int most) {
    double[] times = run.times();
    double duration = times[times.length - 1] - times[0];
    int[] indices =
        IntStream.range(0, FRAMES)
            .map(j -> Vectors.floorIndex(times, times[0] + duration * (j + 1e-6) / (FRAMES - 1)))
            .distinct()
            .toArray();
    int[] points = Points.sample(body, most);
    Stencil picking = Stencil.picking(points);
    Body sample = body.select(points);
    return new RunSample(
        sample,
        points,
        shares(body, sample, part -> 1),
        indices,
        Arrays.stream(indices).mapToDouble(j -> times[j] - times[0]).toArray(),
        Arrays.stream(indices)
            .mapToObj(j -> picking.apply(Staging.checked(run, j, fields, body.size()), fields))
            .toList());
  }

  private static double[] shares(Body all, Body sample, IntToDoubleFunction before) {
    return IntStream.range(0, all.parts())
        .mapToDouble(
            part ->
                before.applyAsDouble(part)
                    * Points.members(all, part).length
                    / Math.max(1, Points.members(sample, part).length))
        .toArray();
  }

  /** Returns this sample with fewer particles. */
  public RunSample thinned(List<Field> fields, int most) {
    int[] kept = Points.sample(body, most);
    Stencil picking = Stencil.picking(kept);
    Body sample = body.select(kept);
    return new RunSample(
        sample,
        Arrays.stream(kept).map(i -> points[i]).toArray(),
        shares(body, sample, part -> shares[part]),
        indices,
        elapsed,
        frames.stream().map(frame -> picking.apply(frame, fields)).toList());
  }

  double duration() {
    return elapsed[elapsed.length - 1];
  }

  /** Returns the index of the last frame up to a time. */
  int frameAt(double time) {
    return Vectors.floorIndex(elapsed, time);
  }

  /** Interpolates arrays that belong to the frames, linearly in time. */
  float[] between(IntFunction<float[]> ofFrame, double time) {
    int j = Math.min(frameAt(time), elapsed.length - 2);
    double share = Math.min(1, (time - elapsed[j]) / (elapsed[j + 1] - elapsed[j]));
    return Vectors.plus(Vectors.times(1 - share, ofFrame.apply(j)), share, ofFrame.apply(j + 1));
  }

  /** Returns, for each part, the sum of squares of values over all the particles that are there. */
  double[] squares(float[] values, BitSet absent) {
    int width = values.length / body.size();
    double[] sums = new double[shares.length];
    for (int i = 0; i < values.length; i++) {
      int part = body.label(i / width);
      sums[part] += absent.get(i / width) ? 0 : shares[part] * values[i] * values[i];
    }
    return sums;
  }

  /** Returns the RMS slope of the first field at each particle: for a displacement, its strain. */
  double[] strain() {
    int neighbours = 4;
    double[] strain = new double[body.size()];
    Arrays.parallelSetAll(
        strain,
        i -> {
          KdTree.Neighbours near =
              body.tree(body.label(i)).nearest(body.positions(), i, 1 + neighbours);
          double sum = 0;
          for (int k = 1; k < near.points().length; k++) {
            double gap = near.distances()[k];
            sum += gap > 0 ? squaredDifference(i, near.points()[k]) / (gap * gap) : 0;
          }
          return Math.sqrt(sum);
        });
    return strain;
  }

  private double squaredDifference(int a, int b) {
    double sum = 0;
    for (Snapshot frame : frames) {
      float[] values = frame.values().get(0);
      int width = values.length / body.size();
      for (int c = 0; c < width && !frame.absent().get(a) && !frame.absent().get(b); c++) {
        double difference = values[a * width + c] - values[b * width + c];
        sum += difference * difference;
      }
    }
    return sum;
  }

  /** Returns a guess at each frame's time minus the field's true values; 0 at absent particles. */
  List<float[]> misses(int field, DoubleFunction<float[]> guess) {
    List<float[]> misses = new ArrayList<>();
    for (Snapshot frame : frames) {
      float[] miss =
          Vectors.plus(guess.apply(elapsed[misses.size()]), -1, frame.values().get(field));
      misses.add(Vectors.clear(miss, miss.length / body.size(), frame.absent()));
    }
    return misses;
  }

  /** Returns, for each frame's values, their mean square over all the run's particles. */
  double[] meanSquares(List<float[]> byFrame) {
    double particles =
        IntStream.range(0, body.size()).mapToDouble(i -> shares[body.label(i)]).sum();
    return IntStream.range(0, frames.size())
        .mapToDouble(
            j -> Arrays.stream(squares(byFrame.get(j), frames.get(j).absent())).sum() / particles)
        .toArray();
  }

  /**
   * Returns the norm of some misses over that of the field; 1 for any miss of a field that is zero.
   */
  double relativeError(int field, List<float[]> misses) {
    double wrong = Arrays.stream(meanSquares(misses)).sum();
    double size =
        Arrays.stream(meanSquares(frames.stream().map(frame -> frame.values().get(field)).toList()))
            .sum();
    return size > 0 ? Math.sqrt(wrong / size) : Math.signum(wrong);
  }
}
