package org.onlydense.io.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.names.ArrayNames;

/** Of two sets of coordinates, such as X,Y,Z and x,y,z, the positions are those that move. */
final class MovingColumns {
  private static final String REFERENCE = "reference_position";

  private MovingColumns() {}

  /** Tells whether the points stay from one frame to another, while a second set does not. */
  static boolean arePositions(FrameData first, Supplier<FrameData> later) {
    if (!hasColumns(first)) {
      return false;
    }
    try {
      FrameData other = later.get();
      return hasColumns(other) && stay(first, other) && !stay(asPoints(first), asPoints(other));
    } catch (InputException reportedOnReading) {
      return false;
    }
  }

  private static boolean hasColumns(FrameData frame) {
    return frame.size() > 0 && frame.blocks().stream().anyMatch(block -> !columns(block).isEmpty());
  }

  /** Rows may be reordered, added or removed. */
  private static boolean stay(FrameData one, FrameData other) {
    float[] a = one.points().load().toFloats();
    float[] b = other.points().load().toFloats();
    return a.length >= b.length ? Extras.containsExactly(a, b) : Extras.containsExactly(b, a);
  }

  private static List<LazyArray> columns(Block block) {
    List<LazyArray> found =
        Stream.of("x", "y", "z")
            .map(
                axis ->
                    block.arrays().stream()
                        .filter(
                            array ->
                                array.components() == 1
                                    && ArrayNames.plain(array.name()).equals(axis))
                        .findFirst())
            .takeWhile(Optional::isPresent)
            .map(Optional::orElseThrow)
            .toList();
    return found.size() < 2 || block.extent() != null || block.array(REFERENCE).isPresent()
        ? List.of()
        : found;
  }

  static FrameData asPoints(FrameData frame) {
    return frame.with(
        frame.blocks().stream().map(MovingColumns::asPoints).toList(),
        Note.of(
            "of two sets of coordinates, the one that moves gives the positions; the other is read as '"
                + REFERENCE
                + "'"));
  }

  private static Block asPoints(Block block) {
    List<LazyArray> columns = columns(block);
    if (columns.isEmpty()) {
      return block;
    }
    List<LazyArray> arrays = new ArrayList<>(block.arrays());
    arrays.removeAll(columns);
    arrays.add(block.points().named(REFERENCE));
    return block.with(
        Columns.interleave(block.file(), "Points", columns).asPoints(block.file()), arrays, null);
  }
}
