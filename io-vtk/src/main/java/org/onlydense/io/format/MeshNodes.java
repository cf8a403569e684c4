package org.onlydense.io.format;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.names.ArrayNames;

/**
 * Gives the nodes of a mesh the part and the fate of their elements, so that they serve as
 * particles.
 */
public final class MeshNodes {
  private MeshNodes() {}

  /**
   * Returns a cell for each point, or -1: the first of those that rank highest.
   *
   * @param rank of a cell; one below 1 is left out
   */
  public static int[] cells(
      Object file, int points, int count, Cells.Lists lists, IntUnaryOperator rank) {
    int[] cellOf = new int[points];
    byte[] ranks = new byte[points];
    Arrays.fill(cellOf, -1);
    if (count > 0 && lists.ends().length() < count + lists.skip()) {
      throw new InputException(file, "has fewer cell offsets than cells");
    }
    long start = 0;
    for (int cell = 0; cell < count; cell++) {
      long end = lists.ends().getLong(cell + lists.skip());
      if (end < start || end > lists.points().length()) {
        throw new InputException(file, "the offset of cell " + cell + " is out of range");
      }
      int own = rank.applyAsInt(cell);
      for (long i = start; i < end && own > 0; i++) {
        long point = lists.points().getLong((int) i);
        if (point < 0 || point >= points) {
          throw new InputException(
              file, "cell " + cell + " names point " + point + " of " + points);
        }
        if (own > ranks[(int) point]) {
          cellOf[(int) point] = cell;
          ranks[(int) point] = (byte) own;
        }
      }
      start = end;
    }
    return cellOf;
  }

  /** Returns all the cells of a list. */
  static Connectivity elements(Object file, int points, int count, Cells.Lists lists) {
    // This checks every offset and corner.
    cells(file, points, count, lists, cell -> 1);
    int[] ends =
        IntStream.range(0, count)
            .map(cell -> (int) lists.ends().getLong(cell + lists.skip()))
            .toArray();
    return new Connectivity(
        ends,
        IntStream.range(0, count == 0 ? 0 : ends[count - 1])
            .map(i -> (int) lists.points().getLong(i))
            .toArray());
  }

  /** Tells which cells a flag leaves alive. */
  static IntPredicate living(DataArray flags) {
    boolean alive = ErosionFlags.aliveValue(flags);
    return cell -> (flags.getDouble(cell) != 0) == alive;
  }

  /** Tells whether a cell array says something that holds for the cell's nodes too. */
  static boolean inherits(LazyArray array) {
    return array.components() == 1 && (isPart(array) || ErosionFlags.isNamed(array.name()));
  }

  private static boolean isPart(LazyArray array) {
    return ArrayNames.plain(array.name()).equals("partid");
  }

  /** Moves such an array to the points. A node lives while any of its cells does. */
  static LazyArray inherit(LazyArray array, Function<IntPredicate, int[]> owners) {
    DataArray values = array.load();
    return LazyArray.of(values.select(owners.apply(isPart(array) ? cell -> true : living(values))));
  }
}
