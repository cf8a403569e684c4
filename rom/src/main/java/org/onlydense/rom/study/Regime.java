package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * The runs that behave as a design will, such as those that perforate. A blend across a change of
 * behaviour would give what no run shows.
 *
 * @param grades for each run a speed that sums its behaviour up, such as its residual speed
 * @param grade the design's own, which the blend is to have; NaN to leave that free
 */
public record Regime(BitSet runs, double[] grades, double grade) {
  /** With fewer runs, meeting the grade would take wild weights. */
  private static final int LEAST_GRADED = 4;

  /**
   * Returns the weights nearest to a process's own that are zero outside the regime and meet the
   * grade.
   *
   * @param scales what multiplies each run's speeds in the blend
   */
  double[] weights(GaussianProcess process, double[] free, IntToDoubleFunction scales) {
    double[][] each = Matrices.identity(free.length);
    List<double[]> rows = new ArrayList<>();
    IntStream.range(0, free.length)
        .filter(run -> !runs.get(run))
        .forEach(run -> rows.add(each[run]));
    double[] targets = new double[rows.size()];
    double most = runs.stream().mapToDouble(run -> grades[run]).max().orElse(0);
    double least = runs.stream().mapToDouble(run -> grades[run]).min().orElse(0);
    if (grade > 0 && runs.cardinality() >= LEAST_GRADED && most > 1.1 * least) {
      rows.add(
          IntStream.range(0, free.length)
              .mapToDouble(
                  run -> runs.get(run) ? scales.applyAsDouble(run) * grades[run] / most : 0)
              .toArray());
      targets = Vectors.join(targets, new double[] {grade / most});
    }
    return process.constrain(free, rows.toArray(double[][]::new), targets);
  }
}
