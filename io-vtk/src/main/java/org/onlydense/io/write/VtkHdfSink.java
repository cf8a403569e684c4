package org.onlydense.io.write;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.InputException;
import org.onlydense.io.OwnSeries;
import org.onlydense.io.format.FileNames;

/** Writes all frames to one VTKHDF 2.0 file. Frames of the same size and mesh share their cells. */
final class VtkHdfSink implements FrameSink {
  private final SeriesFolder folder;
  private final boolean compressed;
  private final Map<List<String>, Hdf5Dataset> datasets = new LinkedHashMap<>();
  private final XdmfIndex index = new XdmfIndex();
  private @Nullable Hdf5File file;
  private Set<String> pointNames = Set.of();
  private Set<String> fieldNames = Set.of();
  private int steps;
  private int parts;
  private long firstCell;
  private long firstCorner;
  private Connectivity mesh = Connectivity.NONE;
  private int size;

  VtkHdfSink(SeriesFolder folder, boolean compressed) {
    this.folder = folder;
    this.compressed = compressed;
  }

  @Override
  public String add(double time, Frame frame) throws IOException {
    Path path = folder.whole();
    Map<String, DataArray> points = named(frame.pointArrays());
    Map<String, DataArray> fields = named(frame.fieldArrays());
    if (file == null) {
      file = new Hdf5File(path);
      pointNames = points.keySet();
      fieldNames = fields.keySet();
    }
    if ((frame.size() > 0 && !points.keySet().equals(pointNames))
        || !fields.keySet().equals(fieldNames)) {
      throw mismatch("other arrays");
    }
    if (steps == 0 || frame.size() != size || !frame.cells().equals(mesh)) {
      addCells(frame);
    }
    append(DataArray.of("", 1, new double[] {time}), "Steps", "Values");
    append(1, "Steps", "NumberOfParts");
    append(parts - 1L, "Steps", "PartOffsets");
    append(firstCell, "Steps", "CellOffsets");
    append(firstCorner, "Steps", "ConnectivityIdOffsets");
    long offset = append(frame.points(), "Points");
    append(offset, "Steps", "PointOffsets");
    List<XdmfIndex.Slice> slices =
        new ArrayList<>(List.of(XdmfIndex.Slice.of(frame.points(), "Points", offset)));
    for (String name : pointNames) {
      DataArray array = points.get(name);
      long row = array == null ? 0 : append(array, "PointData", name);
      append(row, "Steps", "PointDataOffsets", name);
      // XDMF parts a file from its data set with a colon, and trims the path.
      if (array != null && name.matches("[^:\\p{C}]*[^:\\s\\p{C}]")) {
        slices.add(XdmfIndex.Slice.of(array, "PointData/" + name, row));
      }
    }
    index.add(time, slices, frame.ids().map(DataArray::name).orElse(null));
    for (Map.Entry<String, DataArray> field : fields.entrySet()) {
      DataArray array = field.getValue();
      append(
          append(array, "FieldData", field.getKey()), "Steps", "FieldDataOffsets", field.getKey());
      append(
          DataArray.of("", 2, new long[] {array.components(), array.tuples()}),
          "Steps",
          "FieldDataSizes",
          field.getKey());
    }
    steps++;
    return FileNames.name(path);
  }

  /** A slash would start a subgroup, and a lone dot means the group itself. */
  private static Map<String, DataArray> named(List<DataArray> arrays) {
    Map<String, DataArray> byName = new LinkedHashMap<>();
    for (DataArray array : arrays) {
      String name = array.name().replaceAll("[/\\x00]|^\\.?$", "_");
      while (byName.putIfAbsent(name, array) != null) {
        name += "_";
      }
    }
    return byName;
  }

  private void addCells(Frame frame) throws IOException {
    size = frame.size();
    mesh = frame.cells();
    parts++;
    Connectivity all = mesh.covering(size);
    append(size, "NumberOfPoints");
    append(all.size(), "NumberOfCells");
    append(all.corners().length, "NumberOfConnectivityIds");
    firstCell = append(DataArray.of("", 1, all.types()), "Types");
    firstCorner =
        append(
            DataArray.of("", 1, IntStream.of(all.corners()).asLongStream().toArray()),
            "Connectivity");
    append(
        DataArray.of("", 1, IntStream.rangeClosed(0, all.size()).mapToLong(all::start).toArray()),
        "Offsets");
  }

  private void append(long value, String... path) throws IOException {
    append(DataArray.of("", 1, new long[] {value}), path);
  }

  /** Returns the row at which the array starts. */
  private long append(DataArray array, String... path) throws IOException {
    Hdf5Dataset dataset = datasets.get(List.of(path));
    if (dataset == null || (dataset.rows() == 0 && !dataset.fits(array))) {
      dataset = new Hdf5Dataset(Objects.requireNonNull(file), array, compressed);
      datasets.put(List.of(path), dataset);
    }
    if (array.tuples() > 0 && !dataset.fits(array)) {
      throw mismatch("another type or width of '" + array.name() + "'");
    }
    long start = dataset.rows();
    dataset.append(array);
    return start;
  }

  private InputException mismatch(String what) {
    return new InputException(
        folder.directory(),
        "frame "
            + steps
            + " has "
            + what
            + " than the first, which VTKHDF cannot hold; choose --fields or another --format");
  }

  @Override
  public void finish() throws IOException {
    Hdf5File out = Objects.requireNonNull(file);
    out.finish(out.group(Map.of("VTKHDF", group(out, List.of()))));
    out.close();
  }

  @Override
  public Optional<SeriesFolder.ViewerIndex> viewerIndex(List<SeriesFolder.WrittenFrame> frames) {
    String text =
        index.text(
            frames.get(0).file(),
            path -> Objects.requireNonNull(datasets.get(List.of(path.split("/", -1)))).rows());
    return Optional.of(new SeriesFolder.ViewerIndex(OwnSeries.XDMF_INDEX, text));
  }

  private long group(Hdf5File out, List<String> path) throws IOException {
    Map<String, Long> children = new LinkedHashMap<>();
    for (Map.Entry<List<String>, Hdf5Dataset> entry : datasets.entrySet()) {
      List<String> full = entry.getKey();
      if (full.size() > path.size()
          && full.subList(0, path.size()).equals(path)
          && !children.containsKey(full.get(path.size()))) {
        boolean leaf = full.size() == path.size() + 1;
        children.put(
            full.get(path.size()),
            leaf ? entry.getValue().finish() : group(out, full.subList(0, path.size() + 1)));
      }
    }
    if (path.isEmpty()) {
      return out.group(
          children,
          Hdf5File.attribute("Version", 2, 0),
          Hdf5File.attribute("Type", "UnstructuredGrid"));
    }
    return path.equals(List.of("Steps"))
        ? out.group(children, Hdf5File.attribute("NSteps", steps))
        : out.group(children);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
