package org.onlydense.plugin.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.ParticleRun;

/** Describes a run, for a person or as JSON. */
public record InputSummary(ParticleRun run) {
  private static final int FEWEST_FRAMES = 3;

  /**
   * Writes one JSON object. Streamed, as loading Jackson's object mapper takes a fifth of a second.
   */
  public String json() {
    var text = new StringWriter();
    try (JsonGenerator out = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      out.setHighestNonEscapedChar(127);
      out.writeStartObject();
      out.writeStringField("input", run.source());
      out.writeNumberField("frames", run.frames());
      out.writeNumberField("particles", run.particles());
      out.writeFieldName("times");
      out.writeArray(run.times(), 0, run.frames());
      out.writeStringField("timeSource", run.timeSource().name().toLowerCase(Locale.ROOT));
      out.writeStringField("id", run.idName());
      out.writeStringField("velocity", run.velocityName());
      out.writeStringField("displacement", run.displacementName());
      out.writeStringField("mass", run.massName());
      out.writeBooleanField("moves", run.moves());
      out.writeNumberField("bodies", bodySizes().length);
      int[] grid = run.gridDimensions();
      out.writeFieldName("grid");
      if (grid == null) {
        out.writeNull();
      } else {
        out.writeArray(grid, 0, 3);
      }
      out.writeFieldName("bounds");
      out.writeArray(bounds(), 0, 6);
      out.writeObjectFieldStart("fields");
      for (Map.Entry<String, Integer> field : run.fields().entrySet()) {
        out.writeNumberField(field.getKey(), field.getValue());
      }
      out.writeEndObject();
      strings(out, "constants", constants().toList());
      out.writeFieldName("periods");
      out.writeArray(run.box().periods(), 0, 3);
      out.writeNumberField("checkedFrames", run.checkedFrames());
      out.writeStringField("checked", checked());
      strings(out, "notes", notes());
      strings(out, "problems", problems());
      out.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void strings(JsonGenerator out, String name, List<String> values)
      throws IOException {
    out.writeFieldName(name);
    out.writeArray(values.toArray(String[]::new), 0, values.size());
  }

  /** Returns a screenful of text. */
  public String text() {
    List<String> lines = new ArrayList<>();
    line(lines, "Input", run.source());
    line(lines, "Frames", count(run.frames()));
    line(lines, "Time", time());
    line(lines, "Particles", particles());
    double[] box = bounds();
    line(
        lines,
        "Bounds",
        IntStream.range(0, 3)
            .mapToObj(a -> "xyz".charAt(a) + " " + range(box[2 * a], box[2 * a + 1]))
            .collect(Collectors.joining(", ")));
    line(
        lines,
        "Id",
        Objects.requireNonNullElse(run.idName(), "none; particles are matched by their order"));
    line(
        lines,
        "Velocity",
        run.velocityArrays().isEmpty() ? "none" : String.join(", ", run.velocityArrays()));
    line(lines, "Motion", motion());
    line(
        lines,
        "Fields",
        list(
            run.fields().entrySet().stream()
                .map(f -> f.getKey() + (f.getValue() > 1 ? " (" + f.getValue() + ")" : ""))));
    line(
        lines,
        "Constants",
        list(constants().map(name -> name + (name.equals(run.massName()) ? " (the mass)" : ""))));
    line(lines, "Checked", checked());
    notes().forEach(note -> line(lines, "Note", note));
    problems().stream().limit(1).forEach(problem -> line(lines, "Cannot fit", problem));
    return String.join(System.lineSeparator(), lines);
  }

  private Stream<String> constants() {
    return run.constants().stream()
        .map(DataArray::name)
        .filter(name -> !run.fields().containsKey(name));
  }

  private String checked() {
    String fields = "other fields are not checked for NaN or gaps until a fit reads them";
    return run.checkedFrames() == run.frames()
        ? "ids, motion and constants in every frame; " + fields
        : "ids, motion and constants in %s of %s frames. The others are not checked until a fit reads them, and then not for masses and materials that change (--check-all checks them now); %s"
            .formatted(count(run.checkedFrames()), count(run.frames()), fields);
  }

  /** A lone frame and a fixed grid are sound inputs, though not for a plain fit. */
  private List<String> notes() {
    List<String> notes = new ArrayList<>(run.notes());
    if (run.frames() == 1) {
      notes.add("one frame is too few for a fit, which needs at least " + FEWEST_FRAMES);
    } else if (!run.moves() && !run.fields().isEmpty()) {
      notes.add(
          "nothing moves, so a fit needs the fields to model, such as --fields "
              + run.fields().keySet().iterator().next());
    }
    return notes;
  }

  private List<String> problems() {
    List<String> problems =
        new ArrayList<>(
            run.problems().stream().map(problem -> String.valueOf(problem.getMessage())).toList());
    if (run.frames() > 1 && run.frames() < FEWEST_FRAMES) {
      problems.add(
          "%s: too few frames: it has %d and a fit needs at least %d"
              .formatted(run.source(), run.frames(), FEWEST_FRAMES));
    } else if (run.frames() > 1 && !run.moves() && run.fields().isEmpty()) {
      problems.add(run.source() + ": nothing moves in it, and none of its arrays changes");
    }
    return problems;
  }

  /** Names come from files, and must not carry control codes to the terminal. */
  private static void line(List<String> lines, String label, String value) {
    lines.add("%-11s %s".formatted(label, value.replaceAll("\\p{Cc}", "?")));
  }

  private static String list(Stream<String> items) {
    String text = items.collect(Collectors.joining(", "));
    return text.isEmpty() ? "none" : text;
  }

  private String time() {
    double[] times = run.times();
    var steps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .summaryStatistics();
    String step = times.length == 1 ? "" : " in steps of " + range(steps.getMin(), steps.getMax());
    return range(times[0], times[times.length - 1])
        + step
        + " ("
        + run.timeSource().description()
        + ")";
  }

  private String particles() {
    int[] grid = run.gridDimensions();
    int[] bodies = bodySizes();
    String text = count(run.particles());
    if (grid != null) {
      text += " on a grid of " + grid[0] + " x " + grid[1] + " x " + grid[2];
    }
    if (bodies.length > 1) {
      text += " in " + bodies.length + " bodies";
      text +=
          bodies.length > 6
              ? ""
              : Arrays.stream(bodies)
                  .mapToObj(InputSummary::count)
                  .collect(Collectors.joining(" + ", " (", ")"));
    }
    return text;
  }

  private String motion() {
    if (run.displacementName() != null) {
      return "in the array " + run.displacementName();
    }
    return run.frames() == 1
        ? "unknown from one frame"
        : run.moves() ? "in the points" : "none; the points stay where they are";
  }

  private int[] bodySizes() {
    int[] labels = run.bodies();
    int[] sizes = new int[Arrays.stream(labels).max().orElse(0) + 1];
    Arrays.stream(labels).forEach(label -> sizes[label]++);
    return sizes;
  }

  /** Returns the lowest and highest x, y and z at which particles first appear. */
  private double[] bounds() {
    double[] points = run.reference();
    double[] box = new double[6];
    for (int a = 0; a < 3; a++) {
      int axis = a;
      var range =
          IntStream.range(0, run.particles())
              .mapToDouble(i -> points[3 * i + axis])
              .filter(Double::isFinite)
              .summaryStatistics();
      box[2 * a] = range.getCount() == 0 ? 0 : range.getMin();
      box[2 * a + 1] = range.getCount() == 0 ? 0 : range.getMax();
    }
    return box;
  }

  private static String count(int count) {
    return String.format(Locale.ROOT, "%,d", count);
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
