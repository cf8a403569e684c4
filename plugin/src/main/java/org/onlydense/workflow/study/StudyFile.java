package org.onlydense.workflow.study;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;

/** A list of runs with their parameters: a JSON file, or a table with a column "input". */
public final class StudyFile {
  /** Parameters this closely correlated differ only by the rounding of their values. */
  private static final double IN_STEP = 0.9999;

  /** Fewer values than this may count up by chance. */
  private static final int LEAST_NUMBERED = 5;

  /**
   * One run.
   *
   * @param input resolved against the file's folder; may be empty if the run failed
   * @param values for each parameter a Double, or the String of a choice
   */
  record Row(String input, List<Object> values, boolean failed) {}

  private final List<String> names;
  private final List<Row> rows;
  private final String format;
  private final Labels labels;
  private final @Nullable Levels levels;
  private final Parameters named;
  private final List<String> parameters;
  private final List<String> inputs;
  private final List<DesignPoint> designs;

  /** The format is {@code json} or {@code csv}. */
  StudyFile(List<String> names, List<Row> rows, String format, Labels labels) {
    this(names, rows, format, labels, null);
  }

  private StudyFile(
      List<String> names, List<Row> rows, String format, Labels labels, @Nullable Levels levels) {
    this.labels = labels;
    this.levels = levels;
    this.names = names;
    this.rows = rows;
    this.format = format;
    List<Row> sound = rows.stream().filter(row -> !row.failed).toList();
    Parameters plain = Parameters.of(names, name -> choices(sound, names.indexOf(name)));
    named = levels == null ? plain : plain.with(levels);
    parameters = named.columns();
    inputs = sound.stream().map(Row::input).toList();
    designs = sound.stream().map(row -> design(row).orElseThrow()).toList();
  }

  /** Returns a column's names in their first spelling, the commonest first. */
  private static List<String> choices(List<Row> rows, int parameter) {
    Map<String, List<String>> spellings =
        rows.stream()
            .map(row -> row.values.get(parameter))
            .filter(String.class::isInstance)
            .map(Object::toString)
            .collect(
                Collectors.groupingBy(Parameters::key, LinkedHashMap::new, Collectors.toList()));
    return spellings.values().stream()
        .sorted(Comparator.comparingInt(same -> -same.size()))
        .map(same -> same.get(0))
        .toList();
  }

  /** A choice that only failed runs have is no design of the study. */
  private Optional<DesignPoint> design(Row row) {
    double[] values = new double[names.size()];
    for (int p = 0; p < values.length; p++) {
      Parameters.Parameter parameter = named.all().get(p);
      String text = row.values.get(p).toString();
      if (row.values.get(p) instanceof Double number) {
        values[p] = number;
      } else if (parameter.choices().stream()
          .map(Parameters::key)
          .anyMatch(Parameters.key(text)::equals)) {
        values[p] = parameter.index(text);
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(named.design(values));
  }

  static StudyFile of(List<String> inputs) {
    return new StudyFile(
        List.of(),
        inputs.stream().map(input -> new Row(input, List.of(), false)).toList(),
        "json",
        Labels.NONE);
  }

  Parameters named() {
    return named;
  }

  /** Returns the names of a design's columns. */
  public List<String> parameters() {
    return parameters;
  }

  /** Returns the paths of the runs that did not fail. */
  public List<String> inputs() {
    return inputs;
  }

  public List<DesignPoint> designs() {
    return designs;
  }

  List<DesignPoint> failed() {
    return rows.stream().filter(Row::failed).flatMap(row -> design(row).stream()).toList();
  }

  public Labels labels() {
    return labels;
  }

  String format() {
    return format;
  }

  Optional<Levels> levels() {
    return Optional.ofNullable(levels);
  }

  /**
   * Returns this study with a column for the spacing, if the levels name one.
   *
   * @param replaced a column of words for the levels, which is left out
   * @param spacings of the runs that did not fail. Unless the study says otherwise, the others
   *     count as of the finest
   */
  StudyFile with(Levels found, Optional<String> replaced, double[] spacings) {
    List<String> kept = new ArrayList<>(names);
    replaced.ifPresent(kept::remove);
    String name = found.parameter();
    if (name != null && !kept.contains(name)) {
      kept.add(name);
    }
    List<Row> changed = new ArrayList<>();
    int sound = 0;
    for (Row row : rows) {
      double spacing = row.failed ? found.finest() : spacings[sound++];
      List<Object> values =
          kept.stream()
              .map(
                  each ->
                      names.contains(each) && (row.failed || !each.equals(name))
                          ? row.values.get(names.indexOf(each))
                          : (Object) found.value(spacing))
              .toList();
      changed.add(new Row(row.input, values, row.failed));
    }
    return new StudyFile(kept, changed, format, labels, found);
  }

  /** Returns this study with more runs marked as failed. */
  StudyFile failing(Collection<String> failed) {
    return new StudyFile(
        names,
        rows.stream()
            .map(row -> new Row(row.input, row.values, row.failed || failed.contains(row.input)))
            .toList(),
        format,
        labels);
  }

  private static boolean isJson(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
  }

  /** Tells a study from a run, whose frames may be tables too. */
  public static boolean isStudy(Path file) {
    return isJson(file) || StudyTable.isStudy(file);
  }

  /** Reads a study, and warns of parameters whose effect it cannot show. */
  public static StudyFile read(Path file, Progress progress) {
    StudyFile study = parse(file, progress);
    study.check(file, progress);
    return study;
  }

  /** Reads a study even if it cannot be fitted, and warns of why not. */
  public static StudyFile examine(Path file, Progress progress) {
    StudyFile study = parse(file, progress);
    try {
      study.check(file, progress);
    } catch (InputException e) {
      progress.warn("a fit would refuse " + e.getMessage());
    }
    return study;
  }

  /** Returns the paths of all the runs, or none if the file is no study. */
  public static List<String> listed(Path file) {
    try {
      return parse(file, Progress.SILENT).rows.stream()
          .map(Row::input)
          .filter(input -> !input.isEmpty())
          .toList();
    } catch (InputException reportedOnReading) {
      return List.of();
    }
  }

  static StudyFile parse(Path file, Progress progress) {
    try {
      return isJson(file) ? StudyJson.read(file) : StudyTable.read(file, progress);
    } catch (DataException e) {
      throw new InputException(file, String.valueOf(e.getMessage()), e);
    }
  }

  static String resolve(Path file, String input) {
    try {
      return file.resolveSibling(input).toString();
    } catch (InvalidPathException e) {
      throw new InputException(file, "'" + input + "' is not a usable path", e);
    }
  }

  private double[] column(int parameter) {
    return designs.stream().mapToDouble(design -> design.get(parameter)).toArray();
  }

  void check(Path file, Progress progress) {
    if (inputs.isEmpty()) {
      throw new InputException(file, "every run has failed");
    }
    if (parameters.isEmpty()) {
      return;
    }
    int[] varied =
        IntStream.range(0, parameters.size())
            .filter(p -> Arrays.stream(column(p)).distinct().count() > 1)
            .toArray();
    long distinct = designs.stream().distinct().count();
    if (varied.length == 0) {
      throw new InputException(
          file,
          "a study needs at least two runs with different parameters, and "
              + (designs.size() == 1 ? "it has too few: one" : parameters + " are constant"));
    }
    if (distinct <= varied.length) {
      throw new InputException(
          file,
          "too few runs: %d parameters need at least %d different designs, and it has %d; about %d predict well"
              .formatted(varied.length, varied.length + 1, distinct, 6 * varied.length));
    }
    for (int p = 0; p < parameters.size(); p++) {
      if (Arrays.binarySearch(varied, p) < 0 && !parameters.get(p).equals(DesignPoint.SPACING)) {
        progress.warn(
            file
                + ": '"
                + parameters.get(p)
                + "' is constant, so the model cannot learn its effect");
      }
    }
    for (int p : varied) {
      Arrays.stream(varied)
          .filter(q -> q > p && Math.abs(Vectors.dot(unit(column(p)), unit(column(q)))) > IN_STEP)
          .forEach(
              q ->
                  progress.warn(
                      "%s: '%s' and '%s' always change in step, so the model cannot tell their effects apart"
                          .formatted(file, parameters.get(p), parameters.get(q))));
    }
    warnOfRepeats(file, progress);
    named.all().forEach(each -> warnOfLoneNames(each, file, progress));
    for (int p = 0; p < names.size() && names.size() > 1; p++) {
      if (!named.all().get(p).isSpacing() && numbersTheRuns(p)) {
        progress.warn(
            "%s: '%s' seems only to number the runs; it is fitted as a parameter, so remove it if that is so"
                .formatted(file, names.get(p)));
      }
    }
  }

  private void warnOfLoneNames(Parameters.Parameter parameter, Path file, Progress progress) {
    for (int k = 0; k < parameter.choices().size(); k++) {
      int choice = k;
      if (designs.stream().filter(design -> parameter.get(design.coordinates()) == choice).count()
          == 1) {
        progress.warn(
            "%s: only one run has %s '%s', which is too few to predict others with it; check its spelling"
                .formatted(file, parameter.name(), parameter.choices().get(k)));
      }
    }
  }

  private void warnOfRepeats(Path file, Progress progress) {
    var space = DesignSpace.of(DesignPoint.matrix(designs));
    List<String> repeats = new ArrayList<>();
    for (int r = 0; r < designs.size(); r++) {
      int first = space.repeats(r)[0];
      if (first < r) {
        repeats.add(
            "run %d %srepeats the parameters of run %d"
                .formatted(
                    r + 1, designs.get(r).equals(designs.get(first)) ? "" : "nearly ", first + 1));
      }
    }
    if (!repeats.isEmpty()) {
      progress.warn(
          "%s: %s%s; such runs are left out together%s"
              .formatted(
                  file,
                  repeats.get(0),
                  repeats.size() == 1
                      ? ""
                      : ", and %d more repeat others".formatted(repeats.size() - 1),
                  levels == null ? ", unless their particle spacings differ" : ""));
    }
  }

  /**
   * A column that counts up by one does, and so does one of different whole numbers that is named
   * like it.
   */
  private boolean numbersTheRuns(int parameter) {
    double[] values =
        rows.stream()
            .mapToDouble(
                row -> row.values.get(parameter) instanceof Double number ? number : Double.NaN)
            .toArray();
    return Arrays.stream(values).allMatch(value -> value == Math.rint(value))
        && (names
                .get(parameter)
                .matches("(?i)#|(run|case|shot|job|sim)?[ _.]?(id|no|nr|number|index)?\\.?")
            ? Arrays.stream(values).distinct().count() == values.length
            : values.length >= LEAST_NUMBERED
                && IntStream.range(0, values.length).allMatch(r -> values[r] == values[0] + r));
  }

  private static double[] unit(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    double[] centred = Arrays.stream(values).map(value -> value - mean).toArray();
    return Vectors.times(1 / Vectors.norm(centred), centred);
  }
}
