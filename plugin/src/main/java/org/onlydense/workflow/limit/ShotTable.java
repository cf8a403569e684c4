package org.onlydense.workflow.limit;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.Spreadsheet;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Sum;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * A table with a row for each shot. Only the columns that are asked for are read, so it may have
 * any others.
 */
public final class ShotTable {

  /** Stands for every cell that is missing. */
  static final String BLANK = "-";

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

  private ShotTable(Spreadsheet sheet, List<Spreadsheet.Row> rows) {
    this.sheet = sheet;
    this.rows = rows;
  }

  private ShotTable(Spreadsheet sheet) {
    this(sheet, sheet.rows());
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
    return columns().contains(name) ? sheet.unit(column(name)) : "";
  }

  /** Returns the column of residual speeds, if just one is named like that. */
  public Optional<String> residual() {
    List<String> found = columns().stream().filter(RESIDUAL.asMatchPredicate()).toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** Tells whether most of a column's cells are numbers. A few that are not are slips. */
  public boolean isNumeric(String name) {
    List<String> cells =
        sheet.rows().stream()
            .map(row -> cell(row, name))
            .filter(cell -> !cell.equals(BLANK))
            .toList();
    return 2 * cells.stream().filter(cell -> NumberText.isNumber(cell.replace(',', '.'))).count()
        > cells.size();
  }

  /** Tells whether a value of a column is a name, such as an alloy's. */
  public boolean isName(String name, String value) {
    return columns().contains(name) && (!NumberText.isNumber(value.strip()) || !isNumeric(name));
  }

  /** Returns the table of the rows that have some names in some columns, in any case. */
  public ShotTable where(Map<String, String> values) {
    ShotTable kept = this;
    for (Map.Entry<String, String> each : values.entrySet()) {
      kept = kept.where(each.getKey(), each.getValue());
    }
    return kept;
  }

  private ShotTable where(String name, String value) {
    int column = column(name);
    List<Spreadsheet.Row> kept =
        rows.stream()
            .filter(row -> Parameters.key(cell(row, name)).equals(Parameters.key(value)))
            .toList();
    if (kept.isEmpty()) {
      throw new InputException(
          file(),
          "no row has '%s' in the column '%s', which has %s"
              .formatted(
                  value,
                  name,
                  rows.stream()
                      .map(row -> row.cell(column))
                      .distinct()
                      .limit(8)
                      .collect(Collectors.joining(", "))));
    }
    return new ShotTable(sheet, kept);
  }

  /** Returns a column's cell for each shot that was read. */
  List<String> cells(String name, Reading reading) {
    return rows.stream()
        .filter(row -> Arrays.binarySearch(reading.rows, row.number()) >= 0)
        .map(row -> cell(row, name))
        .toList();
  }

  List<Spreadsheet.Row> rows() {
    return rows;
  }

  /** Returns a number that the row must have. */
  double required(Spreadsheet.Row row, String name) {
    if (isMissing(row, name)) {
      throw new InputException(file(), "row %d is missing '%s'".formatted(row.number(), name));
    }
    return number(row, name);
  }

  String cell(Spreadsheet.Row row, String name) {
    String cell = row.cell(sheet.header().indexOf(name));
    return MISSING.contains(cell.toLowerCase(Locale.ROOT)) ? BLANK : cell;
  }

  private int column(String name) {
    List<String> cells = sheet.header();
    if (!cells.contains(name)) {
      throw new InputException(
          file(), "has no column '%s'; it has %s".formatted(name, String.join(", ", columns())));
    }
    if (cells.indexOf(name) != cells.lastIndexOf(name)) {
      throw new InputException(file(), "the column '" + name + "' is repeated");
    }
    return cells.indexOf(name);
  }

  private boolean isMissing(Spreadsheet.Row row, String name) {
    return MISSING.contains(row.cell(column(name)).toLowerCase(Locale.ROOT));
  }

  /** Returns NaN for a cell that is missing. */
  double number(Spreadsheet.Row row, String name) {
    return isMissing(row, name) ? Double.NaN : sheet.number(row, column(name));
  }

  /** Returns what tells whether a row's shot failed, unless it is void. */
  private Function<Spreadsheet.Row, Optional<Boolean>> outcomes(
      Condition fails, List<String> holds) {
    int column = column(fails.name());
    if (!OutcomeWords.applies(fails)) {
      return row ->
          isVoid(row) ? Optional.empty() : Optional.of(fails.holds(number(row, fails.name())));
    }
    try {
      OutcomeWords words =
          OutcomeWords.of(
              sheet.rows().stream()
                  .filter(row -> !isMissing(row, fails.name()) && !isVoid(row))
                  .map(row -> row.cell(column))
                  .toList(),
              fails,
              holds);
      return row -> isVoid(row) ? Optional.empty() : words.fails(row.cell(column));
    } catch (DataException e) {
      throw new InputException(file(), String.valueOf(e.getMessage()), e);
    }
  }

  private static boolean isVoid(Spreadsheet.Row row) {
    return row.cells().stream().anyMatch(OutcomeWords::isVoid);
  }

  /**
   * Reads the shots.
   *
   * @param sums each parameter, in the table's columns; one with no terms has its value in {@code
   *     fixed}
   * @param holds the words of shots that held, or none to tell from the column
   * @param residual the column that says how far beyond the limit a shot was
   */
  public Reading read(
      List<String> parameters,
      List<Sum> sums,
      double[] fixed,
      Condition fails,
      List<String> holds,
      Optional<String> residual) {
    Function<Spreadsheet.Row, Optional<Boolean>> outcome = outcomes(fails, holds);
    List<double[]> designs = new ArrayList<>();
    List<Spreadsheet.Row> kept = new ArrayList<>();
    List<Spreadsheet.Row> voided = new ArrayList<>();
    List<Long> lacking = new ArrayList<>();
    String settled = settled(fails.name());
    for (Spreadsheet.Row row : rows) {
      if (isVoid(row) || (!isMissing(row, fails.name()) && outcome.apply(row).isEmpty())) {
        voided.add(row);
        continue;
      }
      double[] design = new double[fixed.length];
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
          || (columns().contains(settled)
              && !outcome.apply(row).orElseThrow()
              && number(row, settled) != 1)) {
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
    IntStream.range(0, outcomes.length)
        .forEach(k -> outcomes[k] = outcome.apply(kept.get(k)).orElseThrow());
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
        leftOut(lacking, voided, fails.name()));
  }

  private List<String> leftOut(List<Long> lacking, List<Spreadsheet.Row> voided, String outcome) {
    List<String> warnings = new ArrayList<>();
    if (!lacking.isEmpty()) {
      warnings.add(
          "%s: %d of its rows lack a parameter or a settled outcome, and are left out; the first is row %d"
              .formatted(file(), lacking.size(), lacking.get(0)));
    }
    if (!voided.isEmpty()) {
      Map<String, String> numbers =
          voided.stream()
              .collect(
                  Collectors.groupingBy(
                      row ->
                          row.cells().stream()
                              .filter(OutcomeWords::isVoid)
                              .findFirst()
                              .orElse(row.cell(column(outcome))),
                      LinkedHashMap::new,
                      Collectors.mapping(
                          row -> Long.toString(row.number()), Collectors.joining(", "))));
      warnings.add(
          "%s: shots that neither failed nor held are left out: %s"
              .formatted(
                  file(),
                  numbers.entrySet().stream()
                      .map(each -> "'%s' (row %s)".formatted(each.getKey(), each.getValue()))
                      .collect(Collectors.joining(", "))));
    }
    return warnings;
  }
}
