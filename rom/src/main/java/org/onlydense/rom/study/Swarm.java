package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Points;
import org.onlydense.rom.morph.Template;

/**
 * The displacements or the velocities of one part's particles in one frame, as a distribution of
 * its mass.
 */
final class Swarm {
  /** Quantiles are taken from this many particles. */
  private static final int SAMPLE = 20_000;

  /** Particles that have less than this share of the part's motion are left where they are. */
  private static final double QUIET = 0.2;

  private static final double MOST_GAIN = 1.5;

  final double mass;
  private final int[] members;
  private final double[] shares;
  private final double[][] axes;

  /** Copies the values of those {@code particles} that are present. */
  Swarm(float[] values, int[] particles, double[] masses, BitSet absent) {
    members =
        absent.isEmpty()
            ? particles
            : IntStream.of(particles).filter(i -> !absent.get(i)).toArray();
    shares = new double[members.length];
    axes = new double[3][members.length];
    double sum = 0;
    for (int k = 0; k < members.length; k++) {
      shares[k] = masses[members[k]];
      sum += shares[k];
      for (int a = 0; a < 3; a++) {
        axes[a][k] = values[3 * members[k] + a];
      }
    }
    mass = sum;
    for (int k = 0; k < shares.length && sum > 0; k++) {
      shares[k] /= sum;
    }
  }

  /**
   * Returns the particles of each group of parts, in an order whose first ones are a fair sample.
   */
  static int[][] members(Body body, int groups) {
    return IntStream.range(0, groups)
        .mapToObj(
            group -> {
              int[] all =
                  groups == 1
                      ? IntStream.range(0, body.size()).toArray()
                      : Points.members(body, group);
              if (all.length <= SAMPLE) {
                return all;
              }
              // One from each stretch, so that memory is still read in order.
              var random = new Random(0);
              var chosen = new BitSet();
              IntStream.range(0, SAMPLE)
                  .forEach(
                      k -> chosen.set((int) ((k + random.nextDouble()) * all.length / SAMPLE)));
              return IntStream.concat(
                      chosen.stream(), IntStream.range(0, all.length).filter(k -> !chosen.get(k)))
                  .map(k -> all[k])
                  .toArray();
            })
        .toArray(int[][]::new);
  }

  /**
   * Returns the 13 lines through a cube's corners, edges and faces, the last at the end; or those
   * that lie in a flat body.
   */
  static double[][] directions(Body body) {
    boolean[] extended = Template.extended(body);
    return IntStream.range(14, 27)
        .mapToObj(
            k -> new double[] {Math.floorDiv(k, 9) - 1, Math.floorDiv(k, 3) % 3 - 1, k % 3 - 1})
        .filter(line -> IntStream.range(0, 3).allMatch(a -> extended[a] || line[a] == 0))
        .sorted(Comparator.comparingDouble(line -> -Vectors.norm(line)))
        .map(line -> Vectors.times(1 / Vectors.norm(line), line))
        .toArray(double[][]::new);
  }

  double[] mean() {
    return Matrices.multiply(axes, shares);
  }

  /** Returns the root mean square distance from the mean. */
  double spread() {
    double[] mean = mean();
    double sum = 0;
    for (int a = 0; a < 3; a++) {
      double[] axis = axes[a];
      for (int k = 0; k < shares.length; k++) {
        sum += shares[k] * (axis[k] - mean[a]) * (axis[k] - mean[a]);
      }
    }
    return Math.sqrt(sum);
  }

  /** Returns the root mean square length. */
  double size() {
    return Math.hypot(Vectors.norm(mean()), spread());
  }

  private double[] along(double[] line, double[] into) {
    double[] x = axes[0];
    double[] y = axes[1];
    double[] z = axes[2];
    for (int k = 0; k < into.length; k++) {
      into[k] = line[0] * x[k] + line[1] * y[k] + line[2] * z[k];
    }
    return into;
  }

  /** Returns the quantiles along each direction, one after the other. */
  double[] quantiles(double[][] directions) {
    double[] values = new double[Math.min(SAMPLE, shares.length)];
    return Vectors.join(
        Stream.of(directions)
            .map(
                line ->
                    mass > 0
                        ? new Marginal(along(line, values), shares, values.length).quantiles
                        : new double[Marginal.LEVELS.length])
            .toArray(double[][]::new));
  }

  private double[] lengths() {
    double[] lengths = new double[shares.length];
    for (int k = 0; k < lengths.length; k++) {
      lengths[k] =
          Math.sqrt(axes[0][k] * axes[0][k] + axes[1][k] * axes[1][k] + axes[2][k] * axes[2][k]);
    }
    return lengths;
  }

  /**
   * Moves the values to some {@link #quantiles}, along each direction in turn: sliced optimal
   * transport (Pitié and others, 2007).
   */
  void transport(double[][] directions, double[] quantiles) {
    double quiet = Math.pow(QUIET * size(), 2) + Double.MIN_NORMAL;
    double[] freedom = lengths();
    for (int k = 0; k < freedom.length; k++) {
      freedom[k] = freedom[k] * freedom[k] / (freedom[k] * freedom[k] + quiet);
    }
    double[] moves = new double[shares.length];
    for (int d = 0; d < directions.length; d++) {
      double[] targets =
          Arrays.copyOfRange(
              quantiles, d * Marginal.LEVELS.length, (d + 1) * Marginal.LEVELS.length);
      Arrays.sort(targets);
      new Marginal(along(directions[d], moves), shares, Math.min(SAMPLE, moves.length))
          .toMoves(moves, targets);
      for (int k = 0; k < moves.length; k++) {
        moves[k] *= freedom[k];
      }
      for (int a = 0; a < 3; a++) {
        Loops.add(axes[a], directions[d][a], moves);
      }
    }
  }

  /**
   * Scales the values about their median, which for a plate is at rest, to have a {@link #spread}.
   */
  void stretch(double spread) {
    double own = spread();
    double gain = own > 0 ? Math.max(0, Math.min(MOST_GAIN, spread / own)) : 1;
    for (double[] axis : axes) {
      double median =
          new Marginal(axis, shares, Math.min(SAMPLE, shares.length)).quantiles[Marginal.MEDIAN];
      for (int k = 0; k < axis.length; k++) {
        axis[k] = median + gain * (axis[k] - median);
      }
    }
  }

  /** Gives the values a mean, by changing each in proportion to its length. */
  void shift(double[] mean) {
    double[] gap = Vectors.plus(mean, -1, mean());
    double[] lengths = lengths();
    // Where nothing moves, all must.
    double floor = 1e-3 * Vectors.norm(gap) + Double.MIN_NORMAL;
    for (int k = 0; k < lengths.length; k++) {
      lengths[k] += floor;
    }
    double typical = Vectors.dot(lengths, shares);
    for (int a = 0; a < 3; a++) {
      Loops.add(axes[a], gap[a] == 0 ? 0 : gap[a] / typical, lengths);
    }
  }

  void add(float[] moves, double share) {
    for (int k = 0; k < members.length; k++) {
      for (int a = 0; a < 3; a++) {
        axes[a][k] += share * moves[3 * members[k] + a];
      }
    }
  }

  void putInto(float[] values) {
    for (int k = 0; k < members.length; k++) {
      for (int a = 0; a < 3; a++) {
        values[3 * members[k] + a] = (float) axes[a][k];
      }
    }
  }
}
