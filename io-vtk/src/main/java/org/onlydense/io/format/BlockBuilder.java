package org.onlydense.io.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;
import org.onlydense.io.InputException;
import org.onlydense.io.names.ArrayNames;

/** Collects what a parser finds in one piece, and turns cell data into data of particles. */
public final class BlockBuilder {
  private final Path file;
  private final List<LazyArray> pointArrays = new ArrayList<>();
  private final List<LazyArray> cellArrays = new ArrayList<>();
  private final List<LazyArray> fieldArrays = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();
  private @Nullable Double time;

  /** What an array has one tuple for. */
  public enum Association {
    POINT,
    CELL,
    FIELD
  }

  public BlockBuilder(Path file) {
    this.file = file;
  }

  public void add(Association association, LazyArray array) {
    List<LazyArray> list = arrays(association);
    if (association != Association.FIELD
        && (isGhosts(array) || array.name().equals(Ghosts.LEVELS))) {
      addGhosts(
          list,
          !isGhosts(array)
              ? Ghosts.ofLevels(array)
              : association == Association.CELL ? Ghosts.ofCells(array) : array);
    } else {
      list.add(array);
    }
    Limits.count(file, list.size(), Limits.ARRAYS, "arrays");
    Limits.array(file, array.name(), array.bytes());
  }

  private List<LazyArray> arrays(Association association) {
    return switch (association) {
      case POINT -> pointArrays;
      case CELL -> cellArrays;
      case FIELD -> fieldArrays;
    };
  }

  /** Names the components of the last array that was added, if that has the given name. */
  public void nameComponents(Association association, String array, List<String> names) {
    List<LazyArray> list = arrays(association);
    int last = list.size() - 1;
    if (last >= 0 && list.get(last).name().equals(array)) {
      list.set(last, list.get(last).withComponentNames(names));
    }
  }

  private static void addGhosts(List<LazyArray> list, LazyArray flags) {
    Predicate<LazyArray> alike = other -> isGhosts(other) && other.tuples() == flags.tuples();
    if (list.stream().anyMatch(alike)) {
      list.replaceAll(other -> alike.test(other) ? Ghosts.union(other, flags) : other);
    } else {
      list.add(flags);
    }
  }

  public void add(Note note) {
    notes.add(note);
    Limits.count(file, notes.size(), Limits.ARRAYS, "records that are not read");
  }

  public void skip(String name, String reason) {
    add(Note.ofLostArray(name, "array '" + name + "' is left out: " + reason));
  }

  /** Sets the time to use if no field array states one. */
  public void time(@Nullable Double fallback) {
    time = fallback;
  }

  public @Nullable Double time() {
    Double stated = Times.fromFields(fieldArrays);
    return stated == null ? time : stated;
  }

  public Block particles(LazyArray points, Cells cells) {
    Optional<LazyArray> flags =
        cellArrays.stream()
            .filter(array -> array.components() == 1 && ErosionFlags.isNamed(array.name()))
            .findFirst();
    return particles(
        points,
        cells,
        new ElementSource() {
          @Override
          public Connectivity read(boolean eroding) {
            return cells
                .elements()
                .apply(
                    eroding && flags.isPresent()
                        ? MeshNodes.living(flags.get().load())
                        : cell -> true);
          }

          @Override
          public Connectivity cells() {
            return cells.all().get();
          }
        });
  }

  /** Builds a piece whose format has its own way to list and delete elements. */
  public Block particles(LazyArray points, Cells cells, ElementSource elements) {
    int size = Limits.points(file, points.tuples());
    if (!cellArrays.isEmpty() && size > 0) {
      moveCellArrays(size, cells);
    }
    return build(points, null, cells.isMesh(), cells.hasShapes(), elements);
  }

  private void moveCellArrays(int size, Cells cells) {
    Function<IntPredicate, int[]> owners = cells.owners();
    if (owners != null
        && cellArrays.stream().anyMatch(MeshNodes::inherits)
        && cells.hasShapes().get()) {
      for (LazyArray array : cellArrays.stream().filter(MeshNodes::inherits).toList()) {
        check(array, cells.count(), "cells");
        cellArrays.remove(array);
        pointArrays.add(unclaimed(MeshNodes.inherit(array, owners)));
        notes.add(
            Note.ofLoss("the nodes of a mesh take '" + array.name() + "' from their elements"));
      }
    }
    if (cells.isMesh().get()) {
      cellArrays.forEach(array -> skip(array.name(), "it belongs to mesh cells, not to particles"));
      return;
    }
    int[] cellOf = cells.count() == 0 ? null : cells.vertices().get();
    if (cellOf != null && Arrays.stream(cellOf).anyMatch(cell -> cell < 0)) {
      notes.add(
          Note.of("cell arrays are 0 at points that are not vertex cells, such as mesh nodes"));
    }
    if (cellOf != null && !cellArrays.isEmpty() && distinct(cellOf) < cells.count()) {
      notes.add(Note.ofLoss("the values of cells that are not a point's own vertex are left out"));
    }
    for (LazyArray array : cellArrays) {
      if (cellOf == null && array.tuples() == 0) {
        skip(array.name(), "it is cell data, and the file has no cells");
        continue;
      }
      check(array, cellOf == null ? size : cells.count(), "cells");

      LazyArray moved = cellOf == null ? array : array.select(cellOf);
      if (isTaken(array.name()) && isGhosts(array)) {
        pointArrays.replaceAll(
            own -> isGhosts(own) && own.tuples() == size ? Ghosts.union(own, moved) : own);
      } else {
        pointArrays.add(unclaimed(moved));
      }
    }
  }

  private static int distinct(int[] cellOf) {
    var used = new BitSet();
    Arrays.stream(cellOf).filter(cell -> cell >= 0).forEach(used::set);
    return used.cardinality();
  }

  private boolean isTaken(String name) {
    return pointArrays.stream().anyMatch(other -> other.name().equals(name));
  }

  private LazyArray unclaimed(LazyArray moved) {
    return isTaken(moved.name()) ? moved.named(moved.name() + "_cell") : moved;
  }

  /** Builds a structured grid. One with cell data alone becomes the grid of its cell centres. */
  public Block grid(LazyArray points, int[] extent) {
    check(points, Grids.size(file, extent), "grid points");
    if (pointArrays.stream().allMatch(BlockBuilder::isGhosts)
        && !cellArrays.stream().allMatch(BlockBuilder::isGhosts)) {
      pointArrays.clear();
      pointArrays.addAll(cellArrays);
      notes.add(Note.of("the grid has cell data only, so its cell centres are the points"));
      return build(
          Grids.centres(points.asPoints(file), extent),
          Grids.cellExtent(extent),
          () -> true,
          () -> false,
          ElementSource.NONE);
    }
    cellArrays.stream()
        .filter(array -> !isGhosts(array))
        .forEach(array -> skip(array.name(), "it belongs to grid cells, not to points"));
    return build(points, extent, () -> true, () -> false, ElementSource.NONE);
  }

  private static boolean isGhosts(LazyArray array) {
    return array.name().equals(ArrayNames.GHOSTS);
  }

  private Block build(
      LazyArray points,
      int @Nullable [] extent,
      Supplier<Boolean> isMesh,
      Supplier<Boolean> hasShapes,
      ElementSource elements) {
    Set<String> names = new HashSet<>();
    List<LazyArray> arrays = new ArrayList<>();
    for (LazyArray array : pointArrays) {
      check(array, points.tuples(), "points");
      String name = array.name();
      for (int copy = 2; !names.add(name); copy++) {
        name = array.name() + "_" + copy;
      }
      if (!name.equals(array.name())) {
        notes.add(
            Note.of(
                "two arrays are named '"
                    + array.name()
                    + "'; the later is read as '"
                    + name
                    + "'"));
      }
      arrays.add(array.named(name));
    }
    return new Block(
        file,
        "",
        points.asPoints(file),
        arrays,
        fieldArrays,
        extent,
        isMesh,
        hasShapes,
        elements,
        time(),
        notes);
  }

  private void check(LazyArray array, int expected, String what) {
    if (array.tuples() != expected) {
      throw new InputException(
          file,
          "array '%s' has %d tuples for %d %s"
              .formatted(array.name(), array.tuples(), expected, what));
    }
  }
}
