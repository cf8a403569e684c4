package org.onlydense.rom.limit;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Turns a residual speed into a margin, by the curve of Lambert and Jonas (1976): r = a (vᵖ −
 * limitᵖ)^(1/p), so ln(v / limit) = −ln(1 − (r / a v)ᵖ) / p.
 *
 * @param ceiling gives a v, the residual that a design would have if its limit were 0
 * @param gain the margin for each unit of p ln(v / limit)
 * @param power p
 * @param scatter the standard deviation of a residual that owes nothing to the limit
 */
record Warp(
    ToDoubleFunction<double[]> ceiling,
    ToDoubleFunction<double[]> gain,
    ToDoubleFunction<double[]> power,
    double scatter) {
  /** The means of the normal priors of the first of {@link #of}'s numbers, and their deviations. */
  private static final double[] MEANS = {0.3, 1.3, Math.log(1.8), Math.log(0.01)};

  private static final double[] DEVIATIONS = {1, 0.8, 0.2, 1};

  /**
   * A plug takes more of the momentum if the wall is thick or the projectile small, so a has
   * exponents of about this size.
   */
  private static final double EXPONENT = 0.2;

  /** Returns how many numbers {@link #of} takes. */
  static int size(Axes axes, Form form) {
    return MEANS.length + others(axes, form).length + (axes.levels.length > 1 ? 1 : 0);
  }

  private static int[] others(Axes axes, Form form) {
    return IntStream.concat(
            IntStream.of(axes.varied), IntStream.of(axes.level).filter(p -> axes.levels.length > 1))
        .filter(p -> p != form.speed())
        .toArray();
  }

  /**
   * Returns the warp for some hyperparameters, each in deviations of its prior. They are the
   * logarithm of the greatest margin, the log odds of the greatest r / a v, the logarithms of p and
   * of the scatter, the exponents of a and, with several levels, that of the spacing in p.
   */
  static Warp of(Shots shots, Axes axes, Form form, double[] scores) {
    int speed = form.speed();
    int[] others = others(axes, form);
    double[] sizes =
        IntStream.range(0, MEANS.length)
            .mapToDouble(k -> Math.exp(MEANS[k] + DEVIATIONS[k] * scores[k]))
            .toArray();
    ToDoubleFunction<double[]> shape =
        design -> {
          double[] point = axes.standard(design);
          double log = 0;
          for (int k = 0; k < others.length; k++) {
            log += EXPONENT * scores[MEANS.length + k] * axes.spread(others[k]) * point[others[k]];
          }
          return Math.exp(log) * (speed < 0 ? 1 : design[speed]);
        };
    int[] graded = IntStream.range(0, shots.size()).filter(shots::isGraded).toArray();
    double greatest =
        IntStream.of(graded)
            .mapToDouble(
                shot -> shots.residuals()[shot] / shape.applyAsDouble(shots.designs()[shot]))
            .max()
            .orElseThrow();
    double fastest =
        IntStream.of(graded).mapToDouble(shot -> shots.residuals()[shot]).max().orElseThrow();
    // The curve itself fixes a ballistic margin, whose number then widens the prior of the odds.
    double odds = form.isBallistic() ? sizes[0] * sizes[1] : sizes[1];
    double share = odds / (1 + odds);
    ToDoubleFunction<double[]> power =
        design ->
            axes.levels.length < 2
                ? sizes[2]
                : sizes[2]
                    * Math.exp(
                        EXPONENT
                            * scores[scores.length - 1]
                            * axes.spread(axes.level)
                            * axes.standard(design)[axes.level]);
    double free = -sizes[0] * axes.unit / Math.log1p(-Math.pow(share, sizes[2]));
    return new Warp(
        design -> shape.applyAsDouble(design) * greatest / share,
        design ->
            form.isBallistic()
                ? 1 / power.applyAsDouble(design)
                : free * (sizes[2] / power.applyAsDouble(design)),
        power,
        sizes[3] * fastest);
  }

  private double term(double[] design, double residual) {
    return Math.pow(residual / ceiling.applyAsDouble(design), power.applyAsDouble(design));
  }

  double toMargin(double[] design, double residual) {
    return -gain.applyAsDouble(design) * Math.log1p(-term(design, residual));
  }

  /** Returns the derivative of the margin by the residual. */
  double slope(double[] design, double residual) {
    double term = term(design, residual);
    return gain.applyAsDouble(design) * power.applyAsDouble(design) * term / (1 - term) / residual;
  }

  double toResidual(double[] design, double beyond) {
    return Math.pow(
            -Math.expm1(-Math.max(0, beyond) / gain.applyAsDouble(design)),
            1 / power.applyAsDouble(design))
        * ceiling.applyAsDouble(design);
  }
}
