package org.onlydense.workflow.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.model.Parameters;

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
  private static final String KEY = "fits";
  private static final int STEPS = 17;

  /** Predictions with the ends of their 90% intervals. */
  public record Band(double[] predicted, double[] low, double[] high) {
    private static Band of(Stream<Estimate> stream) {
      List<Estimate> all = stream.toList();
      return new Band(
          quantiles(all, 0.5), quantiles(all, Questions.LOW), quantiles(all, Questions.HIGH));
    }

    private static double[] quantiles(List<Estimate> estimates, double probability) {
      return estimates.stream().mapToDouble(estimate -> estimate.quantile(probability)).toArray();
    }
  }

  /**
   * The quantity over one parameter's range, or at the index of each choice, with the others at the
   * middle of theirs.
   */
  public record Effect(String parameter, double[] values, Band band) {}

  /** Returns how many runs lie inside the 90% interval that the others give them. */
  public long covered() {
    return IntStream.range(0, simulated.length)
        .filter(r -> simulated[r] >= leftOut.low[r] && simulated[r] <= leftOut.high[r])
        .count();
  }

  /** Returns those that a model keeps, of its headline quantities; a single run has none. */
  public static List<QuantityFit> of(Model model) {
    Attachments stored = Attachments.of(model);
    return stored.has(KEY) ? List.of(stored.get(KEY, QuantityFit[].class)) : List.of();
  }

  public static void attachTo(Model model, StudyQuantities study) {
    Attachments.of(model)
        .put(
            KEY,
            new Questions(StudyFacts.of(model), study)
                .headlines().stream().map(each -> fit(study, Parameters.of(model), each)).toList());
  }

  private static QuantityFit fit(StudyQuantities study, Parameters named, Quantity quantity) {
    Regression regression = study.regression(quantity);
    int[] runs = IntStream.of(study.runsWith(quantity)).map(run -> run + 1).toArray();
    Ranges ranges = named.ranges(study.designs());
    return new QuantityFit(
        quantity.toString(),
        runs,
        regression.values(),
        Band.of(IntStream.range(0, runs.length).mapToObj(regression::leftOut)),
        regression.leftOutError(),
        regression.deviation(),
        named.all().stream()
            .filter(each -> each.isFree(ranges))
            .map(each -> effect(each, named.middle(ranges), ranges, regression))
            .toList());
  }

  private static Effect effect(
      Parameters.Parameter parameter, double[] middle, Ranges ranges, Regression regression) {
    double[] values =
        parameter.isChoice()
            ? IntStream.range(0, parameter.choices().size()).asDoubleStream().toArray()
            : IntStream.range(0, STEPS)
                .mapToDouble(j -> ranges.at(parameter.column(), j / (STEPS - 1.0)))
                .toArray();
    List<Estimate> estimates = new ArrayList<>();
    for (double value : values) {
      double[] design = middle.clone();
      System.arraycopy(
          parameter.encode(value), 0, design, parameter.column(), parameter.columns().length);
      estimates.add(regression.at(design));
    }
    return new Effect(parameter.name(), values, Band.of(estimates.stream()));
  }
}
