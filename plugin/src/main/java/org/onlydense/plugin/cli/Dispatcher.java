package org.onlydense.plugin.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.DataException;

/** Runs a command line and turns every failure into one message and an exit code. */
public record Dispatcher(List<Command> commands) {

  /** Returns 0 for success, 2 for bad usage or input, and 1 for anything else. */
  public int run(List<String> words, Path directory, Console console) {
    try {
      return dispatch(words, directory, console);
    } catch (UsageException | InputException | DataException | ParseException e) {
      console.say("onlydense: " + e.getMessage());
      return 2;
    } catch (IOException e) {
      return failed(e, console);
    } catch (UncheckedIOException e) {
      return failed(Objects.requireNonNull(e.getCause()), console);
    } catch (OutOfMemoryError e) {
      console.say("onlydense: out of memory; raise the heap with ONLYDENSE_JAVA_OPTS=-Xmx...");
      return 1;
    } catch (RuntimeException e) {
      var trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      console.say("onlydense: internal error: " + trace);
      return 1;
    }
  }

  /** See {@link Command#prepare}. */
  public void prepare(List<String> words, Path directory) {
    try {
      Command command = find(words.get(0));
      command.prepare(new Arguments(parse(command, words.subList(1, words.size())), directory));
    } catch (ParseException | RuntimeException e) {
      // The job meets the same fault in its turn, and reports it.
    }
  }

  /** See {@link Command#alwaysRuns}. */
  public boolean alwaysRuns(List<String> words) {
    return commands.stream()
        .anyMatch(command -> command.alwaysRuns() && command.help().name().equals(words.get(0)));
  }

  /** Returns the release, which only a packaged build knows. */
  public static String version() {
    return Objects.requireNonNullElse(
        Dispatcher.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  private static int failed(IOException e, Console console) {
    String cause = e instanceof AccessDeniedException ? ": permission denied" : "";
    console.say("onlydense: " + e.getMessage() + cause);
    return 1;
  }

  private int dispatch(List<String> words, Path directory, Console console)
      throws IOException, ParseException {
    if (words.isEmpty()) {
      console.say(HelpText.overview(commands));
      return 2;
    }
    String name = words.get(0);
    if (name.equals("--version")) {
      console.out().println("onlydense " + version());
      return 0;
    }
    if (List.of("--help", "-h", "help").contains(name)) {
      console
          .out()
          .println(
              words.size() > 1 ? HelpText.of(find(words.get(1))) : HelpText.overview(commands));
      return 0;
    }
    Command command = find(name);
    if (words.contains("--help") || words.contains("-h")) {
      console.out().println(HelpText.of(command));
      return 0;
    }
    List<String> rest = new ArrayList<>(words.subList(1, words.size()));
    int own = command.ownWords(rest);
    if (own < rest.size() && !rest.subList(0, own).contains("--")) {
      rest.add(own, "--");
    }
    CommandLine line = parse(command, rest);
    return command.run(new Arguments(line, directory), console);
  }

  private static CommandLine parse(Command command, List<String> words) throws ParseException {
    refuseOptionsAsValues(command, words);
    try {
      return DefaultParser.builder()
          .setAllowPartialMatching(false)
          .setStripLeadingAndTrailingQuotes(false)
          .get()
          .parse(command.options(), words.toArray(String[]::new));
    } catch (UnrecognizedOptionException e) {
      throw unknownOption(command, e.getOption());
    } catch (MissingArgumentException e) {
      throw new UsageException(needsValue(e.getOption()));
    }
  }

  private static String needsValue(Option option) {
    return "--%1$s needs a value: --%1$s %2$s".formatted(option.getLongOpt(), option.getArgName());
  }

  /**
   * Refuses a mistyped option where a value belongs, which the parser would take for the value.
   * Such a value can still be given as {@code --name=VALUE}.
   */
  public static void refuseOptionsAsValues(Command command, List<String> words) {
    Options options = command.options();
    for (int at = 0; at + 1 < words.size() && !words.get(at).equals("--"); at++) {
      Option option = words.get(at).startsWith("-") ? options.getOption(words.get(at)) : null;
      String next = words.get(at + 1);
      if (option == null || !option.hasArg() || !next.startsWith("-")) {
        continue;
      }
      String bare = next.split("=", 2)[0].replaceFirst("^-+", "");
      if (options.hasLongOption(bare) || next.equals("--")) {
        throw new UsageException(needsValue(option));
      }
      // One hyphen also starts a negative number, or a direction such as -x.
      if (next.startsWith("--")
          || (bare.matches("[a-z][a-z-]{3,}")
              && Spelling.nearest(bare, Arguments.names(options)).isPresent())) {
        throw new UsageException(
            needsValue(option) + "; " + unknownOption(command, next).getMessage());
      }
    }
  }

  private static UsageException unknownOption(Command command, String word) {
    String typed = word.split("=", 2)[0];
    String bare = typed.replaceFirst("^-+", "");
    if (word.contains("=") && command.options().hasLongOption(bare)) {
      return new UsageException("--" + bare + " takes no value");
    }
    List<String> known =
        Stream.concat(Arguments.names(command.options()).stream(), Stream.of("help")).toList();
    String name = command.help().name();
    String advice =
        Spelling.nearest(bare, known)
            .map(option -> "did you mean --" + option + "?")
            .orElse("see onlydense " + name + " --help");
    return new UsageException("%s has no option %s; %s".formatted(name, typed, advice));
  }

  /** Returns the command of a name, or refuses it. */
  public Command find(String name) {
    List<String> names = commands.stream().map(command -> command.help().name()).toList();
    if (names.contains(name)) {
      return commands.get(names.indexOf(name));
    }
    List<String> known = Stream.concat(names.stream(), Stream.of("help", "version")).toList();
    String advice =
        Spelling.nearest(name.replaceFirst("^-+", ""), known)
            .map(word -> "did you mean " + (names.contains(word) ? "" : "--") + word + "?")
            .orElse("see onlydense --help");
    throw new UsageException("unknown command '" + name + "'; " + advice);
  }
}
