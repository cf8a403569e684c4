package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.report.AnswerText;
import org.onlydense.workflow.FitResult;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.report.Report;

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
        .addOption(tables())
        .addOptions(FitArguments.options());
  }

  @Override
  public void prepare(Arguments arguments) {
    new FitArguments(arguments).chooseDevice();
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path file = arguments.requiredPath("out");
    FitResult fitted = Workflow.fit(new FitArguments(arguments).request(file), console);
    console.out().print(answer(arguments, fitted.report(), file));
    console.out().println("Wrote " + file);
    return 0;
  }

  static Option tables() {
    return Arguments.flag("tables", "print every score of the model after the answer");
  }

  /** Returns the first screen, whose next step reads the same input in the same way. */
  static String answer(Arguments arguments, Report report, Path file) {
    List<String> reading = new ArrayList<>();
    for (Option option : InputOptions.addTo(new Options()).getOptions()) {
      String name = option.getLongOpt();
      if (arguments.has(name)) {
        reading.add(
            "--" + name + (option.hasArg() ? "=" + arguments.text(name).orElseThrow() : ""));
      }
    }
    List<String> inputs =
        arguments.operands().stream().map(input -> arguments.path(input).toString()).toList();
    return AnswerText.of(
        report,
        file.toString(),
        step -> step.at(file.toString(), inputs, reading),
        arguments.has("tables"));
  }
}
