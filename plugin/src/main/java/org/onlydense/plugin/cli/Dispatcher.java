package org.onlydense.plugin.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.DataException;

/** Runs a command line and turns every failure into one message and an exit code. */
public final class Dispatcher {
  private final List<Command> commands;

  public Dispatcher(List<Command> commands) {
    this.commands = List.copyOf(commands);
  }

  /** Returns 0 for success, 2 for bad usage or input, and 1 for anything else. */
  public int run(List<String> words, Path directory, Console console) {
    try {
      return dispatch(words, directory, console);
    } catch (UsageException | InputException | DataException | ParseException e) {
      console.note("onlydense: " + e.getMessage());
      return 2;
    } catch (IOException e) {
      return failed(e, console);
    } catch (UncheckedIOException e) {
      return failed(Objects.requireNonNull(e.getCause()), console);
    } catch (OutOfMemoryError e) {
      console.note("onlydense: out of memory; raise the heap with ONLYDENSE_JAVA_OPTS=-Xmx...");
      return 1;
    } catch (RuntimeException e) {
      var trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      console.note("onlydense: internal error: " + trace);
      return 1;
    }
  }

  /** Returns the release, which only a packaged build knows. */
  public static String version() {
    return Objects.requireNonNullElse(
        Dispatcher.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  private static int failed(IOException e, Console console) {
    String cause = e instanceof AccessDeniedException ? ": permission denied" : "";
    console.note("onlydense: " + e.getMessage() + cause);
    return 1;
  }

  private int dispatch(List<String> words, Path directory, Console console)
      throws IOException, ParseException {
    if (words.isEmpty()) {
      console.note(overview());
      return 2;
    }
    String name = words.get(0);
    if (name.equals("--version")) {
      console.out().println("onlydense " + version());
      return 0;
    }
    if (List.of("--help", "-h", "help").contains(name)) {
      console.out().println(words.size() > 1 ? help(find(words.get(1))) : overview());
      return 0;
    }
    Command command = find(name);
    if (words.contains("--help") || words.contains("-h")) {
      console.out().println(help(command));
      return 0;
    }
    CommandLine line =
        DefaultParser.builder()
            .setAllowPartialMatching(false)
            .setStripLeadingAndTrailingQuotes(false)
            .get()
            .parse(command.options(), words.subList(1, words.size()).toArray(String[]::new));
    return command.run(new Arguments(line, directory), console);
  }

  private Command find(String name) {
    return commands.stream()
        .filter(command -> command.help().name().equals(name))
        .findFirst()
        .orElseThrow(
            () -> new UsageException("unknown command '" + name + "'; see onlydense --help"));
  }

  private String overview() {
    var text = new StringBuilder("Usage: onlydense COMMAND [options]\n\n");
    for (Command command : commands) {
      text.append("  %-12s %s\n".formatted(command.help().name(), command.help().summary()));
    }
    return text
        + "\nonlydense COMMAND --help shows a command's options and an example;\nonlydense --version shows the release.";
  }

  private static String help(Command command) {
    Command.Help help = command.help();
    var text = new StringBuilder();
    text.append(
        "Usage: onlydense %s %s [options]\n\n%s\n\n"
            .formatted(help.name(), help.operands(), help.summary()));
    for (Option option : command.options().getOptions()) {
      String left = "--" + option.getLongOpt() + (option.hasArg() ? " " + option.getArgName() : "");
      text.append("  %-22s %s\n".formatted(left, option.getDescription()));
    }
    return text + "\nExample:\n  onlydense " + help.example();
  }
}
