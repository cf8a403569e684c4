package org.onlydense.io.format.csv;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Source;

/**
 * The numeric columns of a delimited text file, whose header is the first line to name coordinates.
 */
record DelimitedText(List<DataArray> columns, List<Note> notes) {
  /**
   * A row whose first cell is a spreadsheet's error, in any language, or a number too wide to show.
   */
  private static final Pattern ERROR_CELL =
      Pattern.compile(
          "\\s*(#[\\u00a1\\u00bf]?\\p{Lu}[\\p{Lu}/0_.]*[!?]|#N/?[ABDV]|#I/T|#GETTING_DATA|#{4,})(\\s*[,;|\\t]|\\s+[-+.\\d#]|(?<!#)\\s*$)");

  private static final Pattern NUMBERS = Pattern.compile("^[\\s\"]*[-+.]*\\d");
  private static final int TITLE_LINES = 100;
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|', ' ');

  private record Header(int line, char delimiter, List<String> names) {}

  static DelimitedText read(Source source) {
    String text = source.text().replace("\u001a", "");
    Header header = header(source, text);
    if (header.names.size() > Limits.ARRAYS) {
      throw source.error("has more than " + Limits.ARRAYS + " columns");
    }
    var style = new DecimalStyle(source, header.delimiter);
    List<CsvColumn> columns =
        header.names.stream().map(name -> new CsvColumn(source, name, style)).toList();
    String rows =
        text.lines()
            .skip(header.line + 1L)
            .map(line -> tidy(isComment(line, header) ? "" : line, header.delimiter))
            .collect(Collectors.joining("\n"));
    List<Note> notes = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(rows, format(header.delimiter))) {
      for (CSVRecord row : parser) {
        if (row.getRecordNumber() == 1 && isUnits(row.toList())) {
          notes.add(
              Note.of("the line below the header has no numbers, and is taken to give units"));
        } else {
          add(
              source,
              header,
              columns,
              row.toList(),
              header.line + 1 + parser.getCurrentLineNumber());
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw InputException.incomplete(
          source.path(), "has a quoted value that does not end properly");
    }
    style.requireClear();
    List<Integer> axes = Columns.coordinates(header.names);
    if (axes.get(1) < 0 && axes.get(2) < 0) {
      notes.add(Note.of("the table has only one coordinate, so y and z are 0"));
    } else if (axes.contains(-1)) {
      notes.add(
          Note.of(
              "the table has no third coordinate, so " + "xyz".charAt(axes.indexOf(-1)) + " is 0"));
    }
    List<DataArray> arrays = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      columns.get(i).finish(axes.contains(i), notes).ifPresent(arrays::add);
    }
    return new DelimitedText(arrays, notes);
  }

  private static boolean isComment(String line, Header header) {
    return line.stripLeading().startsWith("#")
        && !(ERROR_CELL.matcher(line).lookingAt()
            && split(tidy(line, header.delimiter), header.delimiter).size()
                >= header.names.stream().filter(name -> !name.isEmpty()).count());
  }

  private static boolean isUnits(List<String> cells) {
    String text = String.join(" ", cells).toLowerCase(Locale.ROOT);
    return !text.isBlank()
        && !ERROR_CELL.matcher(cells.get(0) + ",").lookingAt()
        && !Pattern.compile("(^| )[-+.]*(\\d(?![^ ]*/)|nan|inf)").matcher(text).find();
  }

  private static void add(
      Source source, Header header, List<CsvColumn> columns, List<String> cells, long line) {
    if (cells.stream().allMatch(String::isBlank) || cells.equals(header.names)) {
      return;
    }
    int named = columns.size();
    while (named > 0 && header.names.get(named - 1).isEmpty()) {
      named--;
    }
    if (cells.size() < named
        || cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isBlank())) {
      String cause = "line %d has %d values for %d columns".formatted(line, cells.size(), named);
      throw cells.size() < named
          ? InputException.incomplete(source.path(), cause)
          : source.error(cause);
    }
    for (int i = 0; i < columns.size(); i++) {
      columns.get(i).add(i < cells.size() ? cells.get(i) : "", line);
    }
  }

  private static Header header(Source source, String text) {
    List<String> lines = text.lines().limit(TITLE_LINES).toList();
    Header lone = null;
    for (int line = 0; line < lines.size(); line++) {
      String candidate = lines.get(line).replaceFirst("^\\s*(#|%|//)+ *", "");
      for (char delimiter : DELIMITERS) {
        List<String> names = split(tidy(candidate, delimiter), delimiter);
        boolean prose = delimiter == ' ' && candidate.chars().anyMatch(c -> c == ',' || c == ';');
        long axes = prose ? 0 : Columns.coordinates(names).stream().filter(i -> i >= 0).count();
        if (axes > 1) {
          return new Header(line, delimiter, names);
        }
        // A title may mention x too, so of such lines the last before the numbers is the header.
        if (axes == 1
            && (lone == null
                || (lone.line < line
                    && lines.subList(lone.line, line).stream().noneMatch(NUMBERS.asPredicate())))) {
          lone = new Header(line, delimiter, names);
        }
      }
    }
    if (lone == null) {
      throw source.error(
          "has no header that names coordinates, such as x,y,z or Points:0,Points:1,Points:2; a table of runs needs a column 'input'");
    }
    return lone;
  }

  private static List<String> split(String line, char delimiter) {
    try (CSVParser parser = CSVParser.parse(line, format(delimiter))) {
      return parser.stream().limit(1).flatMap(CSVRecord::stream).map(String::strip).toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** Spreadsheets pad with no-break spaces, and aligned columns with runs of spaces. */
  private static String tidy(String line, char delimiter) {
    String plain = line.replace('\u00a0', ' ').replace("\u200b", "").replace("\ufeff", "");
    return delimiter == ' ' ? plain.strip().replaceAll("\\s+", " ") : plain;
  }

  private static CSVFormat format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(delimiter != ' ')
        .setIgnoreEmptyLines(false)
        .get();
  }
}
