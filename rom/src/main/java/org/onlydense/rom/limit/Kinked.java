package org.onlydense.rom.limit;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.math.Vectors;

/**
 * A quantity that turns sharply at a limit, as the projectile's speed does. It is smooth in the
 * parameters and the residual speed together, so it is regressed on both.
 */
public final class Kinked implements Regression {
  private final Hurdle residual;
  private final double[][] designs;
  private final int[] shots;
  private final double[] residuals;
  private final Surrogate smooth;
  private final boolean signed;

  /**
   * Fits the finite values of some designs.
   *
   * @param shots each design's place among the residual's shots, or a negative number if its
   *     residual is not known
   * @param signed false for a quantity that cannot be negative
   */
  public Kinked(Hurdle residual, double[][] designs, int[] shots, double[] values, boolean signed) {
    this.residual = residual;
    this.signed = signed;
    this.designs = designs;
    this.shots = shots;
    residuals =
        IntStream.range(0, shots.length)
            .mapToDouble(
                k -> shots[k] >= 0 ? residual.values()[shots[k]] : residual.at(designs[k]).median())
            .toArray();
    smooth =
        Surrogate.fit(
            IntStream.range(0, values.length)
                .mapToObj(shot -> with(designs[shot], residuals[shot]))
                .toArray(double[][]::new),
            values,
            signed);
  }

  private static double[] with(double[] design, double residual) {
    return Vectors.join(design, new double[] {residual});
  }

  @Override
  public Estimate at(double[] design) {
    Estimate beyond = residual.at(design);
    Estimate given = smooth.at(with(design, beyond.median()));
    return given.moved(0, doubt(design, given.median(), beyond), signed);
  }

  @Override
  public double[][] correlations(double[][] points) {
    return smooth.correlations(
        Stream.of(points)
            .map(design -> with(design, residual.at(design).median()))
            .toArray(double[][]::new));
  }

  @Override
  public Estimate leftOut(int shot) {
    double[] design = designs[shot];
    Estimate known = shots[shot] >= 0 ? residual.leftOut(shots[shot]) : residual.at(design);
    // The regression assumed the shot's own residual, so move it to what the others say of that.
    double middle = value(design, known.median());
    return smooth
        .leftOut(shot)
        .moved(middle - value(design, residuals[shot]), doubt(design, middle, known), signed);
  }

  private double value(double[] design, double speed) {
    return smooth.at(with(design, speed)).median();
  }

  /** Returns how far the value moves from its middle within the residual's 90% interval. */
  private double doubt(double[] design, double middle, Estimate known) {
    return Math.max(
        Math.abs(value(design, known.quantile(0.05)) - middle),
        Math.abs(value(design, known.quantile(0.95)) - middle));
  }

  @Override
  public double[] values() {
    return smooth.values();
  }
}
