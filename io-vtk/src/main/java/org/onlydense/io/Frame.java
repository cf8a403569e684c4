package org.onlydense.io;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The points of one instant, with arrays per point and arrays of the frame as a whole. */
public final class Frame {
  private final DataArray points;
  private final List<DataArray> pointArrays;
  private final List<DataArray> fieldArrays;
  private final int @Nullable [] grid;
  private final ArrayLabels labels;
  private final Connectivity cells;

  private Frame(
      DataArray points,
      List<DataArray> pointArrays,
      List<DataArray> fieldArrays,
      int @Nullable [] grid,
      ArrayLabels labels,
      Connectivity cells) {
    this.labels = labels;
    this.cells = cells;
    this.points = points;
    this.pointArrays = List.copyOf(pointArrays);
    this.fieldArrays = List.copyOf(fieldArrays);
    this.grid = grid;
  }

  /** Points have three components, and point arrays have distinct names and a tuple per point. */
  public static Frame of(
      DataArray points, List<DataArray> pointArrays, List<DataArray> fieldArrays) {
    if (points.components() != 3) {
      throw new IllegalArgumentException("points need three components: " + points);
    }
    Set<String> names = new HashSet<>();
    for (DataArray array : pointArrays) {
      if (array.tuples() != points.tuples()) {
        throw new IllegalArgumentException(array + " does not fit " + points);
      }
      if (!names.add(array.name())) {
        throw new IllegalArgumentException("two point arrays are named " + array.name());
      }
    }
    return new Frame(points, pointArrays, fieldArrays, null, ArrayLabels.NONE, Connectivity.NONE);
  }

  /** Marks the points as a structured grid of three dimensions, the first varying fastest. */
  public Frame withGrid(int[] dimensions) {
    if (dimensions.length != 3 || (long) dimensions[0] * dimensions[1] * dimensions[2] != size()) {
      throw new IllegalArgumentException(Arrays.toString(dimensions) + " does not fit " + points);
    }
    return new Frame(
        points, pointArrays, fieldArrays, dimensions.clone(), labels, Connectivity.NONE);
  }

  public Frame withLabels(ArrayLabels others) {
    return new Frame(points, pointArrays, fieldArrays, grid, others, cells);
  }

  /** Joins the points by cells of known types, in place of a vertex for each or of a grid. */
  public Frame withCells(Connectivity mesh) {
    return new Frame(points, pointArrays, fieldArrays, null, labels, mesh);
  }

  /** Returns the cells, or none if the points are particles or a grid. */
  public Connectivity cells() {
    return cells;
  }

  Frame withFieldArrays(List<DataArray> others) {
    return new Frame(points, pointArrays, others, grid, labels, cells);
  }

  public ArrayLabels labels() {
    return labels;
  }

  /** Returns the array that identifies the particles, if the frame has it. */
  public Optional<DataArray> ids() {
    return Optional.ofNullable(labels.id())
        .flatMap(this::pointArray)
        .filter(array -> array.components() == 1);
  }

  public int size() {
    return points.tuples();
  }

  public DataArray points() {
    return points;
  }

  public List<DataArray> pointArrays() {
    return pointArrays;
  }

  public Optional<DataArray> pointArray(String name) {
    return pointArrays.stream().filter(array -> array.name().equals(name)).findFirst();
  }

  public List<DataArray> fieldArrays() {
    return fieldArrays;
  }

  public int @Nullable [] gridDimensions() {
    return grid == null ? null : grid.clone();
  }

  /** Returns the given points, which no longer form a grid or a mesh. */
  public Frame select(int[] rows) {
    List<DataArray> arrays = pointArrays.stream().map(array -> array.select(rows)).toList();
    return new Frame(points.select(rows), arrays, fieldArrays, null, labels, Connectivity.NONE);
  }
}
