package org.onlydense.rom.limit;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Normal;
import org.onlydense.rom.math.Vectors;

/**
 * Where among the designs an outcome changes from holding to failing, and how surely. Immutable.
 */
public final class Boundary implements Response.Absence {
  /** Residual speeds follow their curve if it leaves less than this share of their deviation. */
  private static final double MISFIT = 0.25;

  private final Shots shots;
  private final Axes axes;

  /** Posterior samples of the hyperparameters, each with the margin that it gives. */
  private final List<Margin> margins;

  private Boundary(Shots shots, Axes axes) {
    this.shots = shots;
    this.axes = axes;
    margins = new MarginFitter(shots, axes).fit();
  }

  /**
   * Fits some shots; the same ones always give the same answer.
   *
   * @throws DataException if they all have one design
   */
  public static Boundary fit(Shots shots) {
    var axes = new Axes(shots);
    if (axes.varied.length == 0) {
      throw new DataException("finding a limit takes shots of at least two different designs");
    }
    return new Boundary(shots, axes);
  }

  public Shots shots() {
    return shots;
  }

  /** Tells whether the residuals helped, and so are used. */
  public boolean isGraded() {
    return margins.get(0).warp != null;
  }

  /**
   * Returns the parameter that is the impact speed, if the residual speeds follow a curve that
   * gives its limit even below the shots.
   */
  public OptionalInt impactSpeed() {
    Form form = margins.get(0).prior.form;
    if (!form.isBallistic()) {
      return OptionalInt.empty();
    }
    int[] graded = IntStream.range(0, shots.size()).filter(shots::isGraded).toArray();
    double mean =
        IntStream.of(graded).mapToDouble(shot -> shots.residuals()[shot]).average().orElseThrow();
    double misfit = 0;
    double spread = 0;
    for (int shot : graded) {
      double[] design = shots.designs()[shot];
      misfit +=
          Math.pow(residual(design, at(design)).given().median() - shots.residuals()[shot], 2);
      spread += Math.pow(mean - shots.residuals()[shot], 2);
    }
    return misfit < MISFIT * MISFIT * spread ? OptionalInt.of(form.pivot()) : OptionalInt.empty();
  }

  /** Returns the probability that a shot of a design fails. */
  @Override
  public double chance(double[] design) {
    return chance(at(design));
  }

  /** Returns the mean of a design's margin, which is positive where it fails. */
  @Override
  public double depth(double[] design) {
    return pooled(at(design)).mean();
  }

  /** Returns that probability for one of the shots, as the others give it. */
  public double leftOutChance(int shot) {
    return chance(leftOut(shot));
  }

  static double chance(List<Margin.Belief> beliefs) {
    return beliefs.stream().mapToDouble(Margin.Belief::chance).average().orElseThrow();
  }

  List<Margin.Belief> at(double[] design) {
    double[] point = axes.standard(design);
    return margins.stream().map(margin -> margin.at(point)).toList();
  }

  List<Margin.Belief> leftOut(int shot) {
    int[] repeats = DesignSpace.of(shots.designs()).repeats(shot);
    return margins.stream().map(margin -> margin.without(shot, repeats)).toList();
  }

  /** The residual of a design, were it to fail, and the chance that it does. */
  record Residual(Estimate given, double chance) {}

  /** The boundary must be graded. */
  Residual residual(double[] design, List<Margin.Belief> beliefs) {
    double[] chances = beliefs.stream().mapToDouble(Margin.Belief::chance).toArray();
    double[] sums = new double[3];
    for (int m = 0; m < margins.size(); m++) {
      Margin.Belief belief = beliefs.get(m);
      Warp warp = Objects.requireNonNull(margins.get(m).warp);
      double chance = Math.max(1e-12, chances[m]);
      // The residual that a share of the failing shots exceed.
      DoubleUnaryOperator exceeded =
          share ->
              warp.toResidual(
                  design,
                  belief.mean() - Math.sqrt(belief.variance()) * Normal.quantile(share * chance));
      double middle = exceeded.applyAsDouble(0.5);
      double spread = (exceeded.applyAsDouble(0.16) - exceeded.applyAsDouble(0.84)) / 2;
      Loops.add(
          sums,
          chance,
          new double[] {
            1, middle, middle * middle + spread * spread + warp.scatter() * warp.scatter()
          });
    }
    double mean = sums[1] / sums[0];
    double deviation = Math.sqrt(Math.max(0, sums[2] / sums[0] - mean * mean));
    return new Residual(
        Estimate.of(mean, deviation, shots.failures(), false),
        Arrays.stream(chances).average().orElseThrow());
  }

  /** Returns the mean and the variance of a design's margin, over all posterior samples. */
  static Margin.Belief pooled(List<Margin.Belief> beliefs) {
    double mean = beliefs.stream().mapToDouble(Margin.Belief::mean).average().orElseThrow();
    return new Margin.Belief(
        mean,
        beliefs.stream()
            .mapToDouble(b -> b.variance() + Math.pow(b.mean() - mean, 2))
            .average()
            .orElseThrow());
  }

  /**
   * Returns the correlations of some designs' margins, as {@link Response#correlations} defines
   * them.
   */
  @Override
  public double[][] correlations(double[][] designs) {
    return Response.correlations(
        covariances(designs),
        Stream.of(designs).mapToDouble(design -> pooled(at(design)).variance()).toArray());
  }

  /** Returns the covariances of the margins of some designs, without the scatter. */
  double[][] covariances(double[][] designs) {
    double[][] points = Stream.of(designs).map(axes::standard).toArray(double[][]::new);
    double[] means = Stream.of(designs).mapToDouble(design -> pooled(at(design)).mean()).toArray();
    double[][] sum = new double[points.length][points.length];
    for (Margin margin : margins) {
      double[][] own = margin.covariances(points);
      double[] shifts =
          IntStream.range(0, points.length)
              .mapToDouble(i -> margin.at(points[i]).mean() - means[i])
              .toArray();
      for (int i = 0; i < points.length; i++) {
        Loops.add(sum[i], 1.0 / margins.size(), Vectors.plus(own[i], shifts[i], shifts));
      }
    }
    return sum;
  }
}
