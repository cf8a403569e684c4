package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.function.Supplier;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.bridge.Bridge;
import org.onlydense.plugin.bridge.Jobs;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.workflow.MeasureRequest;

/**
 * {@code onlydense bridge}: answers Python and the ParaView plugin on standard input and output.
 */
public final class BridgeCommand implements Command {
  private final Supplier<Dispatcher> dispatcher;

  /** Takes the commands that it may be asked to run. */
  public BridgeCommand(Supplier<Dispatcher> dispatcher) {
    this.dispatcher = dispatcher;
  }

  @Override
  public Help help() {
    return new Help("bridge", "", "Serve Python and the ParaView plugin, which start it", "bridge");
  }

  @Override
  public Options options() {
    return new Options();
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.operands(new String[0]);
    Options measuring = InputOptions.addTo(MeasureArguments.rule(new Options()));
    Bridge.serve(System.in, console.out(), new Jobs(dispatcher, measuring, BridgeCommand::request));
    return 0;
  }

  private static MeasureRequest request(Arguments arguments) {
    return MeasureRequest.of(arguments.path(arguments.operands("INPUT").get(0)))
        .reading(InputOptions.parse(arguments))
        .measuring(MeasureArguments.parse(arguments));
  }
}
