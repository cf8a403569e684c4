package org.onlydense.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.Limits;

/**
 * Which line of a text is a table's header, and what parts its cells. A header names coordinates or
 * one of the columns that are sought. So may a title, whose words are parted by spaces like the
 * cells of some tables.
 *
 * @param line counted from 0
 * @param names spelt as they were sought, where they differ from that only in case
 * @param score higher for a likelier header
 */
record Heading(int line, char delimiter, List<String> names, int score) {
  static final Pattern COMMENT = Pattern.compile("^\\s*+(#|%|//)++(?![,;|\\t]) *");
  private static final Pattern NUMBERS = Pattern.compile("^[\\s\"]*[-+.]*\\d");
  private static final int TITLE_LINES = 100;
  private static final int NAMED = 4;
  private static final int LONE_AXIS = 2;

  static Optional<Heading> find(Path file, String text, List<String> sought) {
    List<String> lines = text.lines().limit(TITLE_LINES).toList();
    Heading best = null;
    boolean rowsBegan = false;
    for (int line = 0; line < lines.size(); line++) {
      Limits.line(file, lines.get(line).length());
      rowsBegan |= NUMBERS.matcher(lines.get(line)).lookingAt();
      if (rowsBegan && best != null && best.score > NAMED) {
        break;
      }
      String candidate = COMMENT.matcher(lines.get(line)).replaceFirst("");
      for (char delimiter : (candidate.matches(".*[,;].*") ? ",;\t|" : ",;\t| ").toCharArray()) {
        List<String> names = spelt(split(candidate, delimiter), sought);
        Limits.count(file, names.size(), Limits.ARRAYS, "columns");
        long axes = Columns.coordinates(names).stream().filter(i -> i >= 0).count();
        boolean named = axes > 1 || !Collections.disjoint(names, sought);
        if (named || axes == 1) {
          boolean fits =
              lines.stream()
                  .skip(line + 1L)
                  .filter(row -> !row.isBlank() && !COMMENT.matcher(row).lookingAt())
                  .limit(2)
                  .anyMatch(row -> split(row, delimiter).size() == names.size());
          var found =
              new Heading(line, delimiter, names, (named ? NAMED : LONE_AXIS) + (fits ? 1 : 0));
          if (named
              && delimiter != ' '
              && names.size() > 1
              && names.stream().noneMatch(NUMBERS.asPredicate())) {
            return Optional.of(found);
          }
          // Of lines that are as likely, the last before the numbers is the header.
          if (best == null
              || found.score > best.score
              || (found.score == best.score && best.line < line && !rowsBegan)) {
            best = found;
            rowsBegan = false;
          }
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** A table may have both t and T, so a name that is there as it is sought stands for no other. */
  static List<String> spelt(List<String> names, List<String> sought) {
    return names.stream()
        .map(
            name ->
                sought.contains(name)
                    ? name
                    : sought.stream()
                        .filter(other -> other.equalsIgnoreCase(name) && !names.contains(other))
                        .findFirst()
                        .orElse(name))
        .toList();
  }

  static List<String> split(String line, char delimiter) {
    try (CSVParser parser =
        CSVParser.parse(tidy(line, delimiter), format(delimiter).setLenientEof(true).get())) {
      return parser.stream().limit(1).flatMap(CSVRecord::stream).map(String::strip).toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** Spreadsheets pad with no-break spaces, and aligned columns with runs of spaces. */
  static String tidy(String line, char delimiter) {
    String plain =
        line.replace('\u00a0', ' ')
            .replace("\u200b", "")
            .replace("\ufeff", "")
            .replace("\u001a", "");
    return delimiter == ' ' ? plain.strip().replaceAll("\\s+", " ") : plain;
  }

  static CSVFormat.Builder format(char delimiter) {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(delimiter != ' ')
        .setIgnoreEmptyLines(false);
  }
}
