package org.onlydense.plugin.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.report.Figures;
import org.onlydense.workflow.report.RunSummary;

/** Describes a run in a screenful of text. */
public record RunText(RunSummary run) {
  public String text() {
    List<String> fields = new ArrayList<>();
    run.fields().forEach((name, width) -> fields.add(width > 1 ? name + " (" + width + ")" : name));
    var constants = run.constants().stream().map(c -> c.equals(run.mass()) ? c + " (the mass)" : c);
    double[] box = run.bounds();
    var bounds =
        IntStream.range(0, 3)
            .mapToObj(a -> "xyz".charAt(a) + " " + range(box[2 * a], box[2 * a + 1]));
    List<String> lines = new ArrayList<>();
    line(lines, "Input", run.input());
    line(lines, "Frames", Figures.count(run.frames()));
    line(lines, "Time", time());
    line(lines, "Particles", particles());
    if (!run.resolution().isEmpty()) {
      line(lines, "Spacing", Levels.Part.text(run.resolution()));
    }
    line(lines, "Bounds", list(bounds.toList()));
    line(lines, "Id", run.id() == null ? "none; particles are matched by their order" : run.id());
    line(lines, "Velocity", list(run.velocityArrays()));
    line(lines, "Motion", motion());
    line(lines, "Fields", list(fields));
    line(lines, "Constants", list(constants.toList()));
    run.evidence()
        .forEach(
            (role, text) -> line(lines, role.equals("time") ? "Evidence" : "", role + ": " + text));
    line(lines, "Checked", run.checked());
    run.notes().forEach(note -> line(lines, "Note", note));
    run.problems().stream().limit(1).forEach(problem -> line(lines, "Cannot fit", problem));
    return String.join(System.lineSeparator(), lines);
  }

  /** Names come from files, and must not carry control codes to the terminal. */
  private static void line(List<String> lines, String label, String value) {
    lines.add("%-11s %s".formatted(label, value.replaceAll("\\p{Cc}", "?")));
  }

  private static String list(List<String> items) {
    return items.isEmpty() ? "none" : String.join(", ", items);
  }

  private String time() {
    double[] times = run.times();
    var steps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .summaryStatistics();
    String step = times.length == 1 ? "" : " in steps of " + range(steps.getMin(), steps.getMax());
    String source = " (" + run.timeSource().description() + ")";
    return range(times[0], times[times.length - 1]) + step + source;
  }

  private String particles() {
    List<Integer> grid = run.grid();
    String text = Figures.count(run.particles());
    if (grid != null) {
      text += " on a grid of " + grid.get(0) + " x " + grid.get(1) + " x " + grid.get(2);
    }
    if (run.bodies() > 1) {
      List<String> sizes = Arrays.stream(run.bodySizes()).mapToObj(Figures::count).toList();
      text += " in " + run.bodies() + " bodies";
      text += run.bodies() > 6 ? "" : " (" + String.join(" + ", sizes) + ")";
    }
    return text;
  }

  private String motion() {
    if (run.displacement() != null) {
      return "in the array " + run.displacement();
    }
    return run.frames() == 1
        ? "unknown from one frame"
        : run.moves() ? "in the points" : "none; the points stay where they are";
  }

  private static String range(double low, double high) {
    return number(low).equals(number(high)) ? number(low) : number(low) + " to " + number(high);
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.6g", value)
        .replaceFirst("(\\.\\d*?)0+(?=e|$)", "$1")
        .replaceFirst("\\.(?=e|$)", "");
  }
}
