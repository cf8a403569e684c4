package org.onlydense.rom;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;
import org.onlydense.rom.metrics.Score;

/**
 * A frame that has been projected onto a model's basis, to be compared with the frames of its fit.
 *
 * @param scores of the projection, by field
 */
record ObservedFrame(
    Decoder decoder, double time, double[][] coefficients, BitSet absent, List<Score> scores) {
  /** A frame this close to a fitted one, at the same time, is taken to be that frame. */
  private static final double SAME_FRAME = 0.02;

  /** At another time, only a copy is. */
  private static final double COPY = 1e-4;

  /**
   * Particles that leave are seldom typical: each may pull on the coefficients as this many others
   * do.
   */
  private static final double LEVERAGE = 10;

  /** Tells whether the basis was fitted on this frame. */
  boolean wasFitted(FittedRun run) {
    return IntStream.range(0, run.history().size())
        .filter(j -> Arrays.binarySearch(run.heldOut(), j) < 0)
        .anyMatch(j -> is(run, j));
  }

  boolean is(FittedRun run, int frame) {
    double[] times = run.history().times();
    double step = frame > 0 ? times[frame] - times[frame - 1] : times[1] - times[0];
    boolean sameTime = Math.abs(times[frame] - time) < 0.01 * step;
    double[][] stored = run.history().coefficients()[frame];
    double allowed = sameTime ? SAME_FRAME : COPY;
    IntPredicate close =
        f -> Vectors.distance(stored[f], coefficients[f]) <= allowed * Vectors.norm(stored[f]);
    return IntStream.range(0, stored.length)
        .allMatch(
            f ->
                close.test(f)
                    || (sameTime && !absent.isEmpty() && agreesWherePresent(f, stored[f])));
  }

  /**
   * The stored coefficients also fit the values made up for absent particles, so the two are
   * compared at the particles that are there. The absent ones account for a share of the basis's
   * own error.
   */
  private boolean agreesWherePresent(int field, double[] stored) {
    ModeMatrix modes = decoder.modes(field);
    float[][] values = modes.decode(new double[][] {stored, coefficients[field]});
    double gap = Score.of(values[0], values[1], modes.components(), absent).mse();
    double size =
        Moments.of(values[0], modes.components(), absent).meanSquare() / modes.components();
    double share =
        Math.min(1, LEVERAGE * absent.cardinality() / (modes.points() - absent.cardinality()));
    return gap <= SAME_FRAME * SAME_FRAME * size + share * scores.get(field).mse();
  }
}
