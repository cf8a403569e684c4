package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.report.Summary;
import org.onlydense.workflow.FitResult;
import org.onlydense.workflow.Workflow;

/** {@code onlydense fit}. */
public final class FitCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "fit",
        "INPUT... --out MODEL.odm",
        "Learn a model from a run, several runs or a study file",
        "fit sim/run.pvd --out model.odm --fields pressure --budget 2m");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("out", "MODEL.odm", "the model file to write"))
        .addOption(OutputOptions.overwrite())
        .addOptions(FitArguments.options());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path file = arguments.requiredPath("out");
    FitResult fitted = Workflow.fit(new FitArguments(arguments).request(file), console);
    console.out().print(Summary.of(fitted.report()));
    console.out().println("\nWrote " + file);
    return 0;
  }
}
