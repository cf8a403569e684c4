package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onlydense.io.Bodies;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.model.StoredParticles;
import org.onlydense.workflow.report.Figures;
import org.onlydense.workflow.report.Happened;

/** Puts into words what a model's simulations show at their ends. */
final class Happenings {
  /**
   * Beyond this, measuring a frame again would slow a fit, so it is done only to vouch for a wall.
   */
  private static final int MANY_PARTICLES = 300_000;

  private final Map<String, String> walls = new LinkedHashMap<>();
  private final List<String> clauses = new ArrayList<>();
  private final List<String> details = new ArrayList<>();
  private final Model model;

  private Happenings(Model model) {
    this.model = model;
  }

  static Happened of(Model model, Path file) {
    var found = new Happenings(model);
    String plain;
    if (Study.of(model).isPresent()) {
      plain =
          "%d runs that vary %s"
              .formatted(model.runs().size(), String.join(", ", Parameters.of(model).designed()));
      Study.of(model).flatMap(Study::quantities).ifPresent(found::study);
    } else {
      double[] times = model.runs().get(0).history().times();
      plain =
          "%s %s from time %s to %s"
              .formatted(
                  Figures.count(model.body().size()),
                  Fields.of(model.fields()).moves() ? "particles move" : "fixed points",
                  Figures.of(times[0]),
                  Figures.of(times[times.length - 1]));
      found.run(file);
    }
    String which = Study.of(model).isEmpty() && model.runs().size() > 1 ? "In run 1, " : "";
    return new Happened(
        which + (found.clauses.isEmpty() ? plain : String.join("; ", found.clauses)),
        found.walls,
        Study.of(model).flatMap(Study::quantities).stream()
            .flatMap(study -> study.contested().stream())
            .map(Owner::toString)
            .toList(),
        found.details);
  }

  private void study(StudyQuantities study) {
    int runs = study.designs().size();
    for (Owner wall : study.walls()) {
      long through = count(study, wall.its(Aspect.PERFORATED), 1);
      long held = count(study, wall.its(Aspect.FAILED), 0);
      long torn = count(study, wall.its(Aspect.FAILED), 1) - through;
      long open = runs - through - held - torn;
      clauses.add(
          "%s is perforated in %d of %d runs".formatted(name(wall), through, runs)
              + (torn > 0 ? ", torn or spalled in " + torn : "")
              + (held > 0 ? ", holds in " + held : "")
              + (open > 0 ? ", unknown in " + open : ""));
      if (open > 0) {
        details.add(
            "Where %s is unknown, the run ended too early or went unstable, and is no pass."
                .formatted(Labels.of(model).worded(wall.toString())));
      }
    }
    List<String> ranges = new ArrayList<>();
    for (QuantityFit fit : QuantityFit.of(model)) {
      var all = Arrays.stream(fit.simulated()).summaryStatistics();
      ranges.add(
          "%s %s to %s"
              .formatted(
                  Labels.of(model).worded(fit.name()),
                  Figures.of(all.getMin()),
                  Figures.of(all.getMax())));
    }
    if (!ranges.isEmpty()) {
      details.add("At their ends: " + String.join(", ", ranges) + ".");
    }
  }

  private static long count(StudyQuantities study, Quantity outcome, int value) {
    return Arrays.stream(study.values(outcome)).filter(each -> each == value).count();
  }

  private void run(Path file) {
    Quantities stored = model.measured().map(all -> all.runs().get(0)).orElse(null);
    if (model.body().size() > MANY_PARTICLES
        && stored != null
        && stored.walls().stream().noneMatch(wall -> stored.last(wall.its(Aspect.FAILED)) == 0)) {
      stored
          .walls()
          .forEach(
              wall ->
                  fate(wall, MeasureResult.Fate.of(aspect -> stored.last(wall.its(aspect)) == 1)));
      details.add("The command measure gives the reasons, the speeds and the fragments.");
      return;
    }
    MeasureResult found;
    try {
      found =
          new MeasureJob(
                  MeasureRequest.of(file).run(1).most(1),
                  new Job(Progress.SILENT, List.of(file.toString())))
              .run();
    } catch (DataException refusal) {
      details.add("The outcome is unknown: " + refusal.getMessage() + ".");
      return;
    }
    found
        .walls()
        .forEach(
            (wall, fate) -> {
              fate(wall, fate);
              if (fate == MeasureResult.Fate.UNSETTLED) {
                Stream.of(Aspect.PERFORATED, Aspect.FAILED)
                    .map(aspect -> found.last(wall.its(aspect)))
                    .filter(Value.Unknown.class::isInstance)
                    .limit(1)
                    .forEach(value -> details.add(0, sentence(((Value.Unknown) value).reason())));
              }
              list(
                  "",
                  found,
                  Stream.of(Aspect.RESIDUAL_SPEED, Aspect.HOLE_DIAMETER, Aspect.CRATER_DEPTH)
                      .map(wall::its)
                      .filter(
                          each ->
                              fate != MeasureResult.Fate.UNSETTLED
                                  && found.last(each).number().orElse(0) > 0));
            });
    list(
        "At the end: ",
        found,
        found.headlines().stream().filter(each -> !each.is(Aspect.LARGEST_MASS)));
    found.remarks().notes().stream()
        .filter(note -> note.startsWith("no outcome"))
        .map(Happenings::sentence)
        .forEach(details::add);
  }

  /** Adds a sentence with the values that are the simulation's own. */
  private void list(String start, MeasureResult found, Stream<Quantity> quantities) {
    String text =
        quantities
            .filter(each -> found.last(each) instanceof Value.Measured)
            .map(each -> each + " " + Figures.of(found.last(each).number().orElseThrow()))
            .collect(Collectors.joining(", "));
    if (!text.isEmpty()) {
      details.add(start + text + ".");
    }
  }

  private static String sentence(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1) + ".";
  }

  private void fate(Owner wall, MeasureResult.Fate fate) {
    walls.put(wall.toString(), fate.name().toLowerCase(Locale.ROOT));
    clauses.add(
        switch (fate) {
          case PERFORATED -> name(wall) + " is perforated";
          case TORN_OR_SPALLED ->
              name(wall) + " failed: it is torn or spalled, though not perforated";
          case HOLDS -> name(wall) + " holds";
          case UNSETTLED -> "whether " + name(wall) + " holds is unknown";
        });
  }

  /** Adds what the study or the files call a body, if that says more than its number. */
  private String name(Owner wall) {
    String given = Labels.of(model).bodies().get(wall.toString());
    if (given != null) {
      return given + " (" + wall + ")";
    }
    Bodies bodies = StoredParticles.of(model).bodies();
    int label = Arrays.stream(bodies.numbers()).boxed().toList().indexOf((int) wall.number());
    String name = label < 0 ? "" : bodies.names().get(label);
    return name.matches("(material -?\\d+)?") ? wall.toString() : wall + " (" + name + ")";
  }
}
