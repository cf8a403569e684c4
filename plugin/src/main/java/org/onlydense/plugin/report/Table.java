package org.onlydense.plugin.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.workflow.report.Figures;
import org.onlydense.workflow.text.Tables;

/** A table of the page or of the summary. */
record Table(String caption, List<String> head, List<Row> rows) {
  record Row(String name, List<String> cells) {}

  /** Takes the headings of the columns as one text, with bars between them. */
  Table(String caption, String head) {
    this(caption, List.of(head.split("\\|", -1)), new ArrayList<>());
  }

  Table(String caption) {
    this(caption, List.of(), new ArrayList<>());
  }

  /** Writes a Double with three digits, a Boolean as yes or no, and null as a dash. */
  void add(String name, @Nullable Object... cells) {
    rows.add(new Row(name, Arrays.stream(cells).map(Table::cell).toList()));
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Boolean yes) {
      return yes ? "yes" : "no";
    }
    return value == null || value instanceof Double ? Figures.of((Double) value) : value.toString();
  }

  static List<Table> filled(Table... tables) {
    return Stream.of(tables).filter(table -> !table.rows.isEmpty()).toList();
  }

  /** Returns it as a paragraph of the summary, or nothing if it has no rows. */
  String text() {
    List<List<String>> lines = new ArrayList<>();
    lines.add(head.stream().map(word -> word.toLowerCase(Locale.ROOT)).toList());
    rows.forEach(row -> lines.add(Tables.row(row.name, row.cells)));
    return rows.isEmpty() ? "" : "\n" + caption + "\n" + Tables.text(lines);
  }
}
