package org.onlydense.plugin.measure;

import java.util.Objects;
import java.util.stream.IntStream;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Surrogate;
import org.onlydense.rom.measure.Outcome;

/**
 * A model's particles are smoothed, which can close a hole or open one. So at a run's end its
 * outcomes are taken from the simulations.
 */
public final class FinalOutcomes {
  private FinalOutcomes() {}

  private static boolean endsAt(Measurement found, double end) {
    return found.quantities().end() == end && !MeasurementText.walls(found.quantities()).isEmpty();
  }

  /** Takes them from what the fit measured on a run, counted from 0. */
  public static Measurement ofRun(Measurement found, Model model, int run, MeasureOptions options) {
    return StoredQuantities.of(model)
        .filter(
            stored ->
                run < stored.runs().size()
                    && stored.options().symmetry().equals(options.symmetry())
                    && Objects.equals(
                        stored.options().fragments().link(), options.fragments().link()))
        .map(stored -> stored.runs().get(run))
        .filter(own -> endsAt(found, own.end()) && !MeasurementText.walls(own).isEmpty())
        .map(
            own ->
                found.withOutcomes(
                    own::last,
                    "the outcomes at the run's end are the simulation's own; earlier ones are read from the model"))
        .orElse(found);
  }

  /** Predicts them from all runs, for a design whose frames end at {@code end}. */
  public static Measurement ofDesign(
      Measurement found, Model model, DesignPoint design, double end) {
    return StudyQuantities.atEnd(model)
        .filter(study -> endsAt(found, end) && study.hasOutcomes())
        .map(
            study ->
                found.withOutcomes(
                    name -> predict(study, design.coordinates(), name),
                    "the outcomes at the end are predicted from the runs' own, as limit and optimize do; earlier ones are read from the blend"))
        .orElse(found);
  }

  private static double predict(StudyQuantities study, double[] design, String name) {
    String perforated = name.substring(0, name.indexOf('.')) + Outcome.PERFORATED;
    double shot = median(study, design, perforated);
    if (name.endsWith(Outcome.SETTLED)) {
      return Double.isNaN(shot) ? 0 : 1;
    }
    if (name.endsWith(Outcome.CRATER_DEPTH) && shot > 0) {
      return Double.NaN;
    }
    double value = median(study, design, name);
    // With too few settled runs to predict from, nothing says that the wall is shot through.
    return name.equals(perforated) && Double.isNaN(value) ? 0 : value;
  }

  private static double median(StudyQuantities study, double[] design, String name) {
    double[] values =
        IntStream.of(study.runsWith(name))
            .mapToDouble(run -> study.value(run, name))
            .distinct()
            .toArray();
    return study.runsWith(name).length < Surrogate.LEAST_RUNS
        ? Double.NaN
        : values.length == 1 ? values[0] : study.response(name).at(design).median();
  }
}
