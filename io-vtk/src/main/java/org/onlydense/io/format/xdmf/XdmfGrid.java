package org.onlydense.io.format.xdmf;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.BlockBuilder.Association;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Numbers;

/** Makes a block of a uniform Grid element. */
record XdmfGrid(DataItems items, XdmfElement grid) {
  /** Returns the children that a block is made of, or that it names as left out. */
  static List<XdmfElement> parts(XdmfElement grid) {
    return Stream.of(
            grid.first("Geometry").stream(),
            grid.first("Topology").stream(),
            grid.all("Attribute").stream())
        .flatMap(some -> some)
        .toList();
  }

  /** Returns those DataItems of such a child that count. */
  static List<XdmfElement> items(XdmfElement part) {
    List<XdmfElement> all = part.all("DataItem");
    boolean byAxis =
        part.name().equalsIgnoreCase("Geometry") && part.kind("geometrytype", "").startsWith("x_");
    return byAxis ? all : all.stream().limit(1).toList();
  }

  Block build(BlockBuilder block) {
    LazyArray points = points(grid.required("Geometry"));
    Cells cells =
        grid.first("Topology").map(topology -> cells(topology, points.tuples())).orElse(Cells.NONE);
    for (XdmfElement attribute : grid.all("Attribute")) {
      XdmfElement item = attribute.required("DataItem");
      String name = attribute.label().isEmpty() ? "unnamed" : attribute.label();
      String centre = attribute.kind("center", "node");
      boolean ofCells = centre.equals("cell");
      int count =
          centre.equals("grid")
              ? 1
              : ofCells && cells.count() > 0 ? cells.count() : points.tuples();
      if (!List.of("node", "cell", "grid").contains(centre) || (ofCells && cells.isMesh().get())) {
        block.skip(name, "it belongs to mesh cells, not to particles");
        continue;
      }
      Optional<String> fault = items.fault(item);
      if (fault.isPresent()) {
        block.skip(name, fault.get());
      } else if (count > 0) {
        LazyArray values = items.array(item, items.length(item) / count);
        boolean symmetric =
            values.components() == 6 && attribute.kind("attributetype", "").equals("tensor6");
        block.add(
            ofCells
                ? Association.CELL
                : centre.equals("grid") ? Association.FIELD : Association.POINT,
            (symmetric ? ValueOrder.ofSymmetricTensor(values) : values).named(name));
      } else if (items.length(item) > 0) {
        block.skip(name, "its grid has no points");
      }
    }
    return block.particles(points, cells);
  }

  private LazyArray points(XdmfElement geometry) {
    String type = geometry.kind("geometrytype", "xyz");
    List<XdmfElement> parts = geometry.all("DataItem");
    if (type.equals("xyz") || type.equals("xy")) {
      long[] shape = items.shape(geometry.required("DataItem"));
      // Some 2-D codes leave the type at XYZ.
      return items.array(
          parts.get(0), shape.length == 2 && shape[1] <= 3 ? shape[1] : type.length());
    }
    if (!(type.equals("x_y_z") && parts.size() == 3)
        && !(type.equals("x_y") && parts.size() == 2)) {
      throw geometry.error(
          "is of the type "
              + Numbers.quote(type)
              + "; only XYZ, XY, X_Y_Z and X_Y, which list their points, are read");
    }
    return Columns.interleave(
        grid.file(), "Points", parts.stream().map(part -> items.array(part, 1)).toList());
  }

  /** Without a list of points, the cells of a Polyvertex are the points in their order. */
  private Cells cells(XdmfElement topology, int points) {
    if (!topology.kind("topologytype", "polyvertex").equals("polyvertex")) {
      return Cells.unlisted(1, true, true);
    }
    Optional<XdmfElement> list = topology.first("DataItem");
    if (list.isEmpty()
        || grid.all("Attribute").stream()
            .noneMatch(other -> other.kind("center", "").equals("cell"))) {
      return Cells.NONE;
    }
    LazyArray members = items.array(list.get(), 1);
    int count = members.tuples();
    return Cells.polygonal(
        grid.file(),
        points,
        count,
        count,
        () ->
            new Cells.Lists(
                DataArray.of("", 1, IntStream.rangeClosed(1, count).toArray()), 0, members.load()));
  }
}
