package org.onlydense.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.Times;

/**
 * A table of particles, runs or shots. Its cells are parted by commas, semicolons, tabs, bars or
 * spaces. Titles may stand above its header, and a row of units below.
 */
public final class Spreadsheet {
  /**
   * A row whose first cell is a spreadsheet's error, in any language, or a number too wide to show.
   */
  private static final Pattern ERROR_CELL =
      Pattern.compile(
          "\\s*(#[\\u00a1\\u00bf]?\\p{Lu}[\\p{Lu}/0_.]*[!?]|#N/?[ABDV]|#I/T|#GETTING_DATA|#{4,})(\\s*[,;|\\t]|\\s+[-+.\\d#]|(?<!#)\\s*$)");

  private static final Pattern VALUE =
      Pattern.compile("(?i)^#.|(^| )[-+\u2212.,]*(\\d(?![^ ]*/)|(nan|inf|infinity)\\b)");
  private static final Pattern FILE_NAME = Pattern.compile("\\.\\p{L}{3,}$");
  private static final Pattern FORMULA = Pattern.compile("(?s)'*\\s*[-+=@].*");

  /** The header is looked for in this much, so that a large frame is not read for it. */
  private static final int HEAD_BYTES = 1 << 16;

  /** A column of numbers doubles as it grows, and may hold its cells as integers too. */
  private static final int BYTES_PER_CELL = 32;

  /** A row, numbered as a spreadsheet shows it. */
  public record Row(long number, List<String> cells) {
    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    private boolean has(Pattern pattern) {
      return cells.stream().anyMatch(pattern.asPredicate());
    }
  }

  private final Path file;
  private final char delimiter;
  private final List<String> titles;
  private final String body;
  private final List<String> header;
  private final List<String> writtenHeader;
  private final Row units;
  private @Nullable List<Row> rows;
  private @Nullable Numerals numerals;

  private Spreadsheet(Source source, String text, Heading heading, List<String> sought) {
    file = source.path();
    delimiter = heading.delimiter();
    titles = text.lines().limit(heading.line()).toList();
    long width = heading.names().stream().filter(name -> !name.isEmpty()).count();
    var kept = new StringBuilder(text.length());
    long count = 0;
    for (Iterator<String> lines = text.lines().skip(heading.line()).iterator(); lines.hasNext(); ) {
      String line = lines.next();
      Limits.line(file, line.length());
      if (count == 0) {
        line = Heading.COMMENT.matcher(line).replaceFirst("");
      } else if (line.stripLeading().startsWith("#")) {
        // People number runs and shots as #1, so a whole row of those is no comment.
        boolean isRemark = delimiter == ' ' && line.stripLeading().startsWith("# ");
        boolean isRow = (!sought.isEmpty() && !isRemark) || ERROR_CELL.matcher(line).lookingAt();
        line = isRow && Heading.split(line, delimiter).size() >= width ? line : "";
      }
      kept.append(Heading.tidy(line, delimiter)).append('\n');
      count += line.isBlank() ? 0 : 1;
    }
    Limits.memory(
        file,
        "a table of " + (count - 1) + " rows",
        3 * source.size()
            + BYTES_PER_CELL * Math.min(source.size(), count * heading.names().size()));
    body = kept.toString();
    List<Row> first = new ArrayList<>();
    scan(3, first::add);
    writtenHeader = first.get(0).cells;
    header = Heading.spelt(writtenHeader, sought);
    // A run or a shot may be all words, but not a particle.
    boolean hasUnits =
        first.size() > 1
            && !first.get(1).has(VALUE)
            && (sought.isEmpty()
                || (first.size() > 2 && first.get(2).has(VALUE) && !first.get(1).has(FILE_NAME)));
    units = hasUnits ? first.get(1) : new Row(first.get(0).number, List.of());
  }

  /**
   * Reads the table of a file, if its header has one of some columns, in any letter case. With
   * none, it must name coordinates.
   */
  public static Optional<Spreadsheet> read(Path file, List<String> columns) {
    Source source = Source.of(file);
    if (source.size() > Limits.LINE_BYTES) {
      // An endless line is a truer cause than the memory that the whole text would need.
      source.head(2 * Limits.LINE_BYTES).lines().forEach(line -> Limits.line(file, line.length()));
    }
    String text = source.text();
    return heading(file, text, columns)
        .map(heading -> new Spreadsheet(source, text, heading, columns));
  }

  /** Tells from the start of a file whether {@link #read} finds a header. */
  public static boolean has(Path file, List<String> columns) {
    try {
      return heading(
              file,
              new String(Source.of(file).head(HEAD_BYTES).getBytes(ISO_8859_1), UTF_8),
              columns)
          .isPresent();
    } catch (InputException reportedOnReading) {
      return false;
    }
  }

  private static Optional<Heading> heading(Path file, String text, List<String> columns) {
    return Heading.find(file, text, columns)
        .filter(found -> columns.isEmpty() || !Collections.disjoint(found.names(), columns));
  }

  public Path file() {
    return file;
  }

  public char delimiter() {
    return delimiter;
  }

  /** Returns the lines above the header, but for comments. */
  public List<String> titles() {
    return titles.stream().filter(line -> !Heading.COMMENT.matcher(line).lookingAt()).toList();
  }

  /**
   * Returns the time that the lines above the header state: as "time = 0.5", or as a number under
   * such a name.
   */
  public @Nullable Double time() {
    for (int line = 0; line + 1 < titles.size(); line++) {
      List<String> names =
          Heading.split(Heading.COMMENT.matcher(titles.get(line)).replaceFirst(""), delimiter);
      List<String> values =
          Heading.split(Heading.COMMENT.matcher(titles.get(line + 1)).replaceFirst(""), delimiter);
      for (int c = 0; c < Math.min(names.size(), values.size()); c++) {
        String value = values.get(c).replace(',', '.');
        // Without its unit, a time step is as often a count.
        if ((Times.isTimeName(names.get(c))
                || names.get(c).matches("(?i)time_? ?step *[\\[(]s[\\])]"))
            && !(delimiter == ' ' && c > 0 && Times.namesOtherClock(names.get(c - 1)))
            && value.matches(Numbers.DECIMAL)) {
          return Double.valueOf(value);
        }
      }
    }
    return Times.fromText(
        String.join("\n", titles)
            .replaceAll("(?im)(\\btime) *(?:[\\[(]\\w+[\\])])? *[,;|\\t=:] *", "$1 = "));
  }

  /** Returns the columns' names. Those that were asked for are spelt as they were then. */
  public List<String> header() {
    return header;
  }

  /** Returns the row of units, which has no cells if the table gives none. */
  public Row units() {
    return units;
  }

  /** Returns a column's unit without its brackets, or nothing if the table does not give one. */
  public String unit(int column) {
    String unit = units.cell(column).replaceAll("^[(\\[](.*)[)\\]]$", "$1").strip();
    return unit.equals("-") ? "" : unit;
  }

  /** Hands over each row that is not blank and does not repeat the header, and keeps none. */
  public void forEach(Consumer<Row> action) {
    scan(
        Long.MAX_VALUE,
        row -> {
          if (row.number > units.number && !row.cells.equals(writtenHeader)) {
            for (int c = header.size(); c < row.cells.size(); c++) {
              if (!row.cell(c).isEmpty()) {
                throw new InputException(
                    file,
                    "line %d has %d values for %d columns%s"
                        .formatted(
                            row.number,
                            row.cells.size(),
                            header.size(),
                            delimiter == ',' || delimiter == ' '
                                ? "; a value with a "
                                    + (delimiter == ',' ? "comma" : "space")
                                    + " in it must be in quotes"
                                : ""));
              }
            }
            action.accept(row);
          }
        });
  }

  /** Returns those rows, which takes about 50 bytes for each cell. */
  public List<Row> rows() {
    if (rows == null) {
      List<Row> all = new ArrayList<>();
      forEach(all::add);
      rows = List.copyOf(all);
    }
    return rows;
  }

  private void scan(long most, Consumer<Row> action) {
    long number = titles.size();
    try (CSVParser parser = CSVParser.parse(body, Heading.format(delimiter).get())) {
      long count = 0;
      for (Iterator<CSVRecord> records = parser.iterator(); count < most && records.hasNext(); ) {
        String[] cells = records.next().values();
        number++;
        boolean blank = true;
        for (int c = 0; c < cells.length; c++) {
          String cell = cells[c].strip();
          cells[c] =
              cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
          blank &= cell.isEmpty();
        }
        if (!blank) {
          count++;
          action.accept(new Row(number, Arrays.asList(cells)));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw InputException.incomplete(
          file, "line %d has a quoted value that does not end properly".formatted(number + 1));
    }
  }

  /** Returns a cell's number as the other {@link #rows} explain its marks, or refuses it. */
  public double number(Row row, int column) {
    Numerals style =
        numerals == null
            ? Numerals.of(delimiter, rows().stream().map(Row::cells).toList())
            : numerals;
    numerals = style;
    String cell = row.cell(column);
    OptionalDouble value = style.parse(cell);
    // Beside 1,5 in its own column, 2.000 is more likely a slip than two thousand.
    if (value.isEmpty()
        || (style.marksThousands(cell)
            && rows().stream().anyMatch(other -> style.isSmallFraction(other.cell(column))))) {
      throw new InputException(
          file, "row %d: '%s' %s".formatted(row.number, header.get(column), style.refusal(cell)));
    }
    return value.getAsDouble();
  }

  /** Returns a cell that a spreadsheet will not take for a formula; reading undoes that. */
  public static String asText(String cell) {
    return FORMULA.matcher(cell).matches() && !Numerals.PLAIN.matcher(cell).matches()
        ? "'" + cell
        : cell;
  }
}
