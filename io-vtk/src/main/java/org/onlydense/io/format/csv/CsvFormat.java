package org.onlydense.io.format.csv;

import java.nio.file.Path;
import java.util.ArrayList;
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

/** Tables with a row per particle. One in which the particles recur is a series. */
public final class CsvFormat implements FileFormat {
  private @Nullable Parsed last;

  private record Parsed(
      Path file,
      List<DataArray> columns,
      List<Note> notes,
      @Nullable TableFrames frames,
      @Nullable Double time) {}

  @Override
  public List<Block> read(Path file, int step) {
    Parsed parsed = parse(file);
    TableFrames frames = parsed.frames;
    var block = new BlockBuilder(file);
    parsed.notes.forEach(block::add);
    Stream<DataArray> columns = parsed.columns.stream();
    if (frames == null) {
      block.time(parsed.time);
    } else {
      int[] rows = frames.rows(step);
      if (frames.isTimed()) {
        block.time(frames.values()[step]);
      }
      columns =
          columns
              .filter(column -> !column.equals(frames.column()))
              .map(column -> column.select(rows));
    }
    return List.of(Columns.of(file, columns.map(LazyArray::of).toList()).build(block));
  }

  @Override
  public double[] steps(Path file) {
    TableFrames frames = parse(file).frames;
    return frames != null && frames.values().length > 1 ? frames.values() : new double[0];
  }

  @Override
  public boolean countsSteps(Path file) {
    TableFrames frames = parse(file).frames;
    return frames != null && !frames.isTimed();
  }

  /** Keeps the last table, which a series in one file would otherwise parse once per frame. */
  private Parsed parse(Path file) {
    Parsed known = last;
    if (known != null && known.file.equals(file)) {
      return known;
    }
    List<Note> notes = new ArrayList<>();
    Spreadsheet table = table(file);
    List<DataArray> columns = columns(table, notes);
    var parsed =
        new Parsed(file, columns, notes, TableFrames.find(columns).orElse(null), table.time());
    last = parsed;
    return parsed;
  }

  private static Spreadsheet table(Path file) {
    return Spreadsheet.read(file, List.of())
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    "has no header that names coordinates, such as x,y,z or Points:0,Points:1,Points:2; a table of runs needs a column 'input'"));
  }

  private static List<DataArray> columns(Spreadsheet table, List<Note> notes) {
    Path file = table.file();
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
