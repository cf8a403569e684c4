package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.workflow.FollowRequest;
import org.onlydense.workflow.FollowResult;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.text.NumberText;

/** {@code onlydense follow}. */
public final class FollowCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "follow",
        "RUN --until T --within SPACINGS --out DIR",
        "Watch a run as it is written, and end when its solver may stop",
        "follow dump --until 1e-6 --within 1 --out live");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("out", "DIR", "the folder of model.odm and follow.json"))
        .addOption(OutputOptions.overwrite())
        .addOption(Arguments.option("until", "T", "the time at which the solver would end"))
        .addOption(Arguments.option("within", "SPACINGS", "the RMS error that the rest may have"))
        .addOption(Arguments.flag("settled", "stop on a shot's verdict instead"))
        .addOption(Arguments.flag("once", "look a single time; exit with 1 for not yet"))
        .addOptions(FitArguments.options());
  }

  @Override
  public boolean alwaysRuns() {
    return true;
  }

  @Override
  public void prepare(Arguments arguments) {
    new FitArguments(arguments).chooseDevice();
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.operands("RUN");
    Path model = arguments.requiredPath("out").resolve("model.odm");
    FollowRequest request =
        FollowRequest.of(
                new FitArguments(arguments).request(model),
                arguments.number("until").orElseThrow(() -> new UsageException("missing --until")))
            .settled(arguments.has("settled"))
            .once(arguments.has("once"));
    arguments.number("within").ifPresent(request::within);
    FollowResult found = Workflow.follow(request, console);
    Double time = found.time();
    console
        .out()
        .println(
            (found.stop() ? "Stop" : "Not yet")
                + (time == null
                    ? ""
                    : ", at time %s after %d frames"
                        .formatted(NumberText.brief(time), found.frames()))
                + ": "
                + found.reason()
                + ".");
    if (found.stop()) {
      console
          .out()
          .println(
              "That saves %d%% of the simulated time. Model: %s"
                  .formatted(Math.round(100 * found.saved()), model));
    }
    return found.stop() ? 0 : 1;
  }
}
