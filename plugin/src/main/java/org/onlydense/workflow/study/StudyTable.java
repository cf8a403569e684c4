package org.onlydense.workflow.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.Spreadsheet;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.model.Labels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/** A study as a spreadsheet saves it: a column {@code input}, and a column for each parameter. */
record StudyTable(Path file, Spreadsheet sheet) {
  private static final String INPUT = "input";
  private static final Pattern STATUS = Pattern.compile("(?i)failed|status");
  private static final Pattern FAILED =
      Pattern.compile(
          "(?i)fail(ed|ure)?|crash(ed)?|error|aborted|diverged|unstable|timeout|cancell?ed|killed");
  private static final Pattern YES = Pattern.compile("(?i)1|y|yes|true|x");
  private static final Pattern NO = Pattern.compile("(?i)|0|n|no|false|-|ok");
  private static final Pattern REMARK =
      Pattern.compile(
          "(?i)(remark|note|comment|name|label|description|author|owner|user|operator|date)s?");
  private static final Pattern NAME = Pattern.compile("(?i).*\\.(csv|tsv|txt)");

  static boolean isStudy(Path file) {
    return NAME.matcher(file.toString()).matches()
        && Files.isRegularFile(file)
        && Spreadsheet.has(file, List.of(INPUT));
  }

  static StudyFile read(Path file, Progress progress) {
    Spreadsheet sheet =
        Spreadsheet.read(file, List.of(INPUT))
            .orElseThrow(
                () -> new InputException(file, "needs a column 'input' with the path of each run"));
    if (sheet.rows().isEmpty()) {
      throw new InputException(file, "too few runs: it has a header and no rows");
    }
    return new StudyTable(file, sheet).study(progress);
  }

  private StudyFile study(Progress progress) {
    List<Spreadsheet.Row> rows = sheet.rows();
    Map<String, Integer> columns = columns();
    int input = Objects.requireNonNull(columns.remove(INPUT));
    Map<String, String> bodies = bodies(columns);
    columns.keySet().removeIf(name -> bodies.containsKey(name.toLowerCase(Locale.ROOT)));
    Map<String, Integer> marks = new LinkedHashMap<>(columns);
    marks.entrySet().removeIf(column -> !isMark(column.getKey(), column.getValue()));
    columns.keySet().removeAll(marks.keySet());
    // Suggested runs bring this column along. The runs show their spacing, so others need none.
    columns
        .entrySet()
        .removeIf(
            column ->
                column.getKey().equals(DesignPoint.SPACING)
                    && cells(column.getValue()).count() < rows.size());
    Map<String, List<?>> values = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          if (isNumeric(column)) {
            values.put(name, rows.stream().map(row -> number(row, column, name)).toList());
          } else {
            whyNoChoice(name, column)
                .ifPresentOrElse(
                    why ->
                        progress.warn(
                            "%s: the column '%s' holds no numbers, and %s, so it is not a parameter"
                                .formatted(file, name, why)),
                    () ->
                        values.put(
                            name, rows.stream().map(row -> present(row, column, name)).toList()));
          }
        });
    List<StudyFile.Row> runs = new ArrayList<>();
    for (Spreadsheet.Row row : rows) {
      boolean failed =
          FAILED.matcher(row.cell(input)).matches()
              && !Files.exists(Path.of(path(row.cell(input))));
      for (Map.Entry<String, Integer> mark : marks.entrySet()) {
        failed |= isMarked(row, mark.getValue(), mark.getKey());
      }
      runs.add(
          new StudyFile.Row(
              failed && row.cell(input).isEmpty() ? "" : path(present(row, input, INPUT)),
              values.values().stream().<Object>map(column -> column.get(runs.size())).toList(),
              failed));
    }
    Map<String, String> units = new LinkedHashMap<>();
    columns.forEach((name, column) -> units.put(name, isNumeric(column) ? sheet.unit(column) : ""));
    units.values().removeIf(String::isEmpty);
    return new StudyFile(List.copyOf(values.keySet()), runs, "csv", new Labels(units, bodies));
  }

  /**
   * A column such as body3 names that body, if it has one name: in any of its rows, or in the row
   * of units.
   */
  private Map<String, String> bodies(Map<String, Integer> columns) {
    Map<String, String> bodies = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          List<String> words =
              Stream.concat(Stream.of(sheet.unit(column)), cells(column))
                  .filter(word -> !word.isEmpty())
                  .distinct()
                  .toList();
          String body = name.toLowerCase(Locale.ROOT);
          if (Labels.isBody(body) && words.size() == 1 && !isNumeric(column)) {
            bodies.put(body, words.get(0));
          }
        });
    return bodies;
  }

  private Map<String, Integer> columns() {

    Map<String, Integer> columns = new LinkedHashMap<>();
    for (int c = 0; c < sheet.header().size(); c++) {
      String name = sheet.header().get(c).equalsIgnoreCase(INPUT) ? INPUT : sheet.header().get(c);
      for (Spreadsheet.Row row : sheet.rows()) {
        if (name.isEmpty() && !row.cell(c).isEmpty()) {
          throw new InputException(
              file,
              "row %d has '%s' in column %d, which has no name"
                  .formatted(row.number(), row.cell(c), c + 1));
        }
      }
      if (!name.isEmpty() && columns.put(name, c) != null) {
        throw new InputException(file, "the column '" + name + "' is repeated");
      }
    }
    return columns;
  }

  private Stream<String> cells(int column) {
    return sheet.rows().stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty());
  }

  /** Alloys such as 6061-T6 start like numbers, so it takes a real one, or one with a unit. */
  private boolean isNumeric(int column) {
    return cells(column)
        .anyMatch(
            cell ->
                NumberText.looksNumeric(cell)
                    && (NumberText.hasUnit(cell)
                        || !cell.matches(".*\\p{L}.*")
                        || NumberText.isNumber(cell.replace(',', '.'))));
  }

  private Optional<String> whyNoChoice(String name, int column) {
    long names = cells(column).map(Parameters::key).distinct().count();
    int rows = sheet.rows().size();
    if (REMARK.matcher(name).matches() || 2 * cells(column).count() <= rows) {
      return Optional.of("reads as a remark");
    }
    return names == 1
        ? Optional.of("only one name")
        : 2 * names > rows ? Optional.of("too few runs for each of its names") : Optional.empty();
  }

  private boolean isMark(String name, int column) {
    return STATUS.matcher(name).matches()
        && (name.equalsIgnoreCase("failed") || !isNumeric(column));
  }

  private boolean isMarked(Spreadsheet.Row row, int column, String name) {
    String cell = row.cell(column);
    if (FAILED.matcher(cell).matches() || !name.equalsIgnoreCase("failed")) {
      return FAILED.matcher(cell).matches();
    }
    if (!YES.matcher(cell).matches() && !NO.matcher(cell).matches()) {
      throw new InputException(
          file,
          "row %d: '%s' must be yes, no or empty, not '%s'".formatted(row.number(), name, cell));
    }
    return YES.matcher(cell).matches();
  }

  /** A table that was made on Windows has backslashes between its folders. */
  private String path(String cell) {
    String path = StudyFile.resolve(file, cell);
    String forward = StudyFile.resolve(file, cell.replace('\\', '/'));
    return !Files.exists(Path.of(path)) && Files.exists(Path.of(forward)) ? forward : path;
  }

  private double number(Spreadsheet.Row row, int column, String name) {
    present(row, column, name);
    return sheet.number(row, column);
  }

  private String present(Spreadsheet.Row row, int column, String name) {
    if (row.cell(column).isEmpty()) {
      throw new InputException(file, "row " + row.number() + " is missing '" + name + "'");
    }
    return row.cell(column);
  }
}
