package org.onlydense.io.format.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.Spreadsheet;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Times;

/** Tables with a row per particle. A time column with several values makes the table a series. */
public final class CsvFormat implements FileFormat {
  private @Nullable Parsed last;

  /** A table, and the distinct values of its time column if that tells frames apart. */
  private record Parsed(
      Path file,
      List<DataArray> columns,
      List<Note> notes,
      @Nullable DataArray clock,
      double[] times) {}

  @Override
  public List<Block> read(Path file, int step) {
    Parsed parsed = parse(file);
    DataArray clock = parsed.clock;
    var block = new BlockBuilder(file);
    parsed.notes.forEach(block::add);
    Stream<DataArray> columns = parsed.columns.stream();
    if (clock != null) {
      double time = parsed.times[step];
      int[] rows =
          IntStream.range(0, clock.tuples()).filter(row -> clock.getDouble(row) == time).toArray();
      block.time(time);
      List<DataArray> others = new ArrayList<>(parsed.columns);
      others.remove(clock);
      columns = others.stream().map(column -> column.select(rows));
    }
    return List.of(Columns.of(file, columns.map(LazyArray::of).toList()).build(block));
  }

  @Override
  public double[] steps(Path file) {
    double[] times = parse(file).times;
    return times.length > 1 ? times : new double[0];
  }

  /** Keeps the last table, which a series in one file would otherwise parse once per frame. */
  private Parsed parse(Path file) {
    Parsed known = last;
    if (known != null && known.file.equals(file)) {
      return known;
    }
    List<Note> notes = new ArrayList<>();
    List<DataArray> columns = columns(file, notes);
    Parsed parsed = new Parsed(file, columns, notes, null, new double[0]);
    for (DataArray column : columns) {
      if (Times.isTimeName(column.name()) && column.tuples() > 0) {
        double[] times =
            Arrays.stream(column.toDoubles()).map(time -> time + 0.0).sorted().distinct().toArray();
        if (Arrays.stream(times).allMatch(Double::isFinite)
            && times.length <= Math.max(1, column.tuples() / 2)) {
          parsed = new Parsed(file, columns, notes, column, times);
        }
      }
    }
    last = parsed;
    return parsed;
  }

  private static List<DataArray> columns(Path file, List<Note> notes) {
    Spreadsheet table =
        Spreadsheet.read(file, List.of())
            .orElseThrow(
                () ->
                    new InputException(
                        file,
                        "has no header that names coordinates, such as x,y,z or Points:0,Points:1,Points:2; a table of runs needs a column 'input'"));
    List<String> names = table.header();
    var style = new DecimalStyle(file, table.delimiter());
    List<CsvColumn> columns = names.stream().map(name -> new CsvColumn(file, name, style)).toList();
    int named =
        IntStream.range(0, names.size()).filter(c -> !names.get(c).isEmpty()).max().orElseThrow()
            + 1;
    table.forEach(
        row -> {
          if (row.cells().size() < named) {
            throw InputException.incomplete(
                file,
                "line %d has %d values for %d columns"
                    .formatted(row.number(), row.cells().size(), named));
          }
          for (int c = 0; c < columns.size(); c++) {
            columns.get(c).add(row.cell(c), row.number());
          }
        });
    style.requireClear();
    String total = Integer.toString(columns.get(0).size());
    if (table.titles().stream().anyMatch(line -> isData(line) && !line.strip().equals(total))) {
      notes.add(Note.ofLoss("the rows of numbers above the table's header are left out"));
    }
    if (!table.units().cells().isEmpty()) {
      notes.add(Note.of("the line below the header has no numbers, and is taken to give units"));
    }
    List<Integer> axes = Columns.coordinates(names);
    if (axes.get(1) < 0 && axes.get(2) < 0) {
      notes.add(Note.of("the table has only one coordinate, so y and z are 0"));
    } else if (axes.contains(-1)) {
      notes.add(
          Note.of(
              "the table has no third coordinate, so " + "xyz".charAt(axes.indexOf(-1)) + " is 0"));
    }
    return IntStream.range(0, names.size())
        .boxed()
        .flatMap(c -> columns.get(c).finish(axes.contains(c), notes).stream())
        .toList();
  }

  /** A title may have a number among its words, as in "Run 7", but no cell of numbers alone. */
  private static boolean isData(String line) {
    return Stream.of(line.replace("\"", "").split("[,;|\\t]", -1))
        .anyMatch(cell -> Stream.of(cell.strip().split(" +", -1)).allMatch(CsvFormat::isNumber));
  }

  private static boolean isNumber(String word) {
    try {
      Numbers.parse(word);
      return true;
    } catch (NumberFormatException e) {
      return false;
    }
  }
}
