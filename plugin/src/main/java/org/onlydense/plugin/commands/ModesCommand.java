package org.onlydense.plugin.commands;

import java.io.IOException;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.workflow.FramesResult;
import org.onlydense.workflow.Workflow;

/** {@code onlydense modes}. */
public final class ModesCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "modes",
        "MODEL --out DIR",
        "Write the basis modes, one a time step, with their shares and coefficients",
        "modes model.odm --out modes");
  }

  @Override
  public Options options() {
    return ModelArguments.out(new Options());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    FramesResult written = Workflow.modes(ModelArguments.request(arguments), console);
    console.out().println(written.index());
    return 0;
  }
}
