package org.onlydense.workflow;

import java.util.OptionalDouble;
import org.onlydense.rom.design.Estimate;
import org.onlydense.workflow.measure.Questions;

/** A number with its evidence, or the reason why there is none. */
public sealed interface Value {
  /** Measured on the frames that were asked about. */
  record Measured(double value) implements Value {
    public Measured {
      requireFinite(value);
    }
  }

  /**
   * Predicted from runs or shots.
   *
   * @param low an end of the interval, which is of 90% unless the request sets another confidence.
   *     An end that the data leaves open is infinite
   */
  record Estimated(double value, double low, double high) implements Value {
    /** The probabilities below the ends of a 90% interval. */
    private static final double[] ENDS = {Questions.LOW, Questions.HIGH};

    public Estimated {
      requireFinite(value);
      if (Double.isNaN(low) || Double.isNaN(high)) {
        throw new IllegalArgumentException("an estimate needs its interval");
      }
    }

    static Value of(Estimate estimate) {
      Value open = open(estimate);
      return open instanceof Estimated known
          ? new Estimated(known.value, estimate.quantile(ENDS[0]), estimate.quantile(ENDS[1]))
          : open;
    }

    /** Leaves the interval open, which spares most of the cost. */
    static Value open(Estimate estimate) {
      if (estimate.exists() < 0.5) {
        return new Unknown("the runs that are like this design have no value of it");
      }
      double median = estimate.median();
      return Double.isFinite(median)
          ? new Estimated(median, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
          : new Unknown("the regression gives no finite value this far from the runs");
    }
  }

  /** Not known. It prints as {@code null}, an empty cell or a dash. */
  record Unknown(String reason) implements Value {}

  /** Returns the number, unless it is unknown. */
  default OptionalDouble number() {
    return this instanceof Measured measured
        ? OptionalDouble.of(measured.value)
        : this instanceof Estimated estimated
            ? OptionalDouble.of(estimated.value)
            : OptionalDouble.empty();
  }

  private static void requireFinite(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("what is not a finite number is unknown");
    }
  }
}
