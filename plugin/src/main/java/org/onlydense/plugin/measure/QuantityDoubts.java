package org.onlydense.plugin.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.rom.Model;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.measure.Gauge;
import org.onlydense.rom.measure.Outcome;

/**
 * Says why a quantity of a study cannot be predicted, or should be trusted less.
 *
 * @param time null for each run's own end
 */
record QuantityDoubts(
    StudyQuantities study, Model model, StoredQuantities measured, @Nullable Double time) {
  /**
   * A left-out error above this share of the runs' deviation leaves half the variance unexplained.
   */
  private static final double POOR = 0.7;

  String availability(String name) {
    double end = study.ends().max().orElseThrow();
    int[] open =
        IntStream.range(0, measured.runs().size())
            .filter(run -> study.isUnsettled(run, name))
            .toArray();
    return "%s has a value%s in %d of the %d runs%s%s"
        .formatted(
            name,
            time == null ? "" : " at time " + NumberText.brief(time),
            study.runsWith(name).length,
            measured.runs().size(),
            time == null ? "" : " (the longest ends at " + NumberText.brief(end) + ")",
            open.length == 0
                ? ""
                : " (" + listed(open) + " ended before the outcome was settled, which is no pass)");
  }

  String unknown(String name, Set<String> known) {
    String owner = StudyQuantities.owner(name) + ".";
    List<String> same = known.stream().filter(other -> other.startsWith(owner)).toList();
    if (study.named().names().contains(name)) {
      return name
          + " is a choice among names, so it has no order; --param holds it, and --range lists those to try";
    }
    String start = "the study has no parameter or quantity '" + name + "'; ";
    if (Outcome.isNamed(name) && known.stream().noneMatch(Outcome::isNamed)) {
      return start
          + "outcomes are read where one body starts to fly at another, and a study from an earlier release must be fitted again";
    }
    if (!same.isEmpty()) {
      return start + "it has " + String.join(", ", same);
    }
    if (StudyQuantities.isOfPlane(name) || name.startsWith("load")) {
      return start + "give the planes to fit, with --plane";
    }
    List<String> owners =
        known.stream().map(other -> other.substring(0, other.indexOf('.'))).distinct().toList();
    return start
        + "its parameters are %s, and its quantities, such as %s.mass, are of %s"
            .formatted(
                String.join(", ", study.named().names()), owners.get(0), String.join(", ", owners));
  }

  private boolean isThinned(int run) {
    return measured.runs().get(run).times().length < model.runs().get(run).history().size();
  }

  /** Tells whether a run has frames that were not measured round the time. */
  private boolean skipsFrames(int run, double own) {
    double[] times = measured.runs().get(run).times();
    double slack = 1e-6 * (times[times.length - 1] - times[0]);
    return isThinned(run)
        && own < times[times.length - 1]
        && Arrays.stream(times).noneMatch(known -> Math.abs(known - own) <= slack);
  }

  private void warnOfUncounted(String plane, List<String> warnings) {
    int count = measured.runs().size();
    if (measured.crossings().isEmpty()
        && model.runs().stream().anyMatch(run -> !run.isComplete())) {
      warnings.add(
          "%s may be too low: the release that fitted this model missed particles that crossed and then left; fit the study again"
              .formatted(plane));
    }
    long unsure =
        IntStream.range(0, count)
            .filter(run -> study.value(run, plane + Gauge.UNCERTAIN_MASS) > 0)
            .count();
    if (unsure > 0) {
      warnings.add(
          "%s may be too low: in %d of the %d runs, particles vanished between two frames on their way across; %s%s has their mass"
              .formatted(plane, unsure, count, plane, Gauge.UNCERTAIN_MASS));
    }
  }

  /** Returns the reasons not to trust an answer on some quantities. */
  List<String> warnings(List<String> names) {
    List<String> warnings = new ArrayList<>();
    List<String> quantities =
        names.stream().filter(name -> !study.parameters().contains(name)).toList();
    if (Double.isNaN(study.time()) && !quantities.isEmpty()) {
      warnings.add(
          "the runs end at different times, and each is taken at its own end; --time gives one time for all");
    }
    quantities.stream()
        .filter(StudyQuantities::isOfPlane)
        .map(StudyQuantities::owner)
        .distinct()
        .forEach(plane -> warnOfUncounted(plane, warnings));
    for (String name : quantities) {
      Regression regression = study.regression(name);
      Double when = time;
      if (when != null
          && (!StudyQuantities.isOfPlane(name) || measured.crossings().isEmpty())
          && IntStream.of(study.runsWith(name))
              .anyMatch(run -> skipsFrames(run, when + study.lead(run)))) {
        warnings.add(
            "%s is interpolated at time %s, since runs this large are not measured at every frame; measure gives each run's own value"
                .formatted(name, NumberText.brief(when)));
      }
      if (regression instanceof Hurdle
          && Arrays.stream(regression.values()).allMatch(value -> value == 0)) {
        warnings.add(
            "%s is 0 in all %d runs, so they do not show how near the limit is; simulate some that fail"
                .formatted(name, regression.values().length));
      } else if (!(regression instanceof Hurdle)
          && Arrays.stream(regression.values()).distinct().count() == 1) {
        warnings.add(
            "%s is %s in all %d runs, so they cannot tell how sure that is: its interval and its chance assume that no design differs"
                .formatted(
                    name, NumberText.brief(regression.values()[0]), regression.values().length));
      }
      if (study.runsWith(name).length < measured.runs().size()) {
        warnings.add(availability(name) + ", and is predicted from those");
      }
      if (!(regression instanceof Hurdle)
          && regression.deviation() > 0
          && regression.leftOutError() > POOR * regression.deviation()) {
        warnings.add(
            "%s is poorly predicted: its left-out error is %s, and the runs' standard deviation %s"
                .formatted(
                    name,
                    NumberText.brief(regression.leftOutError()),
                    NumberText.brief(regression.deviation())));
      }
    }
    quantities.stream()
        .filter(name -> name.endsWith(Outcome.PERFORATED))
        .forEach(name -> warnOfSpall(name, warnings));
    return warnings;
  }

  private void warnOfSpall(String perforated, List<String> warnings) {
    String failed = StudyQuantities.owner(perforated) + Outcome.FAILED;
    int[] runs =
        IntStream.of(study.runsWith(perforated))
            .filter(run -> study.value(run, failed) > study.value(run, perforated))
            .toArray();
    if (runs.length > 0) {
      warnings.add(
          "%s is not perforated in %s, but has a hole or has lost spall there; %s counts that too"
              .formatted(StudyQuantities.owner(perforated), listed(runs), failed));
    }
  }

  private static String listed(int[] runs) {
    return (runs.length == 1 ? "run " : "runs ")
        + IntStream.of(runs)
            .mapToObj(run -> Integer.toString(run + 1))
            .collect(Collectors.joining(", "));
  }
}
