package org.onlydense.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.io.ArrayLabels;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.OwnSeries;
import org.onlydense.io.format.FileNames;

/** Writes a binary legacy .vtk file per frame, in version 4.2, which old and new readers take. */
final class LegacySink implements FrameSink {
  private final SeriesFolder folder;
  private int frames;

  LegacySink(SeriesFolder folder) {
    this.folder = folder;
  }

  @Override
  public String add(double time, Frame frame) throws IOException {
    Path file = folder.frame(frames++, "vtk");
    int[] grid = frame.gridDimensions();
    int size = frame.size();
    try (var out = new OutputFile(file, ByteOrder.BIG_ENDIAN)) {
      out.write("# vtk DataFile Version 4.2\nOnlyDense\nBINARY\nDATASET ");
      boolean mesh = frame.cells().size() > 0;
      out.write(mesh ? "UNSTRUCTURED_GRID\n" : grid == null ? "POLYDATA\n" : "STRUCTURED_GRID\n");
      field(out, frame.fieldArrays(), ArrayLabels.NONE);
      if (grid != null) {
        out.write("DIMENSIONS " + grid[0] + " " + grid[1] + " " + grid[2] + "\n");
      }
      array(out, "POINTS " + size + " " + type(frame.points()), frame.points());
      if (grid == null && size > 0) {
        Connectivity all = frame.cells().covering(size);
        int[] cells = new int[all.size() + all.corners().length];
        for (int c = 0; c < all.size(); c++) {
          int start = all.start(c);
          cells[start + c] = all.ends()[c] - start;
          System.arraycopy(all.corners(), start, cells, start + c + 1, cells[start + c]);
        }
        array(
            out,
            (mesh ? "CELLS " : "VERTICES ") + all.size() + " " + cells.length,
            DataArray.of("", 1, cells));
        if (mesh) {
          array(
              out,
              "CELL_TYPES " + all.size(),
              DataArray.of(
                  "", 1, IntStream.range(0, all.size()).map(c -> all.types()[c]).toArray()));
        }
      }
      out.write("POINT_DATA " + size + "\n");
      DataArray ids = frame.ids().orElse(null);
      if (ids != null) {
        array(out, "GLOBAL_IDS " + escape(ids.name()) + " " + type(ids), ids);
      }
      // In a FIELD, as VTK's reader skips all but the first SCALARS and VECTORS by default.
      field(
          out,
          frame.pointArrays().stream().filter(array -> !array.equals(ids)).toList(),
          frame.labels());
    }
    return FileNames.name(file);
  }

  @Override
  public Optional<SeriesFolder.ViewerIndex> viewerIndex(List<SeriesFolder.WrittenFrame> entries) {
    return Optional.of(new SeriesFolder.ViewerIndex(OwnSeries.LEGACY_INDEX, json(entries)));
  }

  private static String json(List<SeriesFolder.WrittenFrame> entries) {
    return entries.stream()
        .map(entry -> "    {\"name\": \"" + entry.file() + "\", \"time\": " + entry.time() + "}")
        .collect(
            Collectors.joining(
                ",\n",
                "{\n  \"file-series-version\": \"1.0\",\n  \"comment\": \""
                    + OwnSeries.MARK
                    + "\",\n  \"files\": [\n",
                "\n  ]\n}\n"));
  }

  private static void field(OutputFile out, List<DataArray> arrays, ArrayLabels labels)
      throws IOException {
    if (!arrays.isEmpty()) {
      out.write("FIELD FieldData " + arrays.size() + "\n");
    }
    for (DataArray array : arrays) {
      array(
          out,
          escape(array.name())
              + " "
              + array.components()
              + " "
              + array.tuples()
              + " "
              + type(array),
          array);
      if (!labels.of(array).isEmpty()) {
        out.write(
            labels.of(array).stream()
                .map(name -> name.isEmpty() ? "" : escape(name))
                .collect(Collectors.joining("\n", "METADATA\nCOMPONENT_NAMES\n", "\n\n")));
      }
    }
  }

  private static void array(OutputFile out, String header, DataArray array) throws IOException {
    out.write(header + "\n");
    out.write(array);
    out.write("\n");
  }

  /** Writes bytes as %XX where they would end the name or make a keyword of it. */
  private static String escape(String name) {
    boolean keyword = name.toLowerCase(Locale.ROOT).matches("(?s)metadata.*|null_array");
    var text = new StringBuilder();
    for (byte b : name.getBytes(UTF_8)) {
      boolean plain = b > ' ' && b < 127 && b != '%' && b != '"' && !(keyword && text.isEmpty());
      text.append(
          plain ? Character.toString(b) : "%" + HexFormat.of().withUpperCase().toHexDigits(b));
    }
    return text.isEmpty() ? "unnamed" : text.toString();
  }

  private static String type(DataArray array) {
    return switch (array.type()) {
      case INT8 -> "signed_char";
      case UINT8 -> "unsigned_char";
      case INT16 -> "short";
      case UINT16 -> "unsigned_short";
      case INT32 -> "int";
      case UINT32 -> "unsigned_int";
      case INT64 -> "vtktypeint64";
      case UINT64 -> "vtktypeuint64";
      case FLOAT32 -> "float";
      case FLOAT64 -> "double";
    };
  }
}
