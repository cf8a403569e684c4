package org.onlydense.plugin.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.math.Vectors;

/**
 * How well a study predicts a quantity at the end of a run, and what each parameter does to it. It
 * is worked out once, at the fit, because reports are read far more often than that.
 *
 * @param runs those in which the quantity has a value, counted from 1
 * @param leftOut each of those runs as the others predict it
 * @param deviation the standard deviation of {@code simulated}
 */
public record QuantityFit(
    String name,
    int[] runs,
    double[] simulated,
    Band leftOut,
    double leftOutError,
    double deviation,
    List<Effect> effects) {
  private static final int STEPS = 17;

  /** Predictions with the ends of their 90% intervals. */
  public record Band(double[] predicted, double[] low, double[] high) {
    private static Band of(Stream<Estimate> stream) {
      List<Estimate> all = stream.toList();
      return new Band(
          quantiles(all, 0.5),
          quantiles(all, StudyQuantities.LOW),
          quantiles(all, StudyQuantities.HIGH));
    }

    private static double[] quantiles(List<Estimate> estimates, double probability) {
      return estimates.stream().mapToDouble(estimate -> estimate.quantile(probability)).toArray();
    }
  }

  /** The quantity over one parameter's range, with the others at the middle of theirs. */
  public record Effect(String parameter, double[] values, Band band) {}

  static QuantityFit of(StudyQuantities study, String name) {
    Regression regression = study.regression(name);
    int[] runs = IntStream.of(study.runsWith(name)).map(run -> run + 1).toArray();
    Ranges ranges = study.ranges();
    return new QuantityFit(
        name,
        runs,
        regression.values(),
        Band.of(IntStream.range(0, runs.length).mapToObj(regression::leftOut)),
        regression.leftOutError(),
        regression.deviation(),
        IntStream.range(0, study.parameters().size())
            .filter(ranges::isFree)
            .mapToObj(p -> effect(study.parameters().get(p), p, ranges, regression))
            .toList());
  }

  private static Effect effect(String parameter, int p, Ranges ranges, Regression regression) {
    double[] middle = Vectors.times(0.5, Vectors.plus(ranges.lower(), 1, ranges.upper()));
    double step = (ranges.upper()[p] - ranges.lower()[p]) / (STEPS - 1);
    double[] values = new double[STEPS];
    List<Estimate> estimates = new ArrayList<>();
    for (int j = 0; j < STEPS; j++) {
      values[j] = ranges.lower()[p] + j * step;
      double[] design = middle.clone();
      design[p] = values[j];
      estimates.add(regression.at(design));
    }
    return new Effect(parameter, values, Band.of(estimates.stream()));
  }
}
