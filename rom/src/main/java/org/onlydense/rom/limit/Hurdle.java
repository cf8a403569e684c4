package org.onlydense.rom.limit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.design.Surrogate;

/**
 * A quantity that is zero on one side of a limit: the chance of the other side, and the value there
 * (Cragg, 1971).
 */
public final class Hurdle implements Regression {
  private final Boundary boundary;
  private final double[] values;

  /** The shots in which the value is positive. */
  private final int[] beyond;

  /** Null if the boundary's residuals are these values, or if too few are positive. */
  private final @Nullable Surrogate size;

  private final boolean isResidual;

  /**
   * Takes a value for each of the boundary's shots: 0 where that held, and NaN where it is not
   * known.
   */
  public Hurdle(Boundary boundary, double[] values) {
    this.boundary = boundary;
    this.values = values;
    beyond = IntStream.range(0, values.length).filter(shot -> values[shot] > 0).toArray();
    isResidual = boundary.isGraded() && Arrays.equals(values, boundary.shots().residuals());
    size =
        isResidual || beyond.length < Surrogate.LEAST_RUNS || isYesOrNo()
            ? null
            : Surrogate.fit(
                IntStream.of(beyond)
                    .mapToObj(shot -> boundary.shots().designs()[shot])
                    .toArray(double[][]::new),
                IntStream.of(beyond).mapToDouble(shot -> values[shot]).toArray(),
                false);
  }

  public Boundary boundary() {
    return boundary;
  }

  @Override
  public Estimate at(double[] design) {
    return estimate(design, boundary.at(design), -1);
  }

  @Override
  public double[][] correlations(double[][] designs) {
    return boundary.correlations(designs);
  }

  @Override
  public double depth(double[] design) {
    return boundary.depth(design);
  }

  @Override
  public Estimate leftOut(int shot) {
    return estimate(
        boundary.shots().designs()[shot],
        boundary.leftOut(shot),
        Arrays.binarySearch(beyond, shot));
  }

  /** Leaves out the size at a place, unless that is negative. */
  private Estimate estimate(double[] design, List<Margin.Belief> beliefs, int place) {
    if (isResidual) {
      Boundary.Residual residual = boundary.residual(design, beliefs);
      return residual.given().zeroUnless(residual.chance());
    }
    Estimate positive = size == null ? guess() : place < 0 ? size.at(design) : size.leftOut(place);
    return positive.zeroUnless(Boundary.chance(beliefs));
  }

  /** One or two values give only the order of the others. */
  private Estimate guess() {
    double mean = IntStream.of(beyond).mapToDouble(shot -> values[shot]).average().orElse(1);
    return Estimate.of(mean, isYesOrNo() ? 0 : mean / 2, 2, false);
  }

  @Override
  public double[] values() {
    return values.clone();
  }

  private boolean isYesOrNo() {
    return IntStream.of(beyond).allMatch(shot -> values[shot] == 1);
  }
}
