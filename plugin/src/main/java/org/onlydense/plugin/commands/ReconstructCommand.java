package org.onlydense.plugin.commands;

import java.io.IOException;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.workflow.FramesResult;
import org.onlydense.workflow.Workflow;

/** {@code onlydense reconstruct}. */
public final class ReconstructCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "reconstruct",
        "MODEL --out DIR",
        "Write the model's version of its own run or of another",
        "reconstruct model.odm --out frames --times 1e-6,1.5e-6 --strain");
  }

  @Override
  public Options options() {
    Options options = ModelArguments.frames(ModelArguments.out(new Options()));
    return ModelArguments.encoding(
        options.addOption(
            Arguments.option("from", "INPUT", "project this run's frames and add their error")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    FramesResult written = Workflow.export(ModelArguments.request(arguments), console);
    console.out().println(written.index());
    return 0;
  }
}
