package org.onlydense.rom.forecast.walls;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Learns the uniform acceleration under which a {@link Flow} repeats stretches of a run, by
 * Gauss-Newton steps. A wall hides the weight from the centre of mass, but not from the shape of
 * the flow. Each stretch counts by its precision, so one that the flow cannot repeat counts little.
 */
public final class AccelerationFitter {
  private static final int MOST_STEPS = 5;

  /** Later stretches start from the estimate alone. */
  private static final int SEARCHED = 2;

  /** Steps end once they change the acceleration by less than this share. */
  private static final double SETTLED = 0.1;

  /**
   * Stretches speak clearly against an acceleration that adds this many times to their squared
   * misses.
   */
  private static final double CLEARLY = 3;

  /**
   * The cosine with an acceleration of the normals that it presses on, and the length of their mean
   * on a flat wall.
   */
  private static final double FACING = 0.85;

  private static final double FLAT = 0.98;

  /** The directions in which the particles extend. */
  private final double[][] axes;

  private final double[][] precision;
  private final double[] weighted;
  private List<double[]> supports = List.of();
  private int stretches;

  public AccelerationFitter(Body body) {
    double[] x = Vectors.selectPoints(body.positions(), Vectors.evenly(body.size(), 4096));
    double[][] arms =
        IntStream.range(0, x.length / 3)
            .mapToObj(i -> Vectors.plus(Touches.point(x, i), -1, Touches.point(x, 0)))
            .toArray(double[][]::new);
    Matrices.Eigen extent = Matrices.eigen(Matrices.cross(arms, arms));
    axes =
        IntStream.range(0, 3)
            .filter(k -> k == 0 || extent.values()[k] > 1e-9 * extent.values()[0])
            .mapToObj(k -> extent.vectors()[k])
            .toArray(double[][]::new);
    precision = new double[axes.length][axes.length];
    weighted = new double[axes.length];
  }

  /**
   * Returns the estimate from the stretches so far, which is zero for none. How hard walls push is
   * the least sure part of it, and that tilts it. So a flat floor is taken as level, unless the
   * stretches clearly say that it is not.
   */
  public double[] acceleration() {
    double[] best = estimate();
    double[] down = Matrices.multiply(axes, floor(Vectors.combine(best, axes)));
    double[] level =
        Vectors.times(
            Vectors.dot(down, weighted) / Vectors.dot(down, Matrices.multiply(precision, down)),
            down);
    double[] gap = Vectors.plus(level, -1, best);
    return Vectors.combine(
        Vectors.dot(gap, Matrices.multiply(precision, gap)) <= CLEARLY * stretches ? level : best,
        axes);
  }

  /** Returns the normal of the flat wall that an acceleration presses on, or zero. */
  private double[] floor(double[] acceleration) {
    double[] sum = new double[3];
    List<double[]> facing =
        supports.stream()
            .filter(
                normal -> Vectors.dot(normal, acceleration) < -FACING * Vectors.norm(acceleration))
            .toList();
    facing.forEach(normal -> Loops.add(sum, 1, normal));
    return Vectors.norm(sum) > FLAT * facing.size() ? sum : new double[3];
  }

  private double[] estimate() {
    return Vectors.combine(weighted, Matrices.pseudoInverse(precision, 1e-9));
  }

  /**
   * Adds a stretch: a flow that starts at the displacement {@code from}, where the run is at {@code
   * to} a time later.
   */
  public void add(Flow flow, float[] from, float[] to, double time) {
    double[] moves = flow.moves(from, to);
    supports = flow.supports();
    Function<double[], double[]> misses =
        guess -> flow.misses(Vectors.combine(guess, axes), time, moves);
    // Free flight is a minimum of its own, which a search from no acceleration would end in.
    double[] guess = estimate();
    double[] miss = misses.apply(guess);
    for (double[] other : stretches < SEARCHED ? flow.guesses(time, moves) : List.<double[]>of()) {
      double[] its = misses.apply(Matrices.multiply(axes, other));
      if (Vectors.norm(its) < Vectors.norm(miss)) {
        guess = Matrices.multiply(axes, other);
        miss = its;
      }
    }
    for (int step = 1; ; step++) {
      double square = Vectors.dot(miss, miss);
      // A shorter difference would be lost in the flow's own noise.
      double change =
          Math.max(Vectors.norm(guess) / 4, 2 * Math.sqrt(square / flow.parcels()) / (time * time));
      if (!(change > 0 && square > 0)) {
        return;
      }
      double[][] slopes = new double[axes.length][];
      for (int a = 0; a < axes.length; a++) {
        double[] nudge = Vectors.times(change, Matrices.identity(axes.length)[a]);
        slopes[a] =
            Vectors.times(
                1 / change, Vectors.plus(misses.apply(Vectors.plus(guess, 1, nudge)), -1, miss));
      }
      double[][] gram =
          Matrices.symmetric(axes.length, (a, b) -> Vectors.dot(slopes[a], slopes[b]));
      double[] better =
          Vectors.plus(
              guess,
              -1,
              Vectors.combine(Matrices.multiply(slopes, miss), Matrices.pseudoInverse(gram, 1e-9)));
      if (step == MOST_STEPS || Vectors.distance(better, guess) <= SETTLED * Vectors.norm(better)) {
        Arrays.setAll(precision, a -> Vectors.plus(precision[a], 1 / square, gram[a]));
        Loops.add(weighted, 1 / square, Vectors.combine(better, gram));
        stretches++;
        return;
      }
      guess = better;
      miss = misses.apply(guess);
    }
  }
}
