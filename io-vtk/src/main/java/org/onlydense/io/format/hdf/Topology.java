package org.onlydense.io.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Cells;

/** The cells of one kind in the parts of a VTKHDF step. */
final class Topology {
  private final HdfArrays arrays;
  private final @Nullable Group group;
  private final long firstPart;
  private final long firstCell;
  private final long firstId;
  private final DataArray cells;
  private final DataArray ids;

  Topology(
      HdfArrays arrays,
      @Nullable Group group,
      long firstPart,
      long parts,
      long firstCell,
      long firstId) {
    this.arrays = arrays;
    this.group = group;
    this.firstPart = firstPart;
    this.firstCell = firstCell;
    this.firstId = firstId;
    cells = counts("NumberOfCells", parts);
    ids = counts("NumberOfConnectivityIds", parts);
  }

  /** Particle codes often fill in no cells, or those of the first step only. */
  private DataArray counts(String name, long parts) {
    return group != null
            && HdfArrays.find(group, name) instanceof Dataset found
            && HdfArrays.rows(found) >= firstPart + parts
        ? arrays.load(found, firstPart, parts)
        : DataArray.of(name, 1, new long[(int) parts]);
  }

  long firstCell() {
    return firstCell;
  }

  long cells(int part) {
    return cells.getLong(part);
  }

  /** Describes a part with {@code total} cells, of which these come first. */
  Cells describe(int part, int points, int total) {
    Group home = group;
    if (total == 0 || home == null) {
      return Cells.unlisted(total, total > 0, total > 0);
    }
    Supplier<Cells.Lists> lists = () -> lists(part);
    return HdfArrays.find(home, "Types") instanceof Dataset types
        ? Cells.unstructured(
            arrays.file(), points, arrays.array(types, start(part), total, 1), lists)
        : Cells.polygonal(arrays.file(), points, total, (int) cells(part), lists);
  }

  private long start(int part) {
    return firstCell + IntStream.range(0, part).mapToLong(cells::getLong).sum();
  }

  /** Call this while the file is open, and only for a part that has cells. */
  Cells.Lists lists(int part) {
    Group home = Objects.requireNonNull(group);
    long cell = start(part);
    long id = firstId + IntStream.range(0, part).mapToLong(ids::getLong).sum();
    Dataset offsets = arrays.dataset(home, "Offsets");
    // Every part stores one offset more than it has cells, unless steps share their cells.
    boolean shared = cell + firstPart + part + cells(part) >= HdfArrays.rows(offsets);
    return new Cells.Lists(
        arrays.load(offsets, cell + (shared ? 0 : firstPart) + part, cells(part) + 1),
        1,
        arrays.load(arrays.dataset(home, "Connectivity"), id, ids.getLong(part)));
  }
}
