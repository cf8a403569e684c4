package org.onlydense.plugin.report;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.workflow.report.Answer;
import org.onlydense.workflow.report.Happened;
import org.onlydense.workflow.report.NextStep;
import org.onlydense.workflow.report.Report;

/** The first screen in a terminal. */
public final class AnswerText {
  private static final int WIDTH = 100;

  private AnswerText() {}

  /**
   * Returns the answer, and then the model's size or all its {@code tables}.
   *
   * @param paths puts the user's own paths into the next step
   */
  public static String of(
      Report report, String model, UnaryOperator<NextStep> paths, boolean tables) {
    Answer answer = report.answer();
    var text = new StringBuilder();
    Happened happened = answer.happened();
    if (happened != null) {
      text.append(wrapped("What happened: ", happened.headline()));
      if (!happened.details().isEmpty()) {
        text.append(wrapped("  ", String.join(" ", happened.details())));
      }
    }
    list(text, "Good for", answer.goodFor());
    list(text, "Not for", answer.notFor());
    NextStep next = answer.next();
    if (next != null) {
      text.append(wrapped("Next: ", next.why() + ":"))
          .append("  " + command(paths.apply(next)) + "\n");
    }
    return text
        + "\n"
        + (tables
            ? Summary.of(report)
            : Summary.ofSize(report)
                + "All scores: onlydense inspect "
                + Shell.quoted(model)
                + " --tables\n");
  }

  private static void list(StringBuilder text, String title, List<String> uses) {
    text.append(uses.isEmpty() ? "" : title + ":\n");
    uses.forEach(use -> text.append(wrapped("  - ", use)));
  }

  /** In ASCII, as all that is printed, since a cluster's terminal may have no more. */
  private static String wrapped(String start, String text) {
    String plain =
        text.replace("²", "2").replace("±", "+-").replace("·", "*").replaceAll("[“”]", "\"");
    return start
        + WordUtils.wrap(plain, WIDTH - start.length(), start.isBlank() ? "\n  " : "\n    ", false)
        + "\n";
  }

  static String command(NextStep step) {
    // Our own options need no quotes, and read better without.
    return step.command().stream()
        .map(word -> word.matches("[\\w.,=%:+-]+") ? word : Shell.quoted(word))
        .collect(Collectors.joining(" "));
  }
}
