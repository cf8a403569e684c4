package org.onlydense.rom.design;

import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Erf;

/**
 * What is known of a value at one design. On its transformed scale the error follows Student's t,
 * since its variance is itself estimated from a few runs. A value may also have a chance of being
 * exactly zero.
 */
public final class Estimate {
  private static final int SUM_DEGREES = 10;
  private static final double T_95 =
      new TDistribution(SUM_DEGREES).inverseCumulativeProbability(0.95);

  /** Beyond this, the expansion is no start for a search. */
  private static final double FAR_TAIL = 1e-9;

  private final double centre;
  private final double deviation;
  private final int degrees;
  private final Transform transform;

  /** The probability that the value is above zero, or NaN if zero is a value like any other. */
  private final double chance;

  /** The probability that there is a value at all. */
  private final double exists;

  Estimate(double centre, double deviation, int degrees, Transform transform) {
    this(centre, deviation, degrees, transform, Double.NaN, 1);
  }

  private Estimate(
      double centre,
      double deviation,
      int degrees,
      Transform transform,
      double chance,
      double exists) {
    this.exists = exists;
    this.centre = centre;
    this.deviation = deviation;
    this.degrees = degrees;
    this.transform = transform;
    this.chance = chance;
  }

  /**
   * Returns a value whose error has some degrees of freedom; unless it is {@code signed} it stops
   * at zero.
   */
  public static Estimate of(double centre, double deviation, int degrees, boolean signed) {
    return new Estimate(centre, deviation, degrees, signed ? Transform.NONE : Transform.CLIPPED);
  }

  static Estimate exact(double value) {
    return new Estimate(value, 0, 1, Transform.NONE);
  }

  /** Returns a value that is this positive one with a probability, and else zero. */
  public Estimate zeroUnless(double probability) {
    return new Estimate(centre, deviation, degrees, transform, probability, exists);
  }

  /**
   * Returns this value for a design that has one only with a probability. Having none meets no
   * limit.
   */
  public Estimate existing(double probability) {
    return new Estimate(centre, deviation, degrees, transform, chance, probability);
  }

  /** Returns the probability that there is a value at all. */
  public double exists() {
    return exists;
  }

  /** Returns a value that is within {@code halfWidth} of its centre nine times in ten. */
  static Estimate within(double centre, double halfWidth, boolean signed) {
    return of(centre, halfWidth / T_95, SUM_DEGREES, signed);
  }

  /**
   * Returns this estimate with a shift, and with another, independent error that is within {@code
   * halfWidth} nine times in ten.
   */
  public Estimate moved(double shift, double halfWidth, boolean signed) {
    return shift == 0 && halfWidth == 0
        ? this
        : within(median() + shift, Math.hypot(halfWidth(), halfWidth), signed);
  }

  /** Returns the greater distance from the median to an end of the 90% interval. */
  double halfWidth() {
    return deviation == 0 && !isHurdle()
        ? 0
        : Math.max(quantile(0.95) - median(), median() - quantile(0.05));
  }

  int degrees() {
    return degrees;
  }

  boolean isHurdle() {
    return !Double.isNaN(chance);
  }

  /** Returns the predicted value, which the truth is as likely to exceed as not. */
  public double median() {
    return quantile(0.5);
  }

  /** Returns the value that the truth stays below with a probability. */
  public double quantile(double probability) {
    if (!isHurdle()) {
      return at(score(probability));
    }
    return probability < 1 - chance
        ? 0
        : transform.inverse(
            centre + deviation * score(Math.max(1e-3, 1 - (1 - probability) / chance)));
  }

  /**
   * Returns the number of deviations that the error stays below with a probability. Newton's method
   * from the Cornish-Fisher expansion takes a tenth of the steps of Hipparchus's bracketing.
   */
  double score(double probability) {
    double tail = Math.min(probability, 1 - probability);
    var student = new TDistribution(degrees);
    if (tail == 0.5 || !(tail > FAR_TAIL)) {
      return tail == 0.5 ? 0 : student.inverseCumulativeProbability(probability);
    }
    double z = Math.sqrt(2) * Erf.erfInv(2 * tail - 1);
    double t = z + z * (z * z + 1) / (4 * degrees);
    double step;
    do {
      step = (student.cumulativeProbability(t) - tail) / student.density(t);
      t -= step;
    } while (Math.abs(step) > 1e-5 * (1 - t));
    return probability < 0.5 ? t : -t;
  }

  /** Returns the value that lies a number of deviations above the median. */
  double at(double score) {
    return isHurdle()
        ? quantile(new TDistribution(degrees).cumulativeProbability(score))
        : transform.inverse(centre + score * deviation);
  }

  /** Returns the probability that the truth is at most, or else at least, a value. */
  double probability(boolean atMost, double value) {
    return exists * (atMost && value == Double.POSITIVE_INFINITY ? 1 : given(atMost, value));
  }

  private double given(boolean atMost, double value) {
    if (!isHurdle()) {
      return smooth(atMost, value);
    }
    double beyond = value <= Double.MIN_VALUE ? (atMost ? 0 : 1) : smooth(atMost, value);
    return chance * beyond + ((atMost ? value >= 0 : value <= 0) ? 1 - chance : 0);
  }

  private double smooth(boolean atMost, double value) {
    double margin = (atMost ? 1 : -1) * (transform.apply(value) - centre);
    if (value <= transform.least()) {
      return atMost ? (value < transform.least() ? 0 : smooth(true, Math.nextUp(value))) : 1;
    }
    if (deviation == 0) {
      double known = transform.inverse(centre);
      return (atMost ? known <= value : known >= value) ? 1 : 0;
    }
    return new TDistribution(degrees).cumulativeProbability(margin / deviation);
  }
}
