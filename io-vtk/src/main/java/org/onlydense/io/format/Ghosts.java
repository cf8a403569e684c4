package org.onlydense.io.format;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;
import org.onlydense.io.names.ArrayNames;

/** The flags of VTK's array {@code vtkGhostType}, as vtkDataSetAttributes defines them. */
public final class Ghosts {
  /** A point or cell that another piece owns. */
  private static final int DUPLICATE = 1;

  /** A blanked point. */
  private static final int HIDDEN = 2;

  /** A cell that is covered by finer ones (8) or blanked (32). */
  private static final int HIDDEN_CELL = 8 | 32;

  /** The array of VTK before 6.3, in which any level above 0 marks a copy. */
  static final String LEVELS = "vtkGhostLevels";

  private Ghosts() {}

  /** Returns whether a point with these flags is left out: it is a copy, or blanked. */
  public static boolean hides(double flags) {
    return ((int) flags & (DUPLICATE | HIDDEN)) != 0;
  }

  static LazyArray ofLevels(LazyArray levels) {
    return LazyArray.of(
        ArrayNames.GHOSTS,
        ValueType.UINT8,
        1,
        levels.tuples(),
        () -> {
          DataArray all = levels.load();
          byte[] flags = new byte[all.tuples()];
          for (int i = 0; i < flags.length; i++) {
            flags[i] = (byte) (all.getLong(i * all.components()) > 0 ? DUPLICATE : 0);
          }
          return DataArray.of(ArrayNames.GHOSTS, 1, flags);
        });
  }

  /** Turns the flags of cells into those of the points that stand for the cells. */
  static LazyArray ofCells(LazyArray flags) {
    return LazyArray.of(
        flags.name(),
        ValueType.UINT8,
        1,
        flags.tuples(),
        () -> {
          DataArray cells = flags.load();
          byte[] points = new byte[cells.tuples()];
          for (int i = 0; i < points.length; i++) {
            long flag = cells.getLong(i * cells.components());
            points[i] = (byte) ((flag & DUPLICATE) | ((flag & HIDDEN_CELL) == 0 ? 0 : HIDDEN));
          }
          return DataArray.of(flags.name(), 1, points);
        });
  }

  /** Returns the flags that either array sets. */
  static LazyArray union(LazyArray one, LazyArray other) {
    return LazyArray.of(
        one.name(),
        ValueType.UINT8,
        1,
        other.tuples(),
        () -> {
          DataArray a = one.load();
          DataArray b = other.load();
          byte[] both = new byte[b.tuples()];
          for (int i = 0; i < both.length; i++) {
            both[i] = (byte) (a.getLong(i * a.components()) | b.getLong(i));
          }
          return DataArray.of(one.name(), 1, both);
        });
  }

  /** Returns the rows that another piece owns. */
  public static BitSet duplicates(@Nullable LazyArray flags) {
    var rows = new BitSet();
    if (flags != null) {
      flags.forEachChunk(
          (chunk, first, count) ->
              IntStream.range(0, count)
                  .filter(i -> (chunk.getLong(i * chunk.components()) & DUPLICATE) != 0)
                  .forEach(i -> rows.set(first + i)));
    }
    return rows;
  }
}
