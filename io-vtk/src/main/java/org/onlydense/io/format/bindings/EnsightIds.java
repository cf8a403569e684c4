package org.onlydense.io.format.bindings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.names.ArrayNames;

/**
 * The ids that EnSight's geometry files give to particles, which VTK's reader drops. A list counts
 * for a block only if the coordinates beside it are that block's.
 */
final class EnsightIds {
  private static final String NAME = "ensight_id";
  private static final int RECORD = 80;
  private static final Pattern GOLD_WITH_IDS =
      Pattern.compile("node id given[\\s\\x00]+element id \\w+[\\s\\x00]+(extents|part)");
  private static final Pattern LIST = Pattern.compile("(particle )?coordinates");
  private static final Pattern NUMBER =
      Pattern.compile("\\s*+([-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?)");

  private EnsightIds() {}

  /** Gives their ids to the blocks of particles that have none. */
  static List<Block> addedTo(List<Block> blocks, Path file, int step) {
    return blocks.stream()
        .map(block -> lacksIds(block) ? withIds(block, file, step) : block)
        .toList();
  }

  private static boolean lacksIds(Block block) {
    return block.size() > 0
        && !block.isMesh().get()
        && block.arrays().stream()
            .noneMatch(array -> ArrayNames.isId(array.name()) || array.name().equals(NAME));
  }

  private static Block withIds(Block block, Path file, int step) {
    float[] points = block.points().load().toFloats();
    List<List<Path>> geometries =
        EnsightCase.geometries(file).stream().filter(series -> listsIds(series.get(0))).toList();
    // VTK counts the steps of all time sets, so a step's file is only likely to have its number.
    return geometries.stream()
        .flatMap(
            series ->
                IntStream.range(0, series.size())
                    .mapToObj(i -> Map.entry(Math.abs(i - step), series.get(i))))
        .sorted(Map.Entry.comparingByKey())
        .map(near -> find(near.getValue(), points))
        .flatMap(Optional::stream)
        .findFirst()
        .map(
            ids ->
                block.with(
                    block.points(),
                    Stream.concat(
                            block.arrays().stream(),
                            Stream.of(LazyArray.of(DataArray.of(NAME, 1, ids))))
                        .toList(),
                    block.extent()))
        .orElse(block);
  }

  private static boolean listsIds(Path geometry) {
    String head = Source.binary(geometry).head(8 * RECORD);
    // EnSight 6 has one list of nodes before its parts, and Gold one in each.
    return !head.contains("Fortran Binary")
        && (head.contains("particle coordinates") || GOLD_WITH_IDS.matcher(head).find());
  }

  private static Optional<int[]> find(Path geometry, float[] points) {
    Source source = Source.binary(geometry);
    Limits.memory(geometry, "its particles", 3 * source.size());
    Limits.count(geometry, source.size(), Limits.ARRAY_LENGTH, "bytes of geometry");
    String text = source.head((int) source.size());
    boolean binary = text.regionMatches(true, 0, "C Binary", 0, 8);
    ByteBuffer bytes = ByteBuffer.wrap(binary ? text.getBytes(ISO_8859_1) : new byte[0]);
    return LIST.matcher(text)
        .results()
        .map(
            list -> {
              boolean measured = list.group(1) != null;
              return binary
                  ? binary(bytes, list.start() + RECORD, measured, points)
                  : ascii(text, list.end(), measured, points);
            })
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** Measured particles have x, y and z together, and a part has all x first. */
  private static int place(int value, int count, boolean measured) {
    return measured ? value : value % count * 3 + value / count;
  }

  private static Optional<int[]> binary(
      ByteBuffer bytes, int start, boolean measured, float[] points) {
    int count = points.length / 3;
    if (start + Integer.BYTES * (1 + 4L * count) > bytes.limit()) {
      return Optional.empty();
    }
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      IntBuffer words = bytes.position(start).slice().order(order).asIntBuffer();
      if (words.get(0) == count
          && IntStream.range(0, points.length)
              .allMatch(
                  i ->
                      isSame(
                          Float.intBitsToFloat(words.get(1 + count + i)),
                          points[place(i, count, measured)]))) {
        return Optional.of(IntStream.rangeClosed(1, count).map(words::get).toArray());
      }
    }
    return Optional.empty();
  }

  /** A measured particle has its id on its line, and a part lists all ids first. */
  private static Optional<int[]> ascii(String text, int start, boolean measured, float[] points) {
    Matcher number = NUMBER.matcher(text).region(start, text.length());
    int[] ids = new int[points.length / 3];
    if (next(number) != ids.length) {
      return Optional.empty();
    }
    for (int i = 0; i < ids.length && !measured; i++) {
      ids[i] = (int) next(number);
    }
    for (int i = 0; i < points.length; i++) {
      if (measured && i % 3 == 0) {
        ids[i / 3] = (int) next(number);
      }
      if (!isSame(next(number), points[place(i, ids.length, measured)])) {
        return Optional.empty();
      }
    }
    return Optional.of(ids);
  }

  private static double next(Matcher number) {
    if (!number.lookingAt()) {
      return Double.NaN;
    }
    double value = Numbers.parse(number.group(1));
    number.region(number.end(), number.regionEnd());
    return value;
  }

  private static boolean isSame(double listed, float read) {
    return Math.abs(listed - read) <= Math.ulp(read);
  }
}
