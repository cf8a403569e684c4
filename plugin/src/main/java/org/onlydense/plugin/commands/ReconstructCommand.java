package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.Arrays;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.workflow.FramesRequest;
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
        options
            .addOption(
                Arguments.option(
                    "until", "T", "the last time; past the run's end, its forecast follows"))
            .addOption(DesignArguments.extrapolate())
            .addOption(
                Arguments.option(
                    "from", "INPUT", "project this run's frames and add their error")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    FramesRequest request = ModelArguments.request(arguments);
    // A range says where the series ends, as --until does. A lone time past the run is more likely
    // a slip.
    if (!arguments.has("until")
        && !arguments.has("from")
        && arguments.text("times").orElse("").contains(":")) {
      request.until(Arrays.stream(arguments.ranges("times")).max().orElseThrow());
    }
    FramesResult written = Workflow.export(request, console);
    console.out().println(written.index());
    return 0;
  }
}
