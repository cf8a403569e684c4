package org.onlydense.plugin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.plugin.commands.EvaluateCommand;
import org.onlydense.plugin.commands.FitCommand;
import org.onlydense.plugin.commands.ForecastCommand;
import org.onlydense.plugin.commands.ModesCommand;
import org.onlydense.plugin.commands.ReconstructCommand;
import org.onlydense.plugin.commands.RunCommand;

/** The {@code onlydense} program. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    boolean terminal = Boolean.getBoolean("onlydense.terminal");
    var console = new Console(System.out, System.err, terminal);
    System.exit(dispatcher().run(List.of(arguments), Path.of(""), console));
  }

  static Dispatcher dispatcher() {
    List<Command> commands = new ArrayList<>();
    commands.add(new RunCommand());
    commands.add(new FitCommand());
    commands.add(new ReconstructCommand());
    commands.add(new ForecastCommand());
    commands.add(new ModesCommand());
    commands.add(new EvaluateCommand());
    return new Dispatcher(commands);
  }
}
