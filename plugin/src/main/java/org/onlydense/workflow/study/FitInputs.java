package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.onlydense.io.InputException;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.model.FitInput;

/** Opens what is to be fitted. */
public final class FitInputs {
  private FitInputs() {}

  /** Opens one run, several runs, or a study file, whose runs it may {@code screen} for faults. */
  public static FitInput open(
      List<String> inputs,
      ReadOptions reading,
      List<String> fields,
      MeasureOptions measuring,
      boolean screen,
      Progress progress) {
    if (inputs.isEmpty()) {
      throw new DataException("missing INPUT");
    }
    Function<StudyFile, FitInput> open =
        listed -> {
          // A model that is asked for nothing brings all its fields, so its motion is named.
          List<String> motion =
              listed.inputs().stream().anyMatch(Model::isNamed)
                  ? List.of("displacement")
                  : List.of();
          var sources =
              new RunSources(
                  listed.inputs(),
                  reading,
                  fields.equals(List.of("none")) ? motion : fields,
                  progress);
          try {
            return listed.parameters().isEmpty()
                ? new RunsInput(sources, measuring, screen)
                : new StudyInput(listed, sources, measuring, screen);
          } catch (RuntimeException e) {
            sources.close();
            throw e;
          }
        };
    Path file = Path.of(inputs.get(0));
    StudyFile study =
        inputs.size() == 1 && StudyFile.isStudy(file)
            ? StudyFile.parse(file, progress)
            : StudyFile.of(inputs);
    study.check(file, Progress.SILENT);
    FitInput input = open.apply(study);
    if (input instanceof StudyInput opened) {
      try {
        // Only now is it known which runs differ in their spacing.
        opened.study().check(file, progress);
      } catch (InputException e) {
        input.close();
        throw e;
      }
    }
    while (input instanceof StudyInput screened && !screened.useless().isEmpty()) {
      screened.close();
      screened
          .useless()
          .forEach(
              (name, why) ->
                  progress.warn(
                      "%s %s. It has too few sound frames, and is left out as failed"
                          .formatted(name, why)));
      study = study.failing(screened.useless().keySet());
      study.check(file, Progress.SILENT);
      input = open.apply(study);
    }
    return input;
  }
}
