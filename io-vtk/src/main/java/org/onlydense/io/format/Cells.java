package org.onlydense.io.format;

import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;

/**
 * The cells of a piece, as far as particles need them: codes that write a vertex cell per particle
 * often store their results per cell.
 *
 * @param count the number of cells of all kinds
 * @param isMesh whether there are cells and none of them is a vertex
 * @param hasShapes whether any cell is not a vertex
 * @param vertices the vertex cell of each point, or -1
 * @param owners a cell of any kind for each point: its vertex, or else one that passes a test if
 *     any does
 * @param elements the cells that pass a test and are no vertices, as far as they are listed
 * @param all every cell with its type, or none if the format does not list them
 */
public record Cells(
    int count,
    Supplier<Boolean> isMesh,
    Supplier<Boolean> hasShapes,
    Supplier<int[]> vertices,
    @Nullable Function<IntPredicate, int[]> owners,
    Function<IntPredicate, Connectivity> elements,
    Supplier<Connectivity> all) {
  public static final Cells NONE = unlisted(0, false, false);

  /** Describes cells that give no elements. */
  public Cells(
      int count, Supplier<Boolean> isMesh, Supplier<Boolean> hasShapes, Supplier<int[]> vertices) {
    this(
        count,
        isMesh,
        hasShapes,
        vertices,
        null,
        wanted -> Connectivity.NONE,
        () -> Connectivity.NONE);
  }

  /** Returns these cells of polygonal data with a way to read each of their lists. */
  public Cells listing(Function<Kind, Connectivity> lists) {
    return new Cells(
        count,
        isMesh,
        hasShapes,
        vertices,
        owners,
        elements,
        () -> Stream.of(Kind.values()).map(lists).reduce(Connectivity.NONE, Connectivity::and));
  }

  /** The lists of polygonal data. */
  public enum Kind {
    VERTS,
    LINES,
    POLYS,
    STRIPS;

    /** Returns its name in XML files. */
    public String tag() {
      return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }

    /** Returns the cells of such a list, with the types that VTK gives them. */
    public Connectivity read(Object file, int points, int count, Supplier<Lists> lists) {
      return count == 0
          ? Connectivity.NONE
          : MeshNodes.elements(file, points, count, lists.get())
              .typed(
                  (cell, size) ->
                      switch (this) {
                        case VERTS -> size == 1 ? 1 : 2;
                        case LINES -> size == 2 ? 3 : 4;
                        case POLYS -> size == 3 ? 5 : size == 4 ? 9 : 7;
                        case STRIPS -> 6;
                      });
    }

    /** Returns the list that holds cells of a type, or null if polygonal data has none. */
    public static @Nullable Kind of(int type) {
      return switch (type) {
        case 1, 2 -> VERTS;
        case 3, 4 -> LINES;
        case 5, 7, 9 -> POLYS;
        case 6 -> STRIPS;
        default -> null;
      };
    }
  }

  /** Describes cells whose points are not known. */
  public static Cells unlisted(int count, boolean isMesh, boolean hasShapes) {
    return new Cells(count, () -> isMesh, () -> hasShapes, () -> new int[0]);
  }

  /** Connectivity in which cell {@code c} ends at {@code ends[c + skip]}. */
  public record Lists(DataArray ends, int skip, DataArray points) {}

  /** Describes polygonal data, whose vertex cells come before all others. */
  public static Cells polygonal(
      Object file, int points, int count, int vertexCells, Supplier<Lists> lists) {
    return new Cells(
        count,
        () -> count > 0 && vertexCells == 0,
        () -> count > vertexCells,
        () -> MeshNodes.cells(file, points, vertexCells, lists.get(), cell -> 1));
  }

  /** Describes an unstructured grid by its VTK cell types. */
  public static Cells unstructured(
      Object file, int points, LazyArray types, Supplier<Lists> lists) {
    int count = types.tuples();
    return new Cells(
        count,
        () -> count > 0 && IntStream.range(0, count).noneMatch(isVertex(types.load())),
        () -> count > 0 && !IntStream.range(0, count).allMatch(isVertex(types.load())),
        () -> {
          IntPredicate vertex = isVertex(types.load());
          return MeshNodes.cells(
              file, points, count, lists.get(), cell -> vertex.test(cell) ? 1 : 0);
        },
        preferred -> {
          IntPredicate vertex = isVertex(types.load());
          return MeshNodes.cells(
              file,
              points,
              count,
              lists.get(),
              cell -> vertex.test(cell) ? 3 : preferred.test(cell) ? 2 : 1);
        },
        wanted ->
            MeshNodes.elements(file, points, count, lists.get())
                .where(isElement(types.load()).and(wanted)),
        () -> {
          DataArray shapes = types.load();
          return MeshNodes.elements(file, points, count, lists.get())
              .typed((cell, size) -> (int) shapes.getLong(cell));
        });
  }

  private static IntPredicate isVertex(DataArray types) {
    return cell -> types.getLong(cell) == 1 || types.getLong(cell) == 2;
  }

  /** Type 0 is an empty cell. */
  private static IntPredicate isElement(DataArray types) {
    return cell -> types.getLong(cell) > 2;
  }
}
