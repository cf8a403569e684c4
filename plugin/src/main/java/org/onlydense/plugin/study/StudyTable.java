package org.onlydense.plugin.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.plugin.text.Spreadsheet;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;

/** A study as a spreadsheet saves it: a column {@code input}, and a column for each parameter. */
record StudyTable(Path file, Spreadsheet sheet) {
  private static final String INPUT = "input";
  private static final Pattern NAME = Pattern.compile("(?i).*\\.(csv|tsv|txt)");

  static boolean isStudy(Path file) {
    return NAME.matcher(file.toString()).matches()
        && Files.isRegularFile(file)
        && Spreadsheet.startsWith(file, INPUT);
  }

  static StudyFile read(Path file, Progress progress) {
    Spreadsheet sheet =
        Spreadsheet.read(file, INPUT, 1)
            .orElseThrow(
                () -> new InputException(file, "needs a column 'input' with the path of each run"));
    if (sheet.rows().isEmpty()) {
      throw new InputException(file, "too few runs: it has a header and no rows");
    }
    return new StudyTable(file, sheet).study(progress);
  }

  private StudyFile study(Progress progress) {
    Spreadsheet.Row header = sheet.header();
    List<Spreadsheet.Row> rows = sheet.rows();
    List<String> names = new ArrayList<>();
    List<double[]> columns = new ArrayList<>();
    List<String> inputs = List.of();
    Set<String> seen = new HashSet<>();
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
    for (int c = 0; c < Math.max(width, header.cells().size()); c++) {
      int column = c;
      String name = header.cell(c).equalsIgnoreCase(INPUT) ? INPUT : header.cell(c);
      List<Spreadsheet.Row> filled =
          rows.stream().filter(row -> !row.cell(column).isEmpty()).toList();
      if (name.isEmpty() && !filled.isEmpty()) {
        throw new InputException(
            file,
            "row %d has '%s' in column %d, which has no name"
                .formatted(filled.get(0).number(), filled.get(0).cell(c), c + 1));
      } else if (name.isEmpty()) {
        continue;
      } else if (!seen.add(name)) {
        throw new InputException(file, "the column '" + name + "' is repeated");
      }
      if (name.equals(INPUT)) {
        inputs = rows.stream().map(row -> path(present(row, column, name))).toList();
      } else if (filled.stream().noneMatch(row -> Spreadsheet.looksNumeric(row.cell(column)))) {
        progress.warn(
            file + ": the column '" + name + "' holds no numbers, so it is not a parameter");
      } else {
        names.add(name);
        columns.add(rows.stream().mapToDouble(row -> number(row, column, name)).toArray());
      }
    }
    List<DesignPoint> designs =
        IntStream.range(0, rows.size())
            .mapToObj(
                r ->
                    DesignPoint.of(
                        names, columns.stream().mapToDouble(values -> values[r]).toArray()))
            .toList();
    return new StudyFile(names, inputs, designs, "csv");
  }

  /** A table that was made on Windows has backslashes between its folders. */
  private String path(String cell) {
    String path = StudyFile.resolve(file, cell);
    String forward = StudyFile.resolve(file, cell.replace('\\', '/'));
    return !Files.exists(Path.of(path)) && Files.exists(Path.of(forward)) ? forward : path;
  }

  private double number(Spreadsheet.Row row, int column, String name) {
    present(row, column, name);
    return sheet.number(row, column, name);
  }

  private String present(Spreadsheet.Row row, int column, String name) {
    if (row.cell(column).isEmpty()) {
      throw new InputException(file, "row " + row.number() + " is missing '" + name + "'");
    }
    return row.cell(column);
  }
}
