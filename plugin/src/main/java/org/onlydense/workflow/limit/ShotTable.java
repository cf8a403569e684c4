package org.onlydense.workflow.limit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.Spreadsheet;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Sum;
import org.onlydense.workflow.study.StudyFile;
import org.onlydense.workflow.text.NumberText;

/**
 * A table with a row for each shot. Only the columns that are asked for are read, so it may have
 * any others.
 */
public final class ShotTable {

  private static final Set<String> YES =
      Set.of("1", "yes", "y", "true", "perforated", "fail", "failed");
  private static final Set<String> NO =
      Set.of("0", "no", "n", "false", "np", "stopped", "pass", "passed", "held");
  private static final Set<String> MISSING = Set.of("", "-", "?", "na", "n/a", "nan", "null");
  private static final Pattern RESIDUAL = Pattern.compile("(?i)(?!.*mass).*resid.*|v_?r(es)?");

  private final Spreadsheet sheet;

  private final List<Spreadsheet.Row> rows;

  /**
   * The shots that have all that was asked for.
   *
   * @param rows their numbers in the file
   */
  public record Reading(Shots shots, long[] rows, List<String> warnings) {}

  private ShotTable(Spreadsheet sheet) {
    this.sheet = sheet;
    rows = sheet.rows();
  }

  /** Opens a table, in which some columns may be spelt in any case. The first is the outcome. */
  public static ShotTable open(Path file, List<String> columns) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file, Files.exists(file) ? "a folder, not a table" : "no such file");
    }
    return new ShotTable(
        Spreadsheet.read(
                file, Stream.concat(columns.stream(), Stream.of(settled(columns.get(0)))).toList())
            .orElseThrow(
                () ->
                    new InputException(
                        file,
                        "has no header with any of the columns " + String.join(", ", columns))));
  }

  private static String settled(String outcome) {
    return outcome.split("\\.", -1)[0] + "." + Aspect.SETTLED.word();
  }

  public Path file() {
    return sheet.file();
  }

  public List<String> columns() {
    return sheet.header().stream().filter(name -> !name.isEmpty()).toList();
  }

  /** Returns a column's unit, or nothing if the table does not give one. */
  public String unit(String name) {
    String unit =
        !columns().contains(name)
            ? ""
            : sheet.units().cell(column(name)).replaceAll("^[(\\[](.*)[)\\]]$", "$1");
    return unit.equals("-") ? "" : unit;
  }

  /** Returns the column of residual speeds, if just one is named like that. */
  public Optional<String> residual() {
    List<String> found = columns().stream().filter(RESIDUAL.asMatchPredicate()).toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** Returns the columns that hold nothing but numbers, and not just one. */
  public List<String> varied() {
    return columns().stream()
        .filter(
            name -> {
              List<String> cells =
                  rows.stream()
                      .map(row -> row.cell(sheet.header().indexOf(name)))
                      .filter(cell -> !MISSING.contains(cell.toLowerCase(Locale.ROOT)))
                      .distinct()
                      .toList();
              return cells.size() > 1
                  && cells.stream().allMatch(cell -> NumberText.isNumber(cell.replace(',', '.')));
            })
        .toList();
  }

  private int column(String name) {
    List<String> cells = sheet.header();
    if (!cells.contains(name)) {
      throw new InputException(
          file(),
          "has no column '%s'; %s"
              .formatted(
                  name,
                  StudyFile.isStudy(file())
                      ? "it lists a study's runs, so fit it and give the model"
                      : "it has " + String.join(", ", columns())));
    }
    if (cells.indexOf(name) != cells.lastIndexOf(name)) {
      throw new InputException(file(), "the column '" + name + "' is repeated");
    }
    return cells.indexOf(name);
  }

  private boolean isMissing(Spreadsheet.Row row, String name) {
    return MISSING.contains(row.cell(column(name)).toLowerCase(Locale.ROOT));
  }

  private double number(Spreadsheet.Row row, String name) {
    return isMissing(row, name) ? Double.NaN : sheet.number(row, column(name));
  }

  /** Returns 1 or 0. A "P" could mean a pass, so it is a perforation only beside an "NP". */
  private double yesOrNo(Spreadsheet.Row row, String name) {
    String cell = row.cell(column(name));
    String word = cell.toLowerCase(Locale.ROOT).replaceFirst("^([01])[.,]0*$", "$1");
    if (YES.contains(word)
        || (word.equals("p")
            && rows.stream().anyMatch(other -> other.cell(column(name)).equalsIgnoreCase("np")))) {
      return 1;
    }
    if (!NO.contains(word)) {
      throw new InputException(
          file(),
          "row %d: '%s' must be 1 or 0, or yes or no, not '%s'; or name what fails, as in \"%2$s%s\""
              .formatted(
                  row.number(), name, cell, NumberText.looksNumeric(cell) ? ">0" : "=" + cell));
    }
    return 0;
  }

  private boolean fails(Spreadsheet.Row row, Condition fails) {
    if (fails.isEquality() && !NumberText.isNumber(fails.value())) {
      if (rows.stream()
          .noneMatch(other -> other.cell(column(fails.name())).equalsIgnoreCase(fails.value()))) {
        throw new InputException(
            file(), "no row has '%s' in the column '%s'".formatted(fails.value(), fails.name()));
      }
      return row.cell(column(fails.name())).equalsIgnoreCase(fails.value())
          == fails.operator().equals("=");
    }
    return fails.holds(fails.isYesOrNo() ? yesOrNo(row, fails.name()) : number(row, fails.name()));
  }

  /**
   * Reads the shots.
   *
   * @param sums each parameter, in the table's columns; one with no terms has its value in {@code
   *     fixed}
   * @param residual the column that says how far beyond the limit a shot was
   */
  public Reading read(
      List<String> parameters,
      List<Sum> sums,
      double[] fixed,
      Condition fails,
      Optional<String> residual) {
    List<double[]> designs = new ArrayList<>();
    List<Spreadsheet.Row> kept = new ArrayList<>();
    List<Long> lacking = new ArrayList<>();
    String settled = settled(fails.name());
    for (Spreadsheet.Row row : rows) {
      double[] design = fixed.clone();
      Arrays.setAll(
          design,
          p ->
              sums.get(p).weights().isEmpty()
                  ? fixed[p]
                  : sums.get(p).weights().entrySet().stream()
                      .mapToDouble(term -> term.getValue() * number(row, term.getKey()))
                      .sum());
      if (isMissing(row, fails.name())
          || Arrays.stream(design).anyMatch(Double::isNaN)
          || (columns().contains(settled) && !fails(row, fails) && number(row, settled) != 1)) {
        lacking.add(row.number());
      } else {
        designs.add(design);
        kept.add(row);
      }
    }
    if (kept.isEmpty()) {
      throw new InputException(file(), "has no row with an outcome and every parameter");
    }
    boolean[] outcomes = new boolean[kept.size()];
    IntStream.range(0, outcomes.length).forEach(k -> outcomes[k] = fails(kept.get(k), fails));
    boolean compares = !fails.isYesOrNo() && !fails.isEquality();
    double[] residuals =
        kept.stream()
            .mapToDouble(
                row ->
                    residual
                        .map(name -> number(row, name))
                        .orElseGet(() -> compares ? fails.excess(number(row, fails.name())) : 0))
            .toArray();
    return new Reading(
        new Shots(parameters, designs.toArray(double[][]::new), outcomes, residuals),
        kept.stream().mapToLong(Spreadsheet.Row::number).toArray(),
        lacking.isEmpty()
            ? List.of()
            : List.of(
                "%s: %d of its rows lack a parameter or a settled outcome, and are left out; the first is row %d"
                    .formatted(file(), lacking.size(), lacking.get(0))));
  }
}
