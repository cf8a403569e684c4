package org.onlydense.workflow.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.onlydense.io.Spreadsheet;

/** Tables as aligned text and as CSV. */
public final class Tables {
  private Tables() {}

  /** Returns indented lines whose first column is aligned left and the others right. */
  public static String text(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length()));
    }
    var text = new StringBuilder();
    for (List<String> row : rows) {
      var line = new StringBuilder();
      for (int c = 0; c < widths.length; c++) {
        String gap = " ".repeat(widths[c] - row.get(c).length());
        line.append("  ").append(c == 0 ? row.get(c) + gap : gap + row.get(c));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** Returns a row of a name and some numbers. */
  public static List<String> row(String name, double... values) {
    return row(name, Arrays.stream(values).mapToObj(NumberText::brief).toList());
  }

  public static List<String> row(String name, Collection<String> cells) {
    return Stream.concat(Stream.of(name), cells.stream()).toList();
  }

  public static String csv(List<List<String>> rows) {
    return rows.stream()
        .map(
            row -> CSVFormat.RFC4180.format(row.stream().map(Spreadsheet::asText).toArray()) + "\n")
        .collect(Collectors.joining());
  }
}
