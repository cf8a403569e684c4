package org.onlydense.io.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.ValueType;
import org.onlydense.io.WriteOptions;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.xml.Compressor;
import org.onlydense.io.storage.Storage;

/** Writes a .vtp, .vtu or .vts file per frame, with raw appended data. */
final class XmlSink implements FrameSink {
  private static final int BLOCK_BYTES = 1 << 18;

  private final SeriesFolder folder;
  private final boolean polygonal;
  private final @Nullable Compressor compressor;
  private final List<DataArray> appended = new ArrayList<>();
  private final StringBuilder xml = new StringBuilder();
  private long offset;
  private int frames;

  /** The vertex cells, encoded once for all frames of the same size. */
  private List<Encoded> cells = List.of();

  /** An array and the pieces of its appended form, the header first. */
  private record Encoded(DataArray array, List<DataArray> pieces, List<String> componentNames) {
    Encoded naming(List<String> names) {
      return new Encoded(array, pieces, names);
    }
  }

  XmlSink(SeriesFolder folder, WriteOptions options) {
    this.folder = folder;
    polygonal = options.format() == WriteOptions.Format.VTP;
    compressor =
        options.compression() == WriteOptions.Compression.NONE
            ? null
            : Compressor.valueOf(options.compression().name());
  }

  @Override
  public String add(double time, Frame frame) throws IOException {
    int[] grid = polygonal ? frame.gridDimensions() : null;
    xml.setLength(0);
    offset = 0;
    describe(frame, grid);
    Path file = folder.frame(frames++, grid != null ? "vts" : polygonal ? "vtp" : "vtu");
    try (var out = new OutputFile(file, ByteOrder.LITTLE_ENDIAN)) {
      out.write(xml + "<AppendedData encoding=\"raw\">\n_");
      for (DataArray piece : appended) {
        out.write(piece);
      }
      out.write("\n</AppendedData>\n</VTKFile>\n");
    } finally {
      appended.clear();
    }
    return FileNames.name(file);
  }

  private void describe(Frame frame, int @Nullable [] grid) {
    String type = grid != null ? "StructuredGrid" : polygonal ? "PolyData" : "UnstructuredGrid";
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
                + (polygonal ? " NumberOfVerts=" : " NumberOfCells=")
                + count
                + ">\n");
    pointData(frame);
    section("Points", "", List.of(encode(frame.points().named("Points"))));
    if (grid == null) {
      section(polygonal ? "Verts" : "Cells", "", cells(frame.size()));
    }
    xml.append("</Piece>\n</" + type + ">\n");
  }

  private void pointData(Frame frame) {
    Optional<DataArray> ids = frame.ids().map(XmlSink::signed);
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

  private List<Encoded> cells(int count) {
    if (cells.isEmpty() || cells.get(0).array.tuples() != count) {
      byte[] vertices = new byte[count];
      Arrays.fill(vertices, (byte) 1);
      cells =
          Stream.of(
                  DataArray.of("connectivity", 1, IntStream.range(0, count).toArray()),
                  DataArray.of("offsets", 1, IntStream.rangeClosed(1, count).toArray()),
                  DataArray.of("types", 1, vertices))
              .limit(polygonal ? 2 : 3)
              .map(this::encode)
              .toList();
    }
    return cells;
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
      offset += encoded.pieces.stream().mapToLong(XmlSink::bytes).sum();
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
