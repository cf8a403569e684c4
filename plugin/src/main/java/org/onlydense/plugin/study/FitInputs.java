package org.onlydense.plugin.study;

import java.nio.file.Path;
import java.util.List;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.files.InputOptions;
import org.onlydense.plugin.measure.MeasureOptions;
import org.onlydense.plugin.model.FitInput;
import org.onlydense.rom.data.Progress;

/** Opens what a command is asked to fit. */
public final class FitInputs {
  private FitInputs() {}

  /** Opens the operands: one run, several runs, or a study file. */
  public static FitInput open(Arguments arguments, Console console) {
    List<String> operands = arguments.operands();
    if (operands.isEmpty()) {
      throw new UsageException("missing INPUT");
    }
    Path file = arguments.path(operands.get(0));
    StudyFile study =
        operands.size() == 1 && StudyFile.isStudy(file)
            ? StudyFile.read(file, console)
            : StudyFile.of(
                operands.stream().map(input -> arguments.path(input).toString()).toList());
    FitInput input = open(study, arguments, console);
    while (input instanceof StudyInput screened && !screened.useless().isEmpty()) {
      screened.close();
      screened
          .useless()
          .forEach(
              (name, why) ->
                  console.warn(
                      "%s %s. It has too few sound frames, and is left out as failed"
                          .formatted(name, why)));
      study = study.failing(screened.useless().keySet());
      study.check(file, Progress.SILENT);
      input = open(study, arguments, console);
    }
    return input;
  }

  private static FitInput open(StudyFile study, Arguments arguments, Console console) {
    MeasureOptions measuring = MeasureOptions.DEFAULT.with(arguments);
    var sources =
        new RunSources(
            study.inputs(), InputOptions.parse(arguments), arguments.list("fields"), console);
    try {
      return study.parameters().isEmpty()
          ? new RunsInput(sources, measuring)
          : new StudyInput(study, sources, measuring, !arguments.has("trust-runs"));
    } catch (RuntimeException e) {
      sources.close();
      throw e;
    }
  }
}
