package org.onlydense.rom.forecast.predictors;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.dynamics.Eigenvalues;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Linear prediction (Makhoul, 1975): each step of the field is a weighted sum of the steps before
 * it, with the same weights for every mode and no root outside the unit circle.
 *
 * @param weights that of the latest step first
 * @param interval the length of a step
 */
public record Autoregression(double[] weights, double interval) implements Predictor {
  private static final double RIDGE = 1e-8;

  public Autoregression {
    Section.require(weights.length > 0 && interval > 0, "autoregression");
  }

  /** Fits evenly spaced frames, if there are enough of them. */
  static Optional<Predictor> fit(Past even, int order) {
    double[][] steps = even.steps();
    if (steps.length < 2 * order + 2) {
      return Optional.empty();
    }
    double[][] gram = new double[order][order];
    double[] right = new double[order];
    for (int j = order; j < steps.length; j++) {
      for (int a = 0; a < order; a++) {
        right[a] += Vectors.dot(steps[j - 1 - a], steps[j]);
        for (int b = 0; b < order; b++) {
          gram[a][b] += Vectors.dot(steps[j - 1 - a], steps[j - 1 - b]);
        }
      }
    }
    double[][] companion = new double[order][order];
    companion[0] = Matrices.solve(gram, RIDGE * order * Matrices.meanDiagonal(gram), right);
    for (int a = 1; a < order; a++) {
      companion[a][a - 1] = 1;
    }
    List<double[]> roots = Eigenvalues.of(companion);
    return roots.isEmpty()
        ? Optional.empty()
        : Optional.of(new Autoregression(stableWeights(roots), even.interval()));
  }

  /** Multiplies the characteristic polynomial out again, with its roots made stable. */
  private static double[] stableWeights(List<double[]> roots) {
    double[] polynomial = {1};
    for (double[] root : roots) {
      double scale = Eigenvalues.stabilizer(root[0], root[1]);
      double real = scale * root[0];
      double imaginary = scale * root[1];
      double[] factor =
          imaginary == 0
              ? new double[] {1, -real}
              : imaginary > 0
                  ? new double[] {1, -2 * real, real * real + imaginary * imaginary}
                  : new double[] {1};
      double[] product = new double[polynomial.length + factor.length - 1];
      for (int a = 0; a < polynomial.length; a++) {
        for (int b = 0; b < factor.length; b++) {
          product[a + b] += polynomial[a] * factor[b];
        }
      }
      polynomial = product;
    }
    return Vectors.times(-1, Arrays.copyOfRange(polynomial, 1, polynomial.length));
  }

  @Override
  public String name() {
    return "autoregression";
  }

  @Override
  public Risk risk() {
    return Risk.FITTED;
  }

  @Override
  public boolean steps() {
    return true;
  }

  @Override
  public Optional<Path> from(Past past) {
    Past even = past.even();
    if (even.size() <= weights.length || Math.abs(even.interval() / interval - 1) > 0.01) {
      return Optional.empty();
    }
    var grid = new StepGrid(interval, count -> run(even, count));
    double lead = past.end() - even.end();
    double[] start = grid.at(lead);
    return Optional.of(
        h -> Move.of(Vectors.plus(grid.at(lead + h), -1, start), Move.Extra.MEAN_VELOCITY, h));
  }

  private double[][] run(Past even, int count) {
    List<double[]> steps = new ArrayList<>(List.of(even.steps()));
    double[][] values = new double[count][];
    values[0] = even.last();
    for (int j = 1; j < count; j++) {
      double[][] latest = new double[weights.length][];
      Arrays.setAll(latest, a -> steps.get(steps.size() - 1 - a));
      double[] step = Vectors.combine(weights, latest);
      steps.add(step);
      values[j] = Vectors.plus(values[j - 1], 1, step);
    }
    return values;
  }

  @Override
  public void write(Section section) {
    section.put("kind", "autoregression").put("settings", this);
  }
}
