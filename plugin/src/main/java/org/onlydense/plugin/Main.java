package org.onlydense.plugin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.plugin.commands.BatchCommand;
import org.onlydense.plugin.commands.BridgeCommand;
import org.onlydense.plugin.commands.ConvertCommand;
import org.onlydense.plugin.commands.DoctorCommand;
import org.onlydense.plugin.commands.EvaluateCommand;
import org.onlydense.plugin.commands.FitCommand;
import org.onlydense.plugin.commands.FollowCommand;
import org.onlydense.plugin.commands.ForecastCommand;
import org.onlydense.plugin.commands.InspectCommand;
import org.onlydense.plugin.commands.LimitCommand;
import org.onlydense.plugin.commands.MeasureCommand;
import org.onlydense.plugin.commands.ModesCommand;
import org.onlydense.plugin.commands.OptimizeCommand;
import org.onlydense.plugin.commands.ReconstructCommand;
import org.onlydense.plugin.commands.RunCommand;
import org.onlydense.plugin.commands.SuggestCommand;
import org.onlydense.plugin.commands.TrackCommand;
import org.onlydense.plugin.commands.ViewCommand;

/** The {@code onlydense} program. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    boolean terminal = Boolean.getBoolean("onlydense.terminal");
    var console = new Console(System.out, System.err, terminal);
    SharedClasses.begin();
    int status = dispatcher().run(Shell.words(arguments, System.getenv()), Path.of(""), console);
    if (status == 0) {
      SharedClasses.succeeded();
    }
    System.exit(status);
  }

  static Dispatcher dispatcher() {
    List<Command> commands = new ArrayList<>();
    commands.add(new RunCommand());
    commands.add(new FitCommand());
    commands.add(new FollowCommand());
    commands.add(new ReconstructCommand());
    commands.add(new ForecastCommand());
    commands.add(new TrackCommand());
    commands.add(new ModesCommand());
    commands.add(new EvaluateCommand());
    commands.add(new MeasureCommand());
    commands.add(new LimitCommand());
    commands.add(new OptimizeCommand());
    commands.add(new SuggestCommand());
    commands.add(new InspectCommand());
    commands.add(new ConvertCommand());
    commands.add(new BatchCommand(Main::dispatcher));
    commands.add(new DoctorCommand());
    commands.add(new ViewCommand());
    commands.add(new BridgeCommand(Main::dispatcher));
    return new Dispatcher(commands);
  }
}
