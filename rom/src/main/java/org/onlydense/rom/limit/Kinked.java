package org.onlydense.rom.limit;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
    return moved(smooth.at(with(design, beyond.median())), design, beyond.median(), beyond);
  }

  @Override
  public Estimate leftOut(int shot) {
    return moved(
        smooth.leftOut(shot),
        designs[shot],
        residuals[shot],
        shots[shot] >= 0 ? residual.leftOut(shots[shot]) : residual.at(designs[shot]));
  }

  /** Moves an estimate that assumed one residual to what is known of the residual. */
  private Estimate moved(Estimate given, double[] design, double assumed, Estimate known) {
    DoubleUnaryOperator value = speed -> smooth.at(with(design, speed)).median();
    double middle = value.applyAsDouble(known.median());
    double doubt =
        DoubleStream.of(0.05, 0.95)
            .map(share -> Math.abs(value.applyAsDouble(known.quantile(share)) - middle))
            .max()
            .orElseThrow();
    return given.moved(middle - value.applyAsDouble(assumed), doubt, signed);
  }

  @Override
  public double[] values() {
    return smooth.values();
  }
}
