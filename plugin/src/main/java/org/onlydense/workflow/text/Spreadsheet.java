package org.onlydense.workflow.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.onlydense.io.InputException;

/**
 * A table as a spreadsheet saves it: with commas, semicolons or tabs, decimal commas, and Excel's
 * encodings.
 *
 * @param units the row below the header if that has no numbers, and else an empty one
 * @param rows those below that are not blank
 */
public record Spreadsheet(
    Path file,
    Spreadsheet.Row header,
    Spreadsheet.Row units,
    List<Spreadsheet.Row> rows,
    Numerals numerals) {
  /** A title and some remarks may stand above the header. */
  private static final int HEAD_LINES = 10;

  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "[-+]?[\\d.,]+([eE][-+]?\\d+)?(\\s+(?![A-Z]\\d)\\S.*|[a-zµ°%][a-zA-Z/^²³\\d]*)(?<![eE]\\d)");

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  /** Text such as "2 mm" or "#REF!" is a number gone wrong, and not a remark. */
  private static final Pattern MEANT_AS_NUMBER = Pattern.compile("(?s)[-+.,]*\\d.*|#.*");

  private static final Pattern FORMULA = Pattern.compile("(?s)'*\\s*[-+=@].*");

  /** The header is looked for in this much, so that a large frame is not read for it. */
  private static final int HEAD_BYTES = 1 << 16;

  /** A row, numbered as the spreadsheet shows it. */
  public record Row(long number, List<String> cells) {
    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  /** Decodes UTF-8, or the UTF-16 and Windows-1252 that Excel also writes. */
  private static String text(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (bytes.length >= 2 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE) {
      text = new String(bytes, StandardCharsets.UTF_16);
    } else if (text.indexOf('\uFFFD') >= 0) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    return text.replaceFirst("^\uFEFF", "").replaceFirst("^\"?sep=.\"?(?=\\R)", "");
  }

  /** Tells whether one of a file's first lines names a column, in any case. */
  public static boolean has(Path file, String column) {
    try (var stream = Files.newInputStream(file)) {
      return delimiter(text(stream.readNBytes(HEAD_BYTES)), column).isPresent();
    } catch (IOException e) {
      // Whoever reads the file says what is wrong with it.
      return false;
    }
  }

  /** Returns the delimiter by which one of the first lines has a column. */
  private static Optional<String> delimiter(String text, String column) {
    return text.lines()
        .filter(line -> !line.matches("[\\s,;]*"))
        .limit(HEAD_LINES)
        .flatMap(
            header ->
                Stream.of(",", ";", "\t")
                    .sorted(Comparator.comparingInt(mark -> header.contains(mark) ? 0 : 1))
                    .filter(
                        mark ->
                            Pattern.compile(
                                    "(?i)(^|%s)[\\s\"]*%s[\\s\"]*($|%1$s)"
                                        .formatted(mark, Pattern.quote(column)))
                                .matcher(header)
                                .find()))
        .findFirst();
  }

  /** Reads the table whose header has a column. */
  public static Optional<Spreadsheet> read(Path file, String column) {
    List<Row> rows = new ArrayList<>();
    String mark;
    try {
      String text = text(Files.readAllBytes(file));
      mark = delimiter(text, column).orElse(null);
      if (mark == null) {
        return Optional.empty();
      }
      CSVFormat format =
          CSVFormat.EXCEL
              .builder()
              .setDelimiter(mark)
              .setIgnoreSurroundingSpaces(true)
              .setLenientEof(false)
              .get();
      for (CSVRecord record : CSVParser.parse(text, format)) {
        boolean isTitle =
            rows.isEmpty()
                && record.stream().map(String::strip).noneMatch(column::equalsIgnoreCase);
        if (!isTitle && !record.stream().allMatch(String::isBlank)) {
          rows.add(
              new Row(record.getRecordNumber(), record.stream().map(Spreadsheet::plain).toList()));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(file, "cannot be read as a table: " + e.getMessage(), e);
    }
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    boolean hasUnits =
        rows.size() > 2
            && !hasNumbers(rows.get(1))
            && hasNumbers(rows.get(2))
            && rows.get(1).cells.stream().noneMatch(cell -> cell.matches(".*\\.\\p{L}{3,}"));
    List<Row> body = rows.subList(hasUnits ? 2 : 1, rows.size());
    return Optional.of(
        new Spreadsheet(
            file,
            rows.get(0),
            hasUnits ? rows.get(1) : new Row(0, List.of()),
            body,
            Numerals.of(mark, body.stream().map(Row::cells).toList())));
  }

  private static boolean hasNumbers(Row row) {
    return row.cells.stream()
        .anyMatch(cell -> looksNumeric(cell) && !cell.startsWith("1/") && !cell.equals("#"));
  }

  /** Returns a cell that a spreadsheet will not take for a formula; reading undoes that. */
  static String asText(String cell) {
    return FORMULA.matcher(cell).matches() && !isNumber(cell) ? "'" + cell : cell;
  }

  private static String plain(String written) {
    String cell = written.strip();
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }

  /** Tells whether a cell is a number with a unit, such as "2 mm". */
  public static boolean hasUnit(String cell) {
    return WITH_UNIT.matcher(cell).matches();
  }

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** Tells whether a cell is a number, or was meant as one. */
  public static boolean looksNumeric(String cell) {
    return MEANT_AS_NUMBER.matcher(cell).matches();
  }

  /** Returns a cell's number, or refuses it by its row and the {@code name} of its column. */
  public double number(Row row, int column, String name) {
    String cell = row.cell(column);
    OptionalDouble value = numerals.parse(cell);
    // Beside 1,5 in its own column, 2.000 is more likely a slip than two thousand.
    if (value.isEmpty()
        || (numerals.marksThousands(cell)
            && rows.stream().anyMatch(other -> numerals.isSmallFraction(other.cell(column))))) {
      throw new InputException(
          file, "row %d: '%s' %s".formatted(row.number, name, numerals.refusal(cell)));
    }
    return value.getAsDouble();
  }
}
