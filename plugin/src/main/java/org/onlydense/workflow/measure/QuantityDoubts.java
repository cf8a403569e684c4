package org.onlydense.workflow.measure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.text.NumberText;

/** Says why a quantity of a study cannot be predicted, or should be trusted less. */
record QuantityDoubts(StudyQuantities study, StudyFacts facts) {
  /**
   * A left-out error above this share of the runs' deviation leaves half the variance unexplained.
   */
  private static final double POOR = 0.7;

  /** A plane may miss this share of the mass that crossed it. */
  private static final double UNCOUNTED = 0.02;

  private IntStream runs() {
    return IntStream.range(0, facts.runs().size());
  }

  String availability(Quantity quantity) {
    int[] open = runs().filter(run -> study.isUnsettled(run, quantity)).toArray();
    return "%s has a value%s in %d of the %d runs%s%s"
        .formatted(
            quantity,
            study.isAtEnd() ? "" : " at time " + NumberText.brief(study.time()),
            study.runsWith(quantity).length,
            facts.runs().size(),
            study.isAtEnd()
                ? ""
                : " (the longest ends at "
                    + NumberText.brief(study.ends().max().orElseThrow())
                    + ")",
            open.length == 0
                ? ""
                : " (" + listed(open) + " ended before the outcome was settled, which is no pass)");
  }

  String unknown(String name) {
    List<String> parameters = facts.named().names();
    if (parameters.contains(name)) {
      return name
          + " is a choice among names, so it has no order; --param holds it, and --range lists those to try";
    }
    String start = "the study has no parameter or quantity '" + name + "'; ";
    // An owner alone is as good a hint as one with a wrong quantity.
    Optional<Quantity> asked = Quantity.parse(name).or(() -> Quantity.parse(name + ".?"));
    if (asked.filter(Quantity::isOutcome).isPresent() && study.walls().isEmpty()) {
      return start
          + "outcomes are read where one body starts to fly at another, and a study from an earlier release must be fitted again";
    }
    List<Quantity> same =
        study.known().stream()
            .filter(other -> asked.map(Quantity::owner).equals(Optional.of(other.owner())))
            .toList();
    if (!same.isEmpty()) {
      return start
          + "it has "
          + joined(same.stream())
          + (asked.flatMap(Quantity::field).isPresent()
              ? "; name other fields with --fields, where the runs are read"
              : "");
    }
    if (asked.filter(each -> each.isOf(Kind.GAUGE)).isPresent()) {
      return start + "give the gauges with --gauge, where the runs are read";
    }
    if (asked.filter(Quantity::needsPlanes).isPresent()) {
      return start + "give the planes with --plane, where the runs are read";
    }
    return start
        + "its parameters are %s, and its quantities, such as total.mass, are of %s"
            .formatted(
                String.join(", ", parameters),
                joined(study.known().stream().map(Quantity::owner).distinct()));
  }

  /** Tells whether a run has frames that were not measured round the time. */
  private boolean skipsFrames(int run) {
    double own = study.time() + study.lead(run);
    double[] times = study.measured().runs().get(run).times();
    double slack = 1e-6 * (times[times.length - 1] - times[0]);
    return times.length < facts.runs().get(run).frames()
        && own < times[times.length - 1]
        && Arrays.stream(times).noneMatch(known -> Math.abs(known - own) <= slack);
  }

  /**
   * Refuses a plane's quantities where they are known to be too low, in a run in which that {@code
   * matters}.
   */
  void requireCounted(List<Quantity> asked, BiPredicate<Integer, Quantity> matters) {
    for (Quantity quantity : asked.stream().filter(each -> each.isOf(Kind.PLANE)).toList()) {
      Owner plane = quantity.owner();
      if (facts.runs().stream().anyMatch(StudyFacts.Listed::missesCrossings)) {
        throw new DataException(
            "%s is too low: the release that fitted this model missed particles that crossed and then left; fit the study again"
                .formatted(plane));
      }
      Quantity uncertain = plane.its(Aspect.UNCERTAIN_MASS);
      int[] unsure =
          runs()
              .filter(
                  run ->
                      study.value(run, uncertain)
                              > UNCOUNTED * study.value(run, plane.its(Aspect.MASS))
                          && matters.test(run, quantity))
              .toArray();
      if (unsure.length > 0 && !asked.contains(uncertain)) {
        throw new DataException(
            "%s misses particles of %s, which vanished between two frames on their way across; write frames more often, move the plane from the domain's edge, or optimize with %s+%s"
                .formatted(plane, listed(unsure), plane.its(Aspect.MASS), uncertain));
      }
    }
  }

  private void warnOfUncounted(Owner plane, Progress progress) {
    Quantity uncertain = plane.its(Aspect.UNCERTAIN_MASS);
    long unsure = runs().filter(run -> study.value(run, uncertain) > 0).count();
    if (unsure > 0) {
      progress.warn(
          "%s may be too low: in %d of the %d runs, particles vanished between two frames on their way across; %s has their mass"
              .formatted(plane, unsure, facts.runs().size(), uncertain));
    }
  }

  /** Gives the reasons not to trust an answer on some quantities. */
  void warn(List<Quantity> quantities, Progress progress) {
    if (Double.isNaN(study.time()) && !quantities.isEmpty()) {
      progress.warn(
          "the runs end at different times, and each is taken at its own end; --time gives one time for all");
    }
    quantities.stream()
        .filter(each -> each.isOf(Kind.PLANE))
        .map(Quantity::owner)
        .distinct()
        .forEach(plane -> warnOfUncounted(plane, progress));
    for (Quantity quantity : quantities) {
      Regression regression = study.regression(quantity);
      double[] values = regression.values();
      if (!study.isAtEnd()
          && (!quantity.isOf(Kind.PLANE) || study.measured().crossings().isEmpty())
          && IntStream.of(study.runsWith(quantity)).anyMatch(this::skipsFrames)) {
        progress.warn(
            "%s is interpolated at time %s, since runs this large are not measured at every frame; measure gives each run's own value"
                .formatted(quantity, NumberText.brief(study.time())));
      }
      if (regression instanceof Hurdle && Arrays.stream(values).allMatch(value -> value == 0)) {
        progress.warn(
            "%s is 0 in all %d runs, so they do not show how near the limit is; simulate some that fail"
                .formatted(quantity, values.length));
      } else if (!(regression instanceof Hurdle) && Arrays.stream(values).distinct().count() == 1) {
        progress.warn(
            "%s is %s in all %d runs, so they cannot tell how sure that is: its interval and its chance assume that no design differs"
                .formatted(quantity, NumberText.brief(values[0]), values.length));
      }
      if (values.length < facts.runs().size()) {
        progress.warn(
            availability(quantity)
                + ", and is predicted from those"
                + (study.absence(quantity).isPresent()
                    ? "; a design that has none meets no limit"
                    : ""));
      }
      if (!(regression instanceof Hurdle)
          && regression.deviation() > 0
          && regression.leftOutError() > POOR * regression.deviation()) {
        progress.warn(
            "%s is poorly predicted: its left-out error is %s, and the runs' standard deviation %s"
                .formatted(
                    quantity,
                    NumberText.brief(regression.leftOutError()),
                    NumberText.brief(regression.deviation())));
      }
    }
    quantities.stream()
        .filter(each -> each.is(Aspect.PERFORATED))
        .forEach(each -> warnOfSpall(each, progress));
  }

  private void warnOfSpall(Quantity perforated, Progress progress) {
    Quantity failed = perforated.owner().its(Aspect.FAILED);
    int[] runs =
        IntStream.of(study.runsWith(perforated))
            .filter(run -> study.value(run, failed) > study.value(run, perforated))
            .toArray();
    if (runs.length > 0) {
      progress.warn(
          "%s is not perforated in %s, but has a hole or has lost spall there; %s counts that too"
              .formatted(perforated.owner(), listed(runs), failed));
    }
  }

  private static String listed(int[] runs) {
    return (runs.length == 1 ? "run " : "runs ")
        + joined(IntStream.of(runs).mapToObj(run -> run + 1));
  }

  private static String joined(Stream<?> items) {
    return items.map(Object::toString).collect(Collectors.joining(", "));
  }

  /**
   * Refuses a condition on a plane that some run would answer otherwise once its debris has
   * arrived.
   */
  void requireArrived(Quantity quantity, Condition condition) {
    int[] open =
        runs()
            .filter(
                run ->
                    study.coming(run, quantity) > 0
                        && study.value(run, quantity) > 0
                        && Stream.of(Aspect.MASS, Aspect.MOMENTUM, Aspect.KINETIC_ENERGY)
                            .anyMatch(quantity::is)
                        && condition.holds(study.value(run, quantity))
                            != condition.holds(
                                study.value(run, quantity) + study.coming(run, quantity)))
            .toArray();
    if (open.length > 0) {
      throw new DataException(
          "%s ended with debris on its way to %s that would change %s; simulate for longer, or ask what has crossed by a --time"
              .formatted(listed(open), quantity.owner(), condition.text()));
    }
  }
}
