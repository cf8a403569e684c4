package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.quantity.Side;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * What a blend is asked to predict. A new design and a run that is left out of a test differ only
 * here, so the test scores the very predictor that is used.
 *
 * @param leftOut the run of this design that must not be known, or −1
 * @param side that whose runs alone are blended, since a blend across a change of behaviour would
 *     give what no run shows; null to blend all
 */
public record Target(DesignPoint design, int leftOut, @Nullable Side side) {
  /** With fewer runs, meeting the residual speed would take wild weights. */
  private static final int LEAST_GRADED = 4;

  /** Finds the side, if the study has measured its runs. */
  public static Target of(@Nullable StudyQuantities study, DesignPoint design, int leftOut) {
    return new Target(
        design, leftOut, study == null ? null : Side.of(study, design, leftOut).orElse(null));
  }

  /** Returns a process's outputs, as all the known runs predict them. */
  double[] mean(GaussianProcess process) {
    return leftOut < 0 ? process.mean(design.coordinates()) : process.leftOutMean(leftOut);
  }

  /** Returns them as the runs of the side do. */
  double[] meanOfSide(GaussianProcess process) {
    return side == null
        ? mean(process)
        : Vectors.combine(
            weights(process, run -> 1),
            IntStream.range(0, process.runs()).mapToObj(process::outputs).toArray(double[][]::new));
  }

  double unitVariance(GaussianProcess process) {
    return leftOut < 0
        ? process.unitVariance(design.coordinates())
        : process.leftOutUnitVariance(leftOut);
  }

  /**
   * Returns the weights nearest to a process's own that are zero off the side, and meet its
   * residual speed.
   *
   * @param scales what multiplies each run's speeds in the blend
   */
  double[] weights(GaussianProcess process, IntToDoubleFunction scales) {
    double[] free =
        leftOut < 0 ? process.weights(design.coordinates()) : process.leftOutWeights(leftOut);
    if (side == null) {
      return free;
    }
    BitSet runs = side.runs();
    double[] speeds = side.speeds();

    List<double[]> rows = new ArrayList<>();
    IntStream.range(0, free.length)
        .filter(run -> !runs.get(run) && !side.others().get(run))
        .forEach(run -> rows.add(Vectors.with(new double[free.length], run, 1)));
    double[] targets = new double[rows.size()];
    double most = runs.stream().mapToDouble(run -> speeds[run]).max().orElse(0);
    double least = runs.stream().mapToDouble(run -> speeds[run]).min().orElse(0);
    if (side.speed() > 0 && runs.cardinality() >= LEAST_GRADED && most > 1.1 * least) {
      rows.add(
          IntStream.range(0, free.length)
              .mapToDouble(
                  run -> runs.get(run) ? scales.applyAsDouble(run) * speeds[run] / most : 0)
              .toArray());
      targets = Vectors.join(targets, new double[] {side.speed() / most});
    }
    return process.constrain(free, side.others(), rows.toArray(double[][]::new), targets);
  }
}
