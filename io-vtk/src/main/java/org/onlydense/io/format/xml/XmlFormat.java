package org.onlydense.io.format.xml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.BlockBuilder.Association;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.FileFormat;
import org.onlydense.io.format.Grids;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.Times;

/** The serial XML formats: .vtp, .vtu, .vti, .vtr and .vts. */
public final class XmlFormat implements FileFormat {
  private static final List<String> TYPES =
      List.of("PolyData", "UnstructuredGrid", "ImageData", "RectilinearGrid", "StructuredGrid");
  private static final Pattern CELL_LIST =
      Pattern.compile(
          "(?i)(face_?|polyhedron_)?(connectivity|offsets)|types|(polyhedron_to_)?faces");
  private static final int BYTES_PER_ARRAY = 500;

  @Override
  public List<Block> read(Path file, int step) {
    XmlParser.Document document = XmlParser.parse(Source.of(file));
    XmlElement data =
        document.root().children().stream()
            .filter(child -> TYPES.contains(child.name()))
            .findFirst()
            .orElseThrow(() -> document.root().bad("type", "a data set with points"));
    if (data.has("TimeValues")) {
      throw new InputException(
          file, "holds several time steps in one XML file; write a file per step");
    }
    var arrays = new XmlArrays(document);
    arrays.checkEnd();
    List<XmlElement> pieces = data.children("Piece");
    List<XmlElement> fields = fieldElements(document.root());
    Limits.count(file, pieces.size(), Limits.FILES_PER_FRAME, "pieces");
    Limits.memory(
        file,
        "its field data in every piece",
        (long) BYTES_PER_ARRAY * pieces.size() * fields.size());
    List<XmlElement> read = new ArrayList<>(fields);
    pieces.forEach(piece -> read.addAll(arrayElements(data, piece)));
    return Block.noting(
        pieces.stream().map(piece -> piece(document, arrays, data, fields, piece)).toList(),
        unread(document, arrays, read));
  }

  /** Returns the arrays that {@link #piece} answers for. */
  private static List<XmlElement> arrayElements(XmlElement data, XmlElement piece) {
    List<XmlElement> read = new ArrayList<>();
    Stream.of("FieldData", "PointData", "CellData").map(piece::arrays).forEach(read::addAll);
    if (data.name().equals("RectilinearGrid")) {
      read.addAll(piece.arrays("Coordinates"));
    } else if (!data.name().equals("ImageData")) {
      piece.arrays("Points").stream().limit(1).forEach(read::add);
    }
    Stream.of("Verts", "Lines", "Strips", "Polys", "Cells")
        .flatMap(kind -> piece.arrays(kind).stream())
        .filter(list -> CELL_LIST.matcher(list.text("Name", "")).matches())
        .forEach(read::add);
    return read;
  }

  private static List<Note> unread(
      XmlParser.Document document, XmlArrays arrays, List<XmlElement> read) {
    List<Note> notes = new ArrayList<>(UnreadElements.of(document.root(), read));
    if (document.hasTrailer() || arrays.hasSurplus()) {
      notes.add(Note.ofLoss("what follows the last array of an XML file is left out"));
    }
    return notes;
  }

  /** Names all data but the {@link #fieldArrays} in a file that lists others. */
  public static List<Note> unread(XmlParser.Document document) {
    return unread(document, new XmlArrays(document), numericFields(document));
  }

  @Override
  public @Nullable Double time(Path file) {
    XmlParser.Document start = XmlParser.parse(Source.of(file), "Piece");
    List<XmlElement> fields = fieldElements(start.root());
    Double time = null;
    if (fields.isEmpty()) {
      time = Times.fromText(start.comments());
    } else if (fields.stream().noneMatch(field -> field.has("offset"))) {
      time = Times.fromFields(fieldArrays(start));
    }
    return time == null ? FileFormat.super.time(file) : time;
  }

  /** Returns the numeric field arrays of a file that lists others, such as a .vtm. */
  public static List<LazyArray> fieldArrays(XmlParser.Document document) {
    var arrays = new XmlArrays(document);
    return numericFields(document).stream()
        .map(field -> arrays.array(field, field.count("NumberOfTuples", -1)))
        .toList();
  }

  private static List<XmlElement> numericFields(XmlParser.Document document) {
    return fieldElements(document.root()).stream()
        .filter(field -> !XmlArrays.isText(field))
        .toList();
  }

  private static List<XmlElement> fieldElements(XmlElement root) {
    return Stream.concat(Stream.of(root), root.children().stream())
        .flatMap(parent -> parent.arrays("FieldData").stream())
        .toList();
  }

  private static Block piece(
      XmlParser.Document document,
      XmlArrays arrays,
      XmlElement data,
      List<XmlElement> fields,
      XmlElement piece) {
    Path file = document.source().path();
    var block = new BlockBuilder(file);
    block.time(Times.fromText(document.comments()));
    add(block, arrays, Association.FIELD, fields, -1);
    add(block, arrays, Association.FIELD, piece.arrays("FieldData"), -1);
    if (data.name().equals("PolyData") || data.name().equals("UnstructuredGrid")) {
      if (!piece.has("NumberOfPoints")) {
        throw new InputException(file, "a <Piece> has no NumberOfPoints");
      }
      LazyArray points = points(document, arrays, piece, piece.count("NumberOfPoints", 0));
      Cells cells = cells(file, arrays, data, piece, points.tuples());
      add(block, arrays, Association.POINT, piece.arrays("PointData"), points.tuples());
      add(block, arrays, Association.CELL, piece.arrays("CellData"), cells.count());
      return block.particles(points, cells);
    }
    int[] extent = Grids.extent(file, piece.numbers("Extent", data.numbers("WholeExtent")));
    int size = Grids.size(file, extent);
    add(block, arrays, Association.POINT, piece.arrays("PointData"), size);
    add(
        block,
        arrays,
        Association.CELL,
        piece.arrays("CellData"),
        Grids.size(file, Grids.cellExtent(extent)));
    LazyArray points =
        switch (data.name()) {
          case "ImageData" ->
              Grids.image(
                  file,
                  extent,
                  data.numbers("Origin", 0, 0, 0),
                  data.numbers("Spacing", 1, 1, 1),
                  data.numbers("Direction", Grids.identity()));
          case "RectilinearGrid" ->
              Grids.rectilinear(
                  file,
                  extent,
                  piece.arrays("Coordinates").stream()
                      .map(axis -> arrays.array(axis, size == 0 ? 0 : -1))
                      .toList());
          default -> points(document, arrays, piece, size);
        };
    return block.grid(points, extent);
  }

  private static void add(
      BlockBuilder block,
      XmlArrays arrays,
      Association association,
      List<XmlElement> elements,
      int tuples) {
    for (XmlElement element : elements) {
      if (XmlArrays.isText(element)) {
        block.skip(element.text("Name", ""), "it holds text");
      } else {
        block.add(
            association,
            arrays.array(element, tuples < 0 ? element.count("NumberOfTuples", -1) : tuples));
      }
    }
  }

  private static LazyArray points(
      XmlParser.Document document, XmlArrays arrays, XmlElement piece, long count) {
    Source source = document.source();
    if (count == 0) {
      return LazyArray.NO_POINTS;
    }
    List<XmlElement> found = piece.arrays("Points");
    if (found.isEmpty()) {
      throw source.error("a <Piece> of " + count + " points has no <Points> array");
    }
    LazyArray points = arrays.array(found.get(0), count);
    Limits.expansion(source.path(), points.bytes(), source.size());
    return points;
  }

  private static Cells cells(
      Path file, XmlArrays arrays, XmlElement data, XmlElement piece, int points) {
    if (data.name().equals("PolyData")) {
      long count =
          Stream.of("Verts", "Lines", "Strips", "Polys")
              .mapToLong(kind -> cellCount(file, piece, kind))
              .sum();
      int vertices = cellCount(file, piece, "Verts");
      return Cells.polygonal(
              file, points, (int) count, vertices, () -> lists(file, arrays, piece, "Verts"))
          .listing(
              kind ->
                  kind.read(
                      file,
                      points,
                      cellCount(file, piece, kind.tag()),
                      () -> lists(file, arrays, piece, kind.tag())));
    }
    int count = cellCount(file, piece, "Cells");
    // Looked up late, as some solvers declare cells and write none.
    var types =
        new LazyArray(
            "types",
            ValueType.INT64,
            1,
            count,
            () ->
                arrays
                    .array(named(file, piece, "Cells", "types"), count)
                    .widened(ValueType.INT64)
                    .open());
    boolean described = piece.arrays("Cells").size() >= 3;
    return count == 0 || !described
        ? new Cells(
            count,
            () -> false,
            () -> false,
            () -> IntStream.range(0, points).map(i -> i < count ? i : -1).toArray())
        : Cells.unstructured(file, points, types, () -> lists(file, arrays, piece, "Cells"));
  }

  private static int cellCount(Path file, XmlElement piece, String kind) {
    long count = piece.count("NumberOf" + kind, 0);
    Limits.count(file, count, Limits.POINTS, "cells");
    return (int) count;
  }

  private static Cells.Lists lists(Path file, XmlArrays arrays, XmlElement piece, String kind) {
    DataArray ends = arrays.array(named(file, piece, kind, "offsets"), -1).load();
    int skip = ends.length() > cellCount(file, piece, kind) && ends.getLong(0) == 0 ? 1 : 0;
    return new Cells.Lists(
        ends, skip, arrays.array(named(file, piece, kind, "connectivity"), -1).load());
  }

  private static XmlElement named(Path file, XmlElement piece, String kind, String name) {
    return piece.arrays(kind).stream()
        .filter(array -> array.text("Name", "").equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new InputException(file, "<" + kind + "> has no " + name + " array"));
  }
}
