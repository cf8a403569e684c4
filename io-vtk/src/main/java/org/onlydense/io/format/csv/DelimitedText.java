package org.onlydense.io.format.csv;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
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
  private static final Pattern COMMENT = Pattern.compile("^\\s*+(#|%|//)++ *");
  private static final int TITLE_LINES = 100;

  /** A column doubles as it grows, and may hold its cells as integers too. */
  private static final int BYTES_PER_CELL = 32;

  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|', ' ');

  private record Header(int line, char delimiter, List<String> names) {}

  static DelimitedText read(Source source) {
    if (source.size() > Limits.LINE_BYTES) {
      // An endless line is a truer cause than the memory that the whole text would need.
      source
          .head(2 * Limits.LINE_BYTES)
          .lines()
          .forEach(line -> Limits.line(source.path(), line.length()));
    }
    String text = source.text().replace("\u001a", "");
    Header header = header(source, text);
    var style = new DecimalStyle(source, header.delimiter);
    List<CsvColumn> columns =
        header.names.stream().map(name -> new CsvColumn(source, name, style)).toList();
    var rows = new StringBuilder(text.length());
    long count = 0;
    for (Iterator<String> lines = text.lines().skip(header.line + 1L).iterator();
        lines.hasNext(); ) {
      String line = lines.next();
      Limits.line(source.path(), line.length());
      String row = tidy(isComment(line, header) ? "" : line, header.delimiter);
      rows.append(row).append('\n');
      count += row.isBlank() ? 0 : 1;
    }
    Limits.memory(
        source.path(),
        "a table of " + count + " rows",
        3 * source.size() + BYTES_PER_CELL * Math.min(source.size(), count * columns.size()));
    List<Note> notes = new ArrayList<>();
    String total = Long.toString(count);
    if (text.lines()
        .limit(header.line)
        .anyMatch(line -> isData(line) && !line.strip().equals(total))) {
      notes.add(Note.ofLoss("the rows of numbers above the table's header are left out"));
    }
    try (CSVParser parser = CSVParser.parse(rows.toString(), format(header.delimiter))) {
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

  /** A title may have a number among its words, as in "Run 7", but no cell of numbers alone. */
  private static boolean isData(String line) {
    return !COMMENT.matcher(line).lookingAt()
        && Stream.of(line.replace("\"", "").split("[,;|\\t]", -1))
            .anyMatch(
                cell -> Stream.of(cell.strip().split(" +", -1)).allMatch(DelimitedText::isNumber));
  }

  private static boolean isNumber(String word) {
    try {
      Numbers.parse(word);
      return true;
    } catch (NumberFormatException e) {
      return false;
    }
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
      Limits.line(source.path(), lines.get(line).length());
      String candidate = COMMENT.matcher(lines.get(line)).replaceFirst("");
      for (char delimiter : DELIMITERS) {
        List<String> names = split(tidy(candidate, delimiter), delimiter);
        Limits.count(source.path(), names.size(), Limits.ARRAYS, "columns");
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
