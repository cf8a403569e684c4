package org.onlydense.io.format.legacy;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.Grids;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;

/** The sections of a legacy file that describe its points and cells. */
final class LegacyGeometry {
  /** The sections of data that each type of data set has a use for. */
  private static final Map<String, String> USED =
      Map.of(
          "POLYDATA", "POINTS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS|CELL.*",
          "UNSTRUCTURED_GRID", "POINTS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS|CELL.*",
          "STRUCTURED_GRID", "POINTS",
          "RECTILINEAR_GRID", "._COORDINATES");

  private final Set<String> sections = new TreeSet<>();
  private final Source source;
  private final LegacyArrays arrays;
  private final Map<String, LazyArray> axes = new TreeMap<>();
  private final Map<Cells.Kind, Supplier<Connectivity>> listed = new EnumMap<>(Cells.Kind.class);
  private @Nullable LazyArray points;
  private @Nullable LazyArray cellTypes;
  private int @Nullable [] extent;
  private double[] origin = {0, 0, 0};
  private double[] spacing = {1, 1, 1};
  private double[] direction = Grids.identity();
  private long cells;
  private int vertexCells;
  private Supplier<Cells.Lists> lists = () -> unpack(DataArray.of("", 1, new int[0]), 0);

  LegacyGeometry(Source source, LegacyArrays arrays) {
    this.source = source;
    this.arrays = arrays;
  }

  /** Reads the section that a keyword starts, or returns false if it is not one of these. */
  boolean read(String keyword) {
    switch (keyword) {
      case "POINTS" -> points = arrays.numeric("Points", 3, arrays.count(once(keyword)));
      case "VERTICES", "CELLS", "LINES", "POLYGONS", "TRIANGLE_STRIPS" -> readCells(once(keyword));
      case "CELL_TYPES" -> {
        long count = arrays.count(once(keyword));
        arrays.endLine();
        cellTypes = integers(keyword, count);
      }
      case "DIMENSIONS" -> {
        double[] n = arrays.numbers(keyword, 3);
        extent = Grids.extent(source.path(), new double[] {0, n[0] - 1, 0, n[1] - 1, 0, n[2] - 1});
      }
      case "EXTENT" -> extent = Grids.extent(source.path(), arrays.numbers(keyword, 6));
      case "ORIGIN" -> origin = arrays.numbers(keyword, 3);
      case "SPACING", "ASPECT_RATIO" -> spacing = arrays.numbers(keyword, 3);
      case "DIRECTION" -> direction = arrays.numbers(keyword, 9);
      case "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES" ->
          axes.put(keyword, arrays.numeric(keyword, 1, arrays.count(once(keyword))));
      default -> {
        return false;
      }
    }
    return true;
  }

  /** Refuses a second section of one kind, which would replace the first. */
  String once(String keyword) {
    if (!sections.add(keyword)) {
      throw source.error("has two " + keyword + " sections");
    }
    return keyword;
  }

  private LazyArray integers(String name, long count) {
    return arrays.array(name, "int", 1, count).orElseThrow();
  }

  private void readCells(String keyword) {
    long first = arrays.count(keyword);
    long second = arrays.count(keyword);
    Limits.count(source.path(), cells + first, Limits.POINTS, "cells");
    arrays.endLine();
    int count;
    Supplier<Cells.Lists> found;
    if (arrays.accept("OFFSETS")) {
      LazyArray offsets = arrays.numeric("OFFSETS", 1, first);
      arrays.skipAnyMetadata();
      if (!arrays.word().equalsIgnoreCase("CONNECTIVITY")) {
        throw source.error("OFFSETS is not followed by CONNECTIVITY");
      }
      LazyArray connectivity = arrays.numeric("CONNECTIVITY", 1, second);
      count = (int) Math.max(0, first - 1);
      found = () -> new Cells.Lists(offsets.load(), 1, connectivity.load());
    } else {
      LazyArray packed = integers(keyword, second);
      count = (int) first;
      found = () -> unpack(packed.load(), count);
    }
    cells += count;
    Cells.Kind kind =
        switch (keyword) {
          case "LINES" -> Cells.Kind.LINES;
          case "POLYGONS" -> Cells.Kind.POLYS;
          case "TRIANGLE_STRIPS" -> Cells.Kind.STRIPS;
          default -> Cells.Kind.VERTS;
        };
    listed.put(kind, () -> kind.read(source.path(), points().tuples(), count, found));
    if (keyword.equals("VERTICES") || keyword.equals("CELLS")) {
      vertexCells = count;
      lists = found;
    }
  }

  /** Before version 5, each cell is its number of points followed by those points. */
  private Cells.Lists unpack(DataArray packed, int count) {
    int[] ends = new int[Math.min(count, packed.length())];
    int[] members = new int[packed.length()];
    int next = 0;
    for (int cell = 0; cell < count; cell++) {
      long size = next + cell < packed.length() ? packed.getLong(next + cell) : -1;
      if (size < 0 || next + cell + size >= packed.length()) {
        throw source.error("the list of cells ends inside cell " + cell);
      }
      for (int i = 0; i < size; i++, next++) {
        members[next] = (int) packed.getLong(next + cell + 1);
      }
      ends[cell] = next;
    }
    return new Cells.Lists(DataArray.of("", 1, ends), 0, DataArray.of("", 1, members));
  }

  Block build(String dataset, BlockBuilder block) {
    Path file = source.path();
    for (String section : sections) {
      if (!section.equals("DATASET") && !section.matches(USED.getOrDefault(dataset, ""))) {
        block.add(Note.ofLoss(section + " is left out: " + dataset + " has no use for it"));
      }
    }
    return switch (dataset) {
      case "POLYDATA" ->
          block.particles(
              points(),
              Cells.polygonal(file, points().tuples(), (int) cells, vertexCells, lists)
                  .listing(kind -> listed.getOrDefault(kind, () -> Connectivity.NONE).get()));
      case "UNSTRUCTURED_GRID" -> block.particles(points(), unstructuredCells());
      case "STRUCTURED_GRID" -> block.grid(points(), extent());
      case "RECTILINEAR_GRID" ->
          block.grid(Grids.rectilinear(file, extent(), List.copyOf(axes.values())), extent());
      case "STRUCTURED_POINTS" ->
          block.grid(Grids.image(file, extent(), origin, spacing, direction), extent());
      default ->
          throw source.error(
              "holds the data set type "
                  + Numbers.quote(dataset)
                  + ", which has no points to read");
    };
  }

  private Cells unstructuredCells() {
    if (cells == 0) {
      return Cells.NONE;
    }
    if (cellTypes == null || cellTypes.tuples() != cells) {
      throw InputException.incomplete(
          source.path(), "has " + cells + " cells but not as many CELL_TYPES");
    }
    return Cells.unstructured(source.path(), points().tuples(), cellTypes, lists);
  }

  private LazyArray points() {
    if (points == null) {
      throw InputException.incomplete(source.path(), "has no POINTS section");
    }
    return points;
  }

  private int[] extent() {
    if (extent == null) {
      throw InputException.incomplete(source.path(), "has no DIMENSIONS");
    }
    return extent;
  }
}
