package org.onlydense.rom.limit;

import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Normal;

/**
 * One shot's likelihood, and the Gaussian exp(shift · f − precision · f² / 2) that stands in for
 * it. Here f is the margin less its offset.
 */
final class Site {
  final Prior.Features features;
  double precision;
  double shift;

  private final int sign;

  /** The shot's margin, or NaN if only its sign is known. */
  private final double margin;

  /** The derivative of that margin by the residual. */
  private final double slope;

  /** The variance of that margin about f. */
  private final double noise;

  Site(Prior.Features features, Shots shots, int shot, @Nullable Warp warp) {
    this.features = features;
    sign = shots.fails()[shot] ? 1 : -1;
    if (warp != null && shots.isGraded(shot)) {
      margin = warp.toMargin(shots.designs()[shot], shots.residuals()[shot]);
      slope = warp.slope(shots.designs()[shot], shots.residuals()[shot]);
      noise = features.noise() + Math.pow(slope * warp.scatter(), 2);
    } else {
      margin = Double.NaN;
      slope = Double.NaN;
      noise = features.noise();
    }
  }

  /**
   * Returns what the other shots say of this one, given the mean and variance of f that all give.
   */
  Margin.Belief cavity(double mean, double variance) {
    double kept = Math.max(1e-12, 1 - precision * variance);
    return new Margin.Belief(
        features.offset() + (mean - shift * variance) / kept, variance / kept + features.noise());
  }

  /** Makes the stand-in give f the mean and the variance that the likelihood would. */
  void match(double mean, double variance) {
    if (!Double.isNaN(margin)) {
      precision = 1 / noise;
      shift = (margin - features.offset()) * precision;
      return;
    }
    Margin.Belief others = cavity(mean, variance);
    double z = sign * others.score();
    double hazard = Math.exp(Normal.logDensity(z) - Normal.logBelow(z));
    double pull = sign * hazard / Math.sqrt(others.variance());
    double bend = Math.max(0, Math.min(1, hazard * (z + hazard))) / others.variance();
    double left = 1 - bend * (others.variance() - features.noise());
    precision = bend / left;
    shift = (pull + bend * (others.mean() - features.offset())) / left;
  }

  /** Returns this shot's term in the logarithm of the evidence. */
  double evidence(double mean, double variance) {
    Margin.Belief others = cavity(mean, variance);
    double deviation = Math.sqrt(others.variance() - features.noise() + noise);
    double fit =
        Double.isNaN(margin)
            ? Normal.logBelow(sign * others.score())
            : Normal.logDensity((margin - others.mean()) / deviation) + Math.log(slope / deviation);
    double centre = others.mean() - features.offset();
    return fit
        + 0.5
            * (Math.log1p(precision * (others.variance() - features.noise()))
                + centre * (precision * mean - shift));
  }
}
