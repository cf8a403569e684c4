package org.onlydense.workflow.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.BoundCheck;
import org.onlydense.workflow.report.Verdict.Grade;

/**
 * The plain answer to whether a model can stand in for its run. Only error bounds can make that so.
 */
final class DeletionVerdict {
  static final String LOSSY = "Can be deleted, with losses";
  private static final String TOPIC = "The original files";

  private DeletionVerdict() {}

  static Verdict of(Report report) {
    Report.Check check = report.evaluation() == null ? null : report.evaluation().boundCheck();
    List<String> bounds = new ArrayList<>();
    List<String> unbounded = new ArrayList<>();
    for (var field : report.reconstruction().entrySet()) {
      if (field.getValue().bound() != null) {
        bounds.add(field.getKey() + " within " + Figures.of(field.getValue().bound()));
      } else if (check == null || check.unbounded().contains(field.getKey())) {
        unbounded.add(field.getKey());
      }
    }
    String losses =
        listed(" The model does not hold the input's %s.", ", ", report.omittedArrays())
            + listed(" Some data is not held: %s.", "; ", report.omittedParts());
    if (bounds.isEmpty() && (check == null || !check.complete())) {
      String why = "No error is bounded, so keep the run; --max-error sets bounds.";
      return new Verdict(TOPIC, Grade.UNKNOWN, "Keep them", why + losses);
    }
    if (check != null && !check.holds()) {
      String why = failure(check) + " Keep it.";
      return new Verdict(TOPIC, Grade.POOR, "The bounds do not hold for this input", why + losses);
    }
    String promise =
        (check == null
                ? "In each of the fitted frames"
                : "Checked against " + check.bounds().frames() + " frames of this input")
            + ", every component is kept: "
            + (bounds.isEmpty() ? "exactly" : String.join(", ", bounds))
            + ".";
    if (!unbounded.isEmpty()) {
      String why = listed(" There is no bound on %s, so keep the run.", ", ", unbounded);
      return new Verdict(TOPIC, Grade.FAIR, "Partly bounded", promise + why + losses);
    }
    int others = check == null ? 0 : check.bounds().otherFrames();
    if (others > 0) {
      String why = " Its other " + others + " frames are not in the model, so keep them.";
      return new Verdict(TOPIC, Grade.FAIR, "Some frames are not stored", promise + why + losses);
    }
    int more = check == null ? 0 : check.bounds().storedFrames() - check.bounds().frames();
    if (more > 0) {
      String why =
          " The model has " + more + " more frames, so this input is not the whole of its run.";
      return new Verdict(TOPIC, Grade.FAIR, "Only part of the run", promise + why + losses);
    }
    if (!losses.isEmpty()) {
      String when = " Only if you can do without that, these frames can be deleted.";
      return new Verdict(TOPIC, Grade.FAIR, LOSSY, promise + losses + when);
    }
    if (check == null) {
      String when = " Once evaluate --strict passes for them, these frames can be deleted.";
      return new Verdict(TOPIC, Grade.FAIR, "Bounded, not yet checked", promise + when);
    }
    String when =
        " If that is close enough, these frames can be deleted."
            + " The check does not count OnlyDense's own outputs in the folder, or comment lines."
            + listed(
                " Do not delete their folder, which also has %s; give the folder as the input to check all of it.",
                ", ", check.beside());
    return new Verdict(TOPIC, Grade.GOOD, "Can be deleted", promise + when);
  }

  private static String listed(String sentence, String separator, @Nullable List<String> items) {
    return items == null || items.isEmpty()
        ? ""
        : sentence.replace("%s", String.join(separator, items));
  }

  private static String failure(Report.Check check) {
    if (check.bounds().frames() == 0) {
      return "No frame of this input is one of the model's, so its bounds cannot be checked.";
    }
    List<String> sentences = new ArrayList<>(check.differences());
    for (BoundCheck.FieldCheck field : check.bounds().fields()) {
      if (!field.holds()) {
        sentences.add(
            "A component of %s is %s off, and the bound is %s."
                .formatted(
                    field.name(),
                    Figures.of(field.worst().component()),
                    Figures.of(field.bound())));
      }
    }
    return String.join(" ", sentences);
  }
}
