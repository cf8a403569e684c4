package org.onlydense.io.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.ValueType;
import org.onlydense.io.WriteOptions;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.xml.Compressor;
import org.onlydense.io.storage.Storage;

/** Encodes frames as .vtp, .vtu or .vts files, with raw appended data. */
public final class XmlFrames {
  private static final int BLOCK_BYTES = 1 << 18;

  private final boolean polygonal;
  private final @Nullable Compressor compressor;
  private final List<DataArray> appended = new ArrayList<>();
  private final StringBuilder xml = new StringBuilder();
  private long offset;

  /** The sections of cells, encoded once for all frames of the same mesh or, without one, size. */
  private final Map<String, List<Encoded>> cells = new LinkedHashMap<>();

  private Connectivity mesh = Connectivity.NONE;
  private int points = -1;

  /** An array and the pieces of its appended form, the header first. */
  private record Encoded(DataArray array, List<DataArray> pieces, List<String> componentNames) {
    Encoded naming(List<String> names) {
      return new Encoded(array, pieces, names);
    }
  }

  XmlFrames(WriteOptions options) {
    polygonal = options.format() == WriteOptions.Format.VTP;
    compressor =
        options.compression() == WriteOptions.Compression.NONE
            ? null
            : Compressor.valueOf(options.compression().name());
  }

  /** Returns the bytes of one small file, whose cells, if it has any, suit polygonal data. */
  public static byte[] polyData(Frame frame) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new OutputFile(Channels.newChannel(bytes), ByteOrder.LITTLE_ENDIAN)) {
      new XmlFrames(WriteOptions.defaults()).write(frame, out);
    }
    return bytes.toByteArray();
  }

  /**
   * Returns the extension of a frame's file. Polygonal data can hold neither a grid nor solid
   * cells.
   */
  String extension(Frame frame) {
    byte[] types = frame.cells().types();
    return !polygonal
            || IntStream.range(0, types.length).anyMatch(cell -> Cells.Kind.of(types[cell]) == null)
        ? "vtu"
        : frame.gridDimensions() != null ? "vts" : "vtp";
  }

  void write(Frame frame, OutputFile out) throws IOException {
    xml.setLength(0);
    offset = 0;
    try {
      describe(frame, extension(frame));
      out.write(xml + "<AppendedData encoding=\"raw\">\n_");
      for (DataArray piece : appended) {
        out.write(piece);
      }
      out.write("\n</AppendedData>\n</VTKFile>\n");
    } finally {
      appended.clear();
    }
  }

  private void describe(Frame frame, String extension) {
    int[] grid = extension.equals("vts") ? frame.gridDimensions() : null;
    boolean flat = extension.equals("vtp");
    String type = grid != null ? "StructuredGrid" : flat ? "PolyData" : "UnstructuredGrid";
    Map<String, List<Encoded>> lists = grid == null ? cells(frame, flat) : Map.of();
    String extent =
        grid == null
            ? ""
            : "\"0 " + (grid[0] - 1) + " 0 " + (grid[1] - 1) + " 0 " + (grid[2] - 1) + "\"";
    String count = "\"" + frame.size() + "\"";
    xml.append(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\""
                + type
                + "\" version=\"1.0\"")
        .append(" byte_order=\"LittleEndian\" header_type=\"UInt64\"")
        .append(compressor == null ? ">\n" : " compressor=\"" + compressor.vtkName() + "\">\n")
        .append("<" + type + (grid == null ? "" : " WholeExtent=" + extent) + ">\n");
    section("FieldData", "", frame.fieldArrays().stream().map(this::encode).toList());
    xml.append(
        grid != null
            ? "<Piece Extent=" + extent + ">\n"
            : "<Piece NumberOfPoints="
                + count
                + lists.entrySet().stream()
                    .map(
                        list ->
                            " NumberOf"
                                + list.getKey()
                                + "=\""
                                + list.getValue().get(1).array.tuples()
                                + "\"")
                    .collect(Collectors.joining())
                + ">\n");
    pointData(frame);
    section("Points", "", List.of(encode(frame.points().named("Points"))));
    lists.forEach((tag, arrays) -> section(tag, "", arrays));
    xml.append("</Piece>\n</" + type + ">\n");
  }

  private void pointData(Frame frame) {
    Optional<DataArray> ids = frame.ids().map(XmlFrames::signed);
    List<Encoded> arrays = new ArrayList<>();
    for (DataArray array : frame.pointArrays()) {
      arrays.add(
          encode(ids.filter(id -> id.name().equals(array.name())).orElse(array))
              .naming(frame.labels().of(array)));
    }
    section(
        "PointData",
        activeVectors(frame) + ids.map(id -> " GlobalIds=\"" + escape(id.name()) + "\"").orElse(""),
        arrays);
  }

  /** VTK warns at every frame whose GlobalIds are neither Int32 nor Int64. */
  private static DataArray signed(DataArray ids) {
    return ids.type() == ValueType.INT32
            || ids.type() == ValueType.INT64
            || IntStream.range(0, ids.length())
                .anyMatch(i -> (double) ids.getLong(i) != ids.getDouble(i))
        ? ids
        : LazyArray.of(ids).widened(ValueType.INT64).load();
  }

  /** ParaView's Warp By Vector starts with the active vectors, so a displacement comes first. */
  private static String activeVectors(Frame frame) {
    return frame.pointArrays().stream()
        .filter(array -> array.components() == 3 && !array.type().isInteger())
        .min(Comparator.comparing(array -> !array.name().equals("displacement")))
        .map(array -> " Vectors=\"" + escape(array.name()) + "\"")
        .orElse("");
  }

  private Map<String, List<Encoded>> cells(Frame frame, boolean flat) {
    if (points != frame.size() || !mesh.equals(frame.cells())) {
      points = frame.size();
      mesh = frame.cells();
      cells.clear();
      Connectivity all = mesh.covering(points);
      if (flat) {
        for (Cells.Kind kind : Cells.Kind.values()) {
          Connectivity own = all.where(cell -> Cells.Kind.of(all.types()[cell]) == kind);
          if (own.size() > 0 || kind == Cells.Kind.VERTS) {
            cells.put(kind.tag(), lists(own, 2));
          }
        }
      } else {
        cells.put("Cells", lists(all, 3));
      }
    }
    return cells;
  }

  private List<Encoded> lists(Connectivity own, int count) {
    return Stream.of(
            DataArray.of("connectivity", 1, own.corners()),
            DataArray.of("offsets", 1, own.ends()),
            DataArray.of("types", 1, own.types()))
        .limit(count)
        .map(this::encode)
        .toList();
  }

  private void section(String tag, String attributes, List<Encoded> arrays) {
    xml.append("<" + tag + attributes + ">\n");
    for (Encoded encoded : arrays) {
      DataArray array = encoded.array;
      xml.append(
              "  <DataArray type=\"" + array.type().vtkName() + "\" Name=\"" + escape(array.name()))
          .append("\" NumberOfComponents=\"" + array.components())
          .append(componentNames(encoded.componentNames))
          .append(tag.equals("FieldData") ? "\" NumberOfTuples=\"" + array.tuples() : "")
          .append("\" format=\"appended\" offset=\"" + offset + "\"/>\n");
      appended.addAll(encoded.pieces);
      offset += encoded.pieces.stream().mapToLong(XmlFrames::bytes).sum();
    }
    xml.append("</" + tag + ">\n");
  }

  private static String componentNames(List<String> names) {
    return IntStream.range(0, names.size())
        .filter(c -> !names.get(c).isEmpty())
        .mapToObj(c -> "\" ComponentName" + c + "=\"" + escape(names.get(c)))
        .collect(Collectors.joining());
  }

  private Encoded encode(DataArray array) {
    Compressor packer = compressor;
    if (packer == null) {
      return new Encoded(
          array, List.of(DataArray.of("", 1, new long[] {bytes(array)}), array), List.of());
    }
    int perBlock = BLOCK_BYTES / array.type().bytes();
    List<DataArray> pieces =
        IntStream.range(0, (int) ((bytes(array) + BLOCK_BYTES - 1) / BLOCK_BYTES))
            .parallel()
            .mapToObj(
                block -> {
                  int count = Math.min(perBlock, array.length() - block * perBlock);
                  var plain =
                      ByteBuffer.allocate(count * array.type().bytes())
                          .order(ByteOrder.LITTLE_ENDIAN);
                  Storage.encode(array.storage(), block * perBlock, count, plain);
                  return DataArray.of("", 1, packer.pack(plain.array()));
                })
            .collect(Collectors.toCollection(ArrayList::new));
    LongStream head = LongStream.of(pieces.size(), BLOCK_BYTES, bytes(array) % BLOCK_BYTES);
    pieces.add(
        0,
        DataArray.of(
            "",
            1,
            LongStream.concat(head, pieces.stream().mapToLong(DataArray::length)).toArray()));
    return new Encoded(array, pieces, List.of());
  }

  private static long bytes(DataArray array) {
    return (long) array.length() * array.type().bytes();
  }

  /** Keeps a name intact in an attribute; XML has no way to write other control characters. */
  static String escape(String text) {
    var escaped = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              if ("<>&\"\t\n\r".indexOf(c) >= 0) {
                escaped.append("&#").append(c).append(';');
              } else {
                escaped.appendCodePoint(c < ' ' || c == 0xFFFE || c == 0xFFFF ? '_' : c);
              }
            });
    return escaped.toString();
  }
}
