package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.model.FitInput;

/** Opens what is to be fitted, or measured as a study. */
public final class FitInputs {
  private FitInputs() {}

  /** Opens one run, several runs, or a study file. */
  public static FitInput open(List<String> inputs, StudyOptions options, Progress progress) {
    if (inputs.isEmpty()) {
      throw new DataException("missing INPUT");
    }
    Path file = Path.of(inputs.get(0));
    StudyFile study =
        inputs.size() == 1 && StudyFile.isStudy(file)
            ? StudyFile.parse(file, progress)
            : StudyFile.of(inputs);
    study.check(file, Progress.SILENT);
    return study.parameters().isEmpty()
        ? opening(
            study,
            options,
            RunCache.OFF,
            progress,
            sources -> new RunsInput(sources, options.measuring(), !options.trustRuns()))
        : new StudyInput(
            screened(file, study, options, RunCache.OFF, progress), options.measuring());
  }

  /**
   * Measures a study's runs, for questions at a time or, for null, at their ends. It fits no model.
   */
  public static Questions measure(
      Path file,
      StudyOptions options,
      @Nullable Double time,
      RunCache cache,
      Consumer<StudyFile> parsed,
      Progress progress) {
    StudyFile study = StudyFile.parse(file, progress);
    if (study.parameters().isEmpty()) {
      throw new InputException(
          file, "gives its runs no parameters, so it has no designs to ask about");
    }
    study.check(file, Progress.SILENT);
    parsed.accept(study);
    try (OpenedStudy opened = screened(file, study, options, cache, progress)) {
      return new StudyMeasurer(opened, options.measuring()).questions(time, progress);
    }
  }

  private static <T> T opening(
      StudyFile study,
      StudyOptions options,
      RunCache cache,
      Progress progress,
      Function<RunSources, T> open) {
    // A model that is asked for nothing brings all its fields, so its motion is named.
    List<String> motion =
        study.inputs().stream().anyMatch(Model::isNamed) ? List.of("displacement") : List.of();
    var sources =
        new RunSources(
            study.inputs(),
            options.reading(),
            options.fields().equals(List.of("none")) ? motion : options.fields(),
            cache,
            progress);
    try {
      return open.apply(sources);
    } catch (RuntimeException e) {
      sources.close();
      throw e;
    }
  }

  /** Opens a study without the runs that have too few sound frames. */
  private static OpenedStudy screened(
      Path file, StudyFile listed, StudyOptions options, RunCache cache, Progress progress) {
    StudyFile study = listed;
    for (boolean first = true; ; first = false) {
      StudyFile rest = study;
      boolean warns = first;
      OpenedStudy opened =
          opening(
              rest,
              options,
              cache,
              progress,
              sources -> {
                var found = new OpenedStudy(rest, sources, !options.trustRuns(), progress);
                // Only now is it known which runs differ in their spacing.
                found.study().check(file, warns ? progress : Progress.SILENT);
                return found;
              });
      Map<String, String> useless = opened.useless();
      if (useless.isEmpty()) {
        return opened;
      }
      opened.close();
      useless.forEach(
          (name, why) ->
              progress.warn(
                  "%s %s. It has too few sound frames, and is left out as failed"
                      .formatted(name, why)));
      study = study.failing(useless.keySet());
      study.check(file, Progress.SILENT);
    }
  }
}
