package org.onlydense.io.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One piece of one file, with its arrays not yet decoded.
 *
 * @param name the body that the file says this piece belongs to, or empty
 * @param extent the index range of a structured grid: first and last index of each axis
 * @param isMesh whether cells join the points, as in a wall or a background grid; may read the file
 * @param hasShapes whether it lists any cell that is not a vertex; may read the file
 * @param time the time that the file states
 */
public record Block(
    Path file,
    String name,
    LazyArray points,
    List<LazyArray> arrays,
    List<LazyArray> fieldArrays,
    int @Nullable [] extent,
    Supplier<Boolean> isMesh,
    Supplier<Boolean> hasShapes,
    ElementSource elements,
    @Nullable Double time,
    List<Note> notes) {

  public int size() {
    return points.tuples();
  }

  public Optional<LazyArray> array(String arrayName) {
    return arrays.stream().filter(array -> array.name().equals(arrayName)).findFirst();
  }

  public Block named(String newName) {
    return new Block(
        file,
        newName,
        points,
        arrays,
        fieldArrays,
        extent,
        isMesh,
        hasShapes,
        elements,
        time,
        notes);
  }

  public Block with(LazyArray newPoints, List<LazyArray> newArrays, int @Nullable [] newExtent) {
    return new Block(
        file,
        name,
        newPoints,
        newArrays,
        fieldArrays,
        newExtent,
        isMesh,
        hasShapes,
        newPoints.tuples() == size() ? elements : ElementSource.NONE,
        time,
        notes);
  }

  /** Adds notes on a whole file to each of its blocks, as a frame may keep only some of those. */
  public static List<Block> noting(List<Block> blocks, List<Note> more) {
    return more.isEmpty() ? blocks : blocks.stream().map(block -> block.noting(more)).toList();
  }

  private Block noting(List<Note> more) {
    List<Note> all = Stream.concat(notes.stream(), more.stream()).toList();
    return new Block(
        file, name, points, arrays, fieldArrays, extent, isMesh, hasShapes, elements, time, all);
  }

  /** Returns the given rows, which fill {@code newExtent} if the block is a grid. */
  public Block select(int[] rows, int @Nullable [] newExtent) {
    return with(
        points.select(rows), arrays.stream().map(array -> array.select(rows)).toList(), newExtent);
  }

  /** Adds the field arrays of the file that lists this one; their time replaces this block's. */
  public Block inheriting(List<LazyArray> outer) {
    List<LazyArray> all = Stream.concat(outer.stream(), fieldArrays.stream()).toList();
    Double stated = Times.fromFields(outer);
    return new Block(
        file,
        name,
        points,
        arrays,
        all,
        extent,
        isMesh,
        hasShapes,
        elements,
        stated == null ? time : stated,
        notes);
  }
}
