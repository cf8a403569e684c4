package org.onlydense.plugin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;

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
    return new Dispatcher(commands);
  }
}
