package org.onlydense.io;

import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.onlydense.io.format.Numbers;

/**
 * How a table writes its numbers. In 1,200 the comma may mark decimals or thousands, and only the
 * other cells can tell.
 */
enum Numerals {
  DECIMAL_POINT,
  DECIMAL_COMMA,
  /** Nothing tells, and a guess could be wrong a thousandfold. */
  UNKNOWN;

  static final Pattern PLAIN = Pattern.compile(Numbers.DECIMAL);

  private static final String HEAD = "[-+]?[1-9]\\d{0,2}";
  private static final Pattern EITHER = Pattern.compile(HEAD + "[.,]\\d{3}");
  private static final Pattern SPACED =
      Pattern.compile(HEAD + "([ '’\u00a0\u202f]\\d{3})+([.,]\\d*)?");
  private static final Pattern BY_COMMAS = Pattern.compile(HEAD + "(,\\d{3})+(\\.\\d*)?");
  private static final Pattern BY_POINTS = Pattern.compile(HEAD + "(\\.\\d{3})+(,\\d*)?");

  static Numerals of(char delimiter, List<List<String>> rows) {
    List<String> cells = rows.stream().flatMap(List::stream).toList();
    boolean commas =
        cells.stream()
            .anyMatch(
                cell ->
                    DECIMAL_COMMA.parse(cell).isPresent() && DECIMAL_POINT.parse(cell).isEmpty());
    boolean points =
        cells.stream()
            .anyMatch(
                cell ->
                    DECIMAL_POINT.parse(cell).isPresent() && DECIMAL_COMMA.parse(cell).isEmpty());
    if (commas || points) {
      return commas && !(points && delimiter == ',') ? DECIMAL_COMMA : DECIMAL_POINT;
    }
    List<String> open = cells.stream().filter(EITHER.asMatchPredicate()).toList();
    if (open.isEmpty() || delimiter == ',') {
      return DECIMAL_POINT;
    }
    boolean withCommas = open.stream().anyMatch(cell -> cell.contains(","));
    if (looksGrouped(rows) || (withCommas && delimiter != ';')) {
      return UNKNOWN;
    }
    return withCommas ? DECIMAL_COMMA : DECIMAL_POINT;
  }

  /** Tells whether a column has 950 beside 1.200, where the second is hardly a little over 1. */
  private static boolean looksGrouped(List<List<String>> rows) {
    return IntStream.range(0, rows.stream().mapToInt(List::size).max().orElse(0))
        .mapToObj(c -> rows.stream().filter(row -> c < row.size()).map(row -> row.get(c)).toList())
        .anyMatch(
            column ->
                column.stream().anyMatch(EITHER.asMatchPredicate())
                    && column.stream().anyMatch(cell -> cell.matches("[-+]?\\d{3}")));
  }

  OptionalDouble parse(String text) {
    String cell = text.replace('−', '-');
    if (this == UNKNOWN && EITHER.matcher(cell).matches()) {
      return OptionalDouble.empty();
    }
    if (SPACED.matcher(cell).matches()) {
      cell = cell.replaceAll("[^-+\\d.,]", "");
    } else if ((this == DECIMAL_COMMA ? BY_POINTS : BY_COMMAS).matcher(cell).matches()) {
      cell = cell.replace(this == DECIMAL_COMMA ? "." : ",", "");
    }
    String plain = this == DECIMAL_COMMA ? cell.replace('.', ' ').replace(',', '.') : cell;
    return PLAIN.matcher(plain).matches() && Double.isFinite(Double.parseDouble(plain))
        ? OptionalDouble.of(Double.parseDouble(plain))
        : OptionalDouble.empty();
  }

  boolean marksThousands(String cell) {
    return EITHER.matcher(cell).matches() && cell.contains(this == DECIMAL_COMMA ? "." : ",");
  }

  boolean isSmallFraction(String cell) {
    return cell.matches(this == DECIMAL_COMMA ? "[-+]?\\d?\\d,\\d+" : "[-+]?\\d?\\d\\.\\d+");
  }

  String refusal(String cell) {
    return this == UNKNOWN && EITHER.matcher(cell).matches()
        ? "is '%s', whose mark may be for decimals or for thousands; save the table without thousands separators"
            .formatted(cell)
        : "must be a plain number%s, not '%s'"
            .formatted(this == DECIMAL_COMMA ? " with a decimal comma, like the others" : "", cell);
  }
}
