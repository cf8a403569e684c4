package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;

/**
 * Records how the motion of a run's own particles is distributed, before any morph or basis smooths
 * it.
 */
public final class RunProfile {
  /** Quantiles are kept for at most this many frames. */
  private static final int MOST_FRAMES = 9;

  private final int[] fields;
  private final double[] elapsed;
  private final int[] detailed;
  private final double[][] directions;

  /** By field of the motion, group of parts and frame: the mean and then the spread. */
  private final double[][][][] moments;

  private final double[][][][] quantiles;

  /** By frame and group. */
  private final double[][] masses;

  /** Prepares for the frames at some times of a run, in a study with this common shape. */
  public RunProfile(Body common, List<Field> all, double[] times) {
    fields = Correction.motion(all);
    elapsed = Arrays.stream(times).map(time -> time - times[0]).toArray();
    detailed = Vectors.evenly(times.length, MOST_FRAMES);
    directions = Swarm.directions(common);
    int groups = BlendPredictor.groups(common);
    moments = new double[fields.length][groups][times.length][];
    quantiles = new double[fields.length][groups][detailed.length][];
    masses = new double[times.length][groups];
  }

  /** Reads and records every frame. */
  public void record(Body own, IntFunction<Snapshot> frames) {
    ObjIntConsumer<Snapshot> recorder = recorder(own);
    for (int j = 0; j < elapsed.length && fields.length > 0; j++) {
      recorder.accept(frames.apply(j), j);
    }
  }

  /** Returns what records a frame, given its index. It must get them all. */
  public ObjIntConsumer<Snapshot> recorder(Body own) {
    int[][] members = Swarm.members(own, masses[0].length);
    double[] weights = IntStream.range(0, own.size()).mapToDouble(own::mass).toArray();
    return (frame, j) -> {
      int detail = Arrays.binarySearch(detailed, j);
      IntStream.range(0, fields.length)
          .parallel()
          .forEach(
              f -> {
                for (int g = 0; g < members.length; g++) {
                  var swarm =
                      new Swarm(frame.values().get(fields[f]), members[g], weights, frame.absent());
                  masses[j][g] = swarm.mass;
                  moments[f][g][j] = Vectors.join(swarm.mean(), new double[] {swarm.spread()});
                  if (detail >= 0) {
                    quantiles[f][g][detail] = swarm.quantiles(directions);
                  }
                }
              });
    };
  }

  Distribution.Curves curves(int field, int group, boolean cutShort) {
    return Distribution.Curves.of(
        elapsed,
        moments[field][group],
        IntStream.of(detailed).mapToDouble(j -> elapsed[j]).toArray(),
        quantiles[field][group],
        field == 0,
        cutShort);
  }

  /** Returns a group's mean velocity in the first frame. */
  double[] start(int group) {
    return Arrays.copyOf(moments[1][group][0], 3);
  }

  /**
   * Returns the greatest change of the momentum along an axis, over the greatest sum of its parts'
   * momenta.
   */
  double drift(int axis) {
    double most = 0;
    double scale = Double.MIN_NORMAL;
    for (int j = 0; j < elapsed.length; j++) {
      double change = 0;
      double size = 0;
      for (int g = 0; g < masses[j].length; g++) {
        change += masses[j][g] * moments[1][g][j][axis] - masses[0][g] * moments[1][g][0][axis];
        size += masses[j][g] * Vectors.norm(Arrays.copyOf(moments[1][g][j], 3));
      }
      most = Math.max(most, Math.abs(change));
      scale = Math.max(scale, size);
    }
    return most / scale;
  }
}
