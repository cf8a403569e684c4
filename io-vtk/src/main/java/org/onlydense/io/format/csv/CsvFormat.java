package org.onlydense.io.format.csv;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.Times;

/** Tables with a row per particle. A time column with several values makes the table a series. */
public final class CsvFormat implements FileFormat {
  private @Nullable Parsed last;

  /** A table, and the distinct values of its time column if that tells frames apart. */
  private record Parsed(
      Path file, DelimitedText table, @Nullable DataArray clock, double[] times) {}

  @Override
  public List<Block> read(Path file, int step) {
    Parsed parsed = parse(file);
    DataArray clock = parsed.clock;
    var block = new BlockBuilder(file);
    parsed.table.notes().forEach(block::add);
    Stream<DataArray> columns = parsed.table.columns().stream();
    if (clock != null) {
      double time = parsed.times[step];
      int[] rows =
          IntStream.range(0, clock.tuples()).filter(row -> clock.getDouble(row) == time).toArray();
      block.time(time);
      List<DataArray> others = new ArrayList<>(parsed.table.columns());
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
    DelimitedText table = DelimitedText.read(Source.of(file));
    Parsed parsed = new Parsed(file, table, null, new double[0]);
    for (DataArray column : table.columns()) {
      if (Times.isTimeName(column.name()) && column.tuples() > 0) {
        double[] times =
            Arrays.stream(column.toDoubles()).map(time -> time + 0.0).sorted().distinct().toArray();
        if (Arrays.stream(times).allMatch(Double::isFinite)
            && times.length <= Math.max(1, column.tuples() / 2)) {
          parsed = new Parsed(file, table, column, times);
        }
      }
    }
    last = parsed;
    return parsed;
  }
}
