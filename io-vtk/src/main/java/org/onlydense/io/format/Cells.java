package org.onlydense.io.format;

import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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
 */
public record Cells(
    int count,
    Supplier<Boolean> isMesh,
    Supplier<Boolean> hasShapes,
    Supplier<int[]> vertices,
    @Nullable Function<IntPredicate, int[]> owners,
    Function<IntPredicate, Connectivity> elements) {
  public static final Cells NONE = unlisted(0, false, false);

  /** Describes cells that give no elements. */
  public Cells(
      int count, Supplier<Boolean> isMesh, Supplier<Boolean> hasShapes, Supplier<int[]> vertices) {
    this(count, isMesh, hasShapes, vertices, null, wanted -> Connectivity.NONE);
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
                .where(isElement(types.load()).and(wanted)));
  }

  private static IntPredicate isVertex(DataArray types) {
    return cell -> types.getLong(cell) == 1 || types.getLong(cell) == 2;
  }

  /** Type 0 is an empty cell. */
  private static IntPredicate isElement(DataArray types) {
    return cell -> types.getLong(cell) > 2;
  }
}
