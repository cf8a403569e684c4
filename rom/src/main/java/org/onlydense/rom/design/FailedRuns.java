package org.onlydense.rom.design;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.math.Vectors;

/**
 * The designs to keep away from: those that are nearer to a run that failed than to any other, or
 * close to it.
 */
public final class FailedRuns {
  public static final FailedRuns NONE = new FailedRuns(new double[0][], new double[][] {{}});

  /** This share of the ranges is close. */
  private static final double CLOSE = 0.15;

  private final double[][] failed;
  private final double[][] sound;
  private final DesignSpace space;

  /** Takes a row for each run whose solver failed, and for each of the others. */
  public FailedRuns(double[][] failed, double[][] sound) {
    this.failed = failed;
    this.sound = sound;
    space = DesignSpace.of(Stream.of(failed, sound).flatMap(Stream::of).toArray(double[][]::new));
  }

  public boolean isNear(double[] design) {
    return failed.length > 0 && distance(design, failed) < Math.max(CLOSE, distance(design, sound));
  }

  private double distance(double[] design, double[][] runs) {
    return Stream.of(runs).mapToDouble(run -> space.distance(design, run)).min().orElse(0);
  }

  /**
   * Returns the candidates that are not near one.
   *
   * @throws DataException if all are
   */
  public double[][] avoid(double[][] candidates) {
    double[][] kept =
        Stream.of(candidates).filter(design -> !isNear(design)).toArray(double[][]::new);
    if (kept.length == 0) {
      throw new DataException("every design in these ranges is near a run that failed");
    }
    return kept;
  }

  /** Returns these runs with one more column, of one value. */
  public FailedRuns at(double value) {
    UnaryOperator<double[][]> longer =
        rows ->
            Stream.of(rows)
                .map(row -> Vectors.join(row, new double[] {value}))
                .toArray(double[][]::new);
    return new FailedRuns(longer.apply(failed), longer.apply(sound));
  }
}
