package org.onlydense.plugin.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Option;
import org.apache.commons.text.WordUtils;

/** The pages of {@code --help}, with commands and options grouped by task. */
final class HelpText {
  /** The heading of whatever no task lists. */
  static final String OTHER = "Other";

  /** Fits a terminal of 100 columns, as well as the manual's pages. */
  private static final int WIDTH = 99;

  /** The column of labels is no wider, so that one long label does not squeeze every line. */
  private static final int WIDEST_LABEL = 24;

  private static final List<Task> COMMANDS =
      List.of(
          Task.of("Reduce a run to a model", "inspect run fit follow evaluate"),
          Task.of("Use a model", "view reconstruct forecast track modes"),
          Task.of("Choose a design", "measure limit optimize suggest"),
          Task.of("Files and jobs", "convert batch"),
          Task.of("Installation", "doctor bridge"));

  private static final List<Task> OPTIONS =
      List.of(
          Task.of("Goal", "minimize maximize limit against fails find over confidence count range"),
          Task.of(
              "Other shots and curves",
              "reference tests tests-fails tests-param residual holds ignore"),
          Task.of(
              "Output",
              "out overwrite json csv tables format compress screenshot movie size color"),
          Task.of(
              "Which run, and when",
              "run param spacing extrapolate from at time times until within settled once mode"),
          Task.of("What to include", "fields strain export-every ids sample fraction"),
          Task.of(
              "Fragments, planes and gauges", "fragments link min-particles plane gauge symmetry"),
          Task.of("Accuracy and size", "max-error modes tolerance basis dynamics holdout"),
          Task.of("Training", "budget steps training"),
          Task.of("Encoding observed frames", "points projection"),
          Task.of(
              "Reading the input",
              "frames id velocity displacement mass erosion dt period reader allow-jumps check-all skip-damaged trust-runs"),
          Task.of(
              "Running the job",
              "config seed device scratch no-cache each quiet shard force state"));

  private record Task(String heading, List<String> names) {
    static Task of(String heading, String names) {
      return new Task(heading, List.of(names.split(" ")));
    }
  }

  private record Row(String label, String text) {}

  private HelpText() {}

  static String overview(List<Command> commands) {
    Map<String, Row> rows = new LinkedHashMap<>();
    for (Command command : commands) {
      Command.Help help = command.help();
      rows.put(help.name(), new Row(help.name(), summary(help)));
    }
    return "Usage: onlydense COMMAND [options]\n"
        + grouped(rows, COMMANDS)
        + "\nonlydense COMMAND --help shows a command's options and an example;"
        + "\nonlydense --version shows the release.";
  }

  static String of(Command command) {
    Command.Help help = command.help();
    Map<String, Row> rows = new LinkedHashMap<>();
    for (Option option : command.options().getOptions()) {
      String label =
          "--" + option.getLongOpt() + (option.hasArg() ? " " + option.getArgName() : "");
      rows.put(option.getLongOpt(), new Row(label, option.getDescription()));
    }
    String usage = (help.name() + " " + help.operands()).strip();
    return "Usage: onlydense %s%s\n\n%s\n%s\nExample:\n  onlydense %s"
        .formatted(
            usage,
            rows.isEmpty() ? "" : " [options]",
            summary(help),
            grouped(rows, OPTIONS),
            help.example());
  }

  private static String summary(Command.Help help) {
    return help.summary().replaceFirst("\\.$", "");
  }

  private static String grouped(Map<String, Row> rows, List<Task> tasks) {
    int widest = rows.values().stream().mapToInt(row -> row.label().length()).max().orElse(0);
    int indent = 4 + Math.min(widest, WIDEST_LABEL);
    List<String> left = new ArrayList<>(rows.keySet());
    List<Task> all = new ArrayList<>(tasks);
    all.add(new Task(OTHER, List.copyOf(left)));
    var text = new StringBuilder();
    for (Task task : all) {
      List<String> names = task.names().stream().filter(left::contains).toList();
      left.removeAll(names);
      if (!names.isEmpty()) {
        text.append('\n').append(task.heading()).append(":\n");
        names.stream().map(rows::get).forEach(row -> text.append(wrapped(row, indent)));
      }
    }
    return text.toString();
  }

  private static String wrapped(Row row, int indent) {
    String label = "  " + row.label();
    String margin = "\n" + " ".repeat(indent);
    return label
        + (label.length() + 2 > indent ? margin : " ".repeat(indent - label.length()))
        + WordUtils.wrap(row.text(), WIDTH - indent, margin, false)
        + "\n";
  }
}
