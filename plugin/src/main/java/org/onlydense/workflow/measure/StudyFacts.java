package org.onlydense.workflow.measure;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.workflow.model.Failures;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;

/**
 * What a question needs of a study besides its quantities. A fitted model has it, and so have the
 * measured runs without one.
 *
 * @param flush the doubt that the runs are parts of a whole, if there is one
 * @param tabular whether the study was given as a table, and not as JSON
 */
public record StudyFacts(
    Parameters named,
    List<Listed> runs,
    Levels levels,
    Failures failures,
    InputRoles roles,
    @Nullable String flush,
    boolean tabular,
    Labels labels) {

  /**
   * One run.
   *
   * @param missesCrossings whether an early release fitted it, which lost the particles that
   *     crossed a plane and left
   */
  public record Listed(String input, int frames, boolean missesCrossings) {}

  public static StudyFacts of(Model model) {
    Attachments stored = Attachments.of(model);
    boolean early = model.measured().filter(all -> all.crossings().isEmpty()).isPresent();
    return new StudyFacts(
        Parameters.of(model),
        model.runs().stream()
            .map(run -> new Listed(run.name(), run.history().size(), early && !run.isComplete()))
            .toList(),
        Levels.of(model),
        Failures.of(model),
        InputRoles.of(model),
        SymmetryCheck.stored(model),
        stored.has("studyFormat") && stored.text("studyFormat").equals("csv"),
        Labels.of(model));
  }
}
