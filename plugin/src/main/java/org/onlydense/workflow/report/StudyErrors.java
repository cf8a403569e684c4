package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.StudyReport;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.PathNames;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.metrics.CloudErrors;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.model.StoredParticles;
import org.onlydense.workflow.study.Designs;

/**
 * How well a study predicts each of its runs from the others. An error is the norm of the
 * difference over that of the field, and is of the first field unless one is named.
 *
 * @param ranges each parameter's least and greatest value, or its choices
 * @param cloud the signed errors of the last frame, taken as a cloud
 */
public record StudyErrors(
    boolean morphed,
    int commonRun,
    @JsonInclude(Include.NON_EMPTY) Map<String, List<?>> ranges,
    double error,
    double worstError,
    double nearestRunError,
    Map<String, Double> errors,
    Map<String, Choices> bodies,
    @JsonInclude(Include.NON_EMPTY) Map<String, Signed> cloud,
    List<LeftOut> leftOut) {
  /**
   * A share of a value below this part of the other runs' says more of the value than of the error.
   */
  private static final double NEAR_ZERO = 0.05;

  /** The share of its kinetic energy with which the error of a rigid body was compared. */
  private static final double RIGID = 1e-4;

  /** What the fit chose for a body. */
  public record Choices(@JsonUnwrapped StudyReport.Part part, boolean corrected) {}

  /** The error of each run, summed up over those that were not cut short. */
  public record Signed(
      double mean,
      double meanSize,
      @JsonSerialize(converter = JsonNumbers.class) double[] runs,
      double least,
      double greatest,
      @JsonInclude(Include.NON_NULL) @Nullable Absolute absolute) {}

  /**
   * The errors in the run's units, where some runs' values are too far below the {@code largest}
   * for a share to mean anything.
   */
  public record Absolute(Signed error, double largest) {}

  /** One run. A misfit is the share of a body that lies outside the common shape. */
  public record LeftOut(
      String input,
      boolean cutShort,
      double error,
      double nearestRunError,
      Map<String, Double> errors,
      double misfit,
      Map<String, Double> misfits) {}

  static StudyErrors of(Model model, Study study, PathNames paths) {
    List<String> fields = model.fields().stream().map(Field::name).toList();
    List<String> bodies = Designs.bodies(model);
    List<StudyReport.LeftOut> runs = study.report().runs();
    List<LeftOut> leftOut = new ArrayList<>();
    for (int r = 0; r < runs.size(); r++) {
      StudyReport.LeftOut run = runs.get(r);
      leftOut.add(
          new LeftOut(
              paths.shorten(model.runs().get(r).name()),
              study.cutShort().get(r),
              run.errors()[0],
              run.nearest(),
              named(fields, f -> run.errors()[f]),
              Arrays.stream(run.misfits()).max().orElseThrow(),
              named(bodies, part -> run.misfits()[part])));
    }
    Ranges around = Ranges.around(model.designs());
    Map<String, List<?>> ranges = new LinkedHashMap<>();
    for (Parameters.Parameter each : Parameters.of(model).all()) {
      int c = each.column();
      ranges.put(
          each.name(),
          each.isChoice() ? each.choices() : List.of(around.lower()[c], around.upper()[c]));
    }
    return new StudyErrors(
        study.isMorphed(),
        study.commonRun(),
        ranges,
        mean(runs, run -> run.errors()[0]),
        leftOut.stream().mapToDouble(LeftOut::error).max().orElseThrow(),
        mean(runs, StudyReport.LeftOut::nearest),
        named(fields, f -> mean(runs, run -> run.errors()[f])),
        named(bodies, b -> new Choices(study.report().parts().get(b), study.isCorrected(b))),
        cloud(model, study, bodies),
        leftOut);
  }

  private static Map<String, Signed> cloud(Model model, Study study, List<String> bodies) {
    List<CloudErrors> runs = study.cloudErrors();
    int[] whole = IntStream.range(0, runs.size()).filter(r -> !study.cutShort().get(r)).toArray();
    if (whole.length == 0) {
      return Map.of();
    }
    Function<ToDoubleFunction<CloudErrors>, double[]> each =
        error -> runs.stream().mapToDouble(error).toArray();
    Map<String, Signed> cloud = new LinkedHashMap<>();
    cloud.put("momentum", signed(each.apply(CloudErrors::momentum), whole, null));
    cloud.put("kineticEnergy", signed(each.apply(CloudErrors::kineticEnergy), whole, null));
    if (runs.stream().allMatch(run -> run.expansion().length == bodies.size())) {
      named(
              bodies,
              b -> {
                double[] shares = each.apply(run -> run.expansion()[b]);
                return signed(shares, whole, absolute(model, b, shares, whole));
              })
          .forEach((body, error) -> cloud.put("expansionEnergy of " + body, error));
    }
    cloud.put("distance", signed(each.apply(CloudErrors::distance), whole, null));
    return cloud;
  }

  /**
   * Turns the shares of a body's energy about its centre of mass back into energies, if that is
   * near zero in some runs.
   */
  private static @Nullable Absolute absolute(Model model, int body, double[] shares, int[] whole) {
    MeasuredRuns measured =
        Study.of(model).flatMap(Study::quantities).map(StudyQuantities::measured).orElse(null);
    int[] numbers = StoredParticles.of(model).bodies().numbers();
    // The shares are of the part that was simulated, and an energy needs its masses and times.
    if (measured == null
        || !measured.options().symmetry().isEmpty()
        || !InputRoles.of(model).lacks().isEmpty()
        || numbers.length != model.body().parts()) {
      return null;
    }
    var owner = new Quantity.Owner(Quantity.Kind.BODY, numbers[body]);
    double[] energies =
        measured.runs().stream()
            .mapToDouble(
                run -> {
                  double kinetic = run.last(owner.its(Aspect.KINETIC_ENERGY));
                  double drift =
                      run.last(owner.its(Aspect.MOMENTUM)) * run.last(owner.its(Aspect.SPEED)) / 2;
                  return Math.max(kinetic - drift, RIGID * kinetic);
                })
            .toArray();
    var all = IntStream.of(whole).mapToDouble(r -> energies[r]).summaryStatistics();
    double[] errors =
        IntStream.range(0, shares.length).mapToDouble(r -> shares[r] * energies[r]).toArray();
    return all.getMin() < NEAR_ZERO * all.getMax()
        ? new Absolute(signed(errors, whole, null), all.getMax())
        : null;
  }

  private static Signed signed(double[] each, int[] whole, @Nullable Absolute absolute) {
    var all = IntStream.of(whole).mapToDouble(r -> each[r]).summaryStatistics();
    double size = IntStream.of(whole).mapToDouble(r -> Math.abs(each[r])).average().orElseThrow();
    return new Signed(all.getAverage(), size, each, all.getMin(), all.getMax(), absolute);
  }

  private static <T> double mean(List<T> runs, ToDoubleFunction<T> value) {
    return runs.stream().mapToDouble(value).average().orElseThrow();
  }

  private static <T> Map<String, T> named(List<String> names, IntFunction<T> value) {
    Map<String, T> named = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(k -> named.put(names.get(k), value.apply(k)));
    return named;
  }

  /** Returns the run that fits the common shape least. */
  public LeftOut worstFit() {
    return Collections.max(leftOut, Comparator.comparingDouble(LeftOut::misfit));
  }
}
