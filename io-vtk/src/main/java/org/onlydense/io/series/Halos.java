package org.onlydense.io.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.names.ArrayNames;

/** Finds the rows that repeat a particle of their own body, as where the ranks of a run overlap. */
final class Halos {
  private static final Pattern FLAG = Pattern.compile("(is)?(ghost|halo)(flag|particle)?");

  private Halos() {}

  /** Tells whether two pieces of a body have the same id at the same place. */
  static boolean overlap(FrameData frame) {
    return bodies(frame).stream()
        .map(body -> blocks(frame, body))
        .anyMatch(body -> !shared(body).isEmpty());
  }

  /**
   * Returns a frame with each particle once.
   *
   * @param overlaps whether to look for copies that have no flag, which takes a pass over the
   *     points
   */
  static FrameData without(FrameData frame, boolean overlaps) {
    if (!overlaps && frame.blocks().stream().allMatch(block -> flag(block).isEmpty())) {
      return frame;
    }
    List<Block> kept = new ArrayList<>(frame.blocks());
    for (List<Integer> body : bodies(frame)) {
      List<Block> blocks = blocks(frame, body);
      blocks = dropping(blocks, flagged(blocks));
      blocks = overlaps ? dropping(blocks, shared(blocks)) : blocks;
      for (int b = 0; b < body.size(); b++) {
        kept.set(body.get(b), blocks.get(b));
      }
    }
    return kept.stream().mapToInt(Block::size).sum() == frame.size()
        ? frame
        : frame.with(
            kept,
            Note.ofLoss(
                "rows that repeat a particle, as ghosts or where ranks overlap, are left out"));
  }

  private static Collection<List<Integer>> bodies(FrameData frame) {
    return IntStream.range(0, frame.blocks().size())
        .filter(b -> frame.blocks().get(b).extent() == null)
        .boxed()
        .collect(Collectors.groupingBy(b -> frame.blocks().get(b).name()))
        .values();
  }

  private static List<Block> blocks(FrameData frame, List<Integer> body) {
    return body.stream().map(frame.blocks()::get).toList();
  }

  private static List<Block> dropping(List<Block> body, BitSet rows) {
    List<Block> kept = new ArrayList<>();
    int first = 0;
    for (Block block : body) {
      BitSet own = rows.get(first, first + block.size());
      kept.add(
          own.isEmpty()
              ? block
              : block.select(
                  IntStream.range(0, block.size()).filter(i -> !own.get(i)).toArray(), null));
      first += block.size();
    }
    return kept;
  }

  /** PySPH's {@code tag} is 0 for the particles that a rank owns. */
  private static Optional<LazyArray> flag(Block block) {
    return block.arrays().stream()
        .filter(array -> FLAG.matcher(ArrayNames.plain(array.name())).matches())
        .findFirst()
        .or(() -> block.array("gid").flatMap(any -> block.array("tag")))
        .filter(array -> array.components() == 1);
  }

  private static Optional<LazyArray> id(Block block) {
    return block.arrays().stream()
        .filter(array -> array.components() == 1 && ArrayNames.isId(array.name()))
        .min(
            Comparator.comparingInt(
                array -> ArrayNames.ID.indexOf(ArrayNames.plain(array.name()))));
  }

  /** Returns an array's values in all pieces, or none unless each has it. */
  private static long[] values(List<Block> body, Function<Block, Optional<LazyArray>> array) {
    return body.stream().map(array).anyMatch(Optional::isEmpty)
        ? new long[0]
        : body.stream()
            .map(block -> array.apply(block).orElseThrow().load())
            .flatMapToLong(each -> IntStream.range(0, each.length()).mapToLong(each::getLong))
            .toArray();
  }

  private static long[] places(List<Block> body) {
    return body.stream()
        .map(block -> block.points().load())
        .flatMapToLong(
            points ->
                IntStream.range(0, points.tuples())
                    .mapToLong(
                        i ->
                            Extras.hash(
                                bits(points, 3 * i),
                                bits(points, 3 * i + 1),
                                bits(points, 3 * i + 2))))
        .toArray();
  }

  private static long bits(DataArray points, int index) {
    return Double.doubleToLongBits(points.getDouble(index) + 0.0);
  }

  /** A flag counts if most rows that have it repeat the place or the id of one that does not. */
  private static BitSet flagged(List<Block> body) {
    long[] flags = values(body, Halos::flag);
    var rows = new BitSet();
    IntStream.range(0, flags.length).filter(i -> flags[i] != 0).forEach(rows::set);
    return rows.isEmpty()
            || mostRepeat(rows, places(body))
            || mostRepeat(rows, values(body, Halos::id))
        ? rows
        : new BitSet();
  }

  private static boolean mostRepeat(BitSet rows, long[] keys) {
    long[] owned =
        IntStream.range(0, keys.length)
            .filter(i -> !rows.get(i))
            .mapToLong(i -> keys[i])
            .sorted()
            .toArray();
    return owned.length > 0
        && 2 * rows.stream().filter(i -> Arrays.binarySearch(owned, keys[i]) >= 0).count()
            > rows.cardinality();
  }

  /** Returns the rows whose id and place an earlier piece has too. */
  private static BitSet shared(List<Block> body) {
    var rows = new BitSet();
    long[] keys = body.size() < 2 ? new long[0] : values(body, Halos::id);
    if (keys.length == 0) {
      return rows;
    }
    long[] places = places(body);
    Arrays.setAll(keys, i -> Extras.hash(keys[i], places[i], 0));
    long[] sorted = Arrays.stream(keys).sorted().toArray();
    long[] repeated =
        IntStream.range(1, sorted.length)
            .filter(i -> sorted[i] == sorted[i - 1])
            .mapToLong(i -> sorted[i])
            .toArray();
    Map<Long, Integer> owners = new HashMap<>();
    for (int b = 0, row = 0; b < body.size(); b++) {
      for (int end = row + body.get(b).size(); row < end; row++) {
        if (Arrays.binarySearch(repeated, keys[row]) >= 0) {
          Integer owner = owners.putIfAbsent(keys[row], b);
          rows.set(row, owner != null && owner != b);
        }
      }
    }
    return rows;
  }
}
