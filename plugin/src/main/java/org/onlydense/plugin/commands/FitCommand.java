package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.model.FitInput;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.plugin.report.Summary;
import org.onlydense.rom.Model;
import org.onlydense.rom.forecast.Backtest;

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
    if (!file.toString().endsWith(".odm")) {
      throw new UsageException("--out must name a file that ends in .odm, not " + file);
    }
    var settings = new FitArguments(arguments);
    try (FitInput input = settings.open(console)) {
      Model model = settings.fit(input, file, console);
      model
          .backtest()
          .flatMap(Backtest::betterBaseline)
          .ifPresent(name -> console.warn("in its backtest the forecast lost to " + name));
      console.out().print(Summary.of(new ReportJson(model, file).tree()));
      console.out().println("\nWrote " + file);
    }
    return 0;
  }
}
