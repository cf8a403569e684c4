package org.onlydense.io.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.links.ExternalLink;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.BlockBuilder.Association;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.Grids;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;

/** One step of a VTKHDF data set: polygonal data, or a grid of any kind. */
final class VtkHdf {
  private static final List<String> TOPOLOGIES = List.of("Vertices", "Lines", "Polygons", "Strips");

  /** The paths below a data set's group that the format defines. */
  private static final Pattern LAYOUT =
      Pattern.compile(
          "Points|[XYZ]Coordinates|(Point|Cell|Field)Data/|Steps/(Values|NumberOfParts|\\w+(Offsets|Sizes)/?)"
              + "|((Vertices|Lines|Polygons|Strips)/)?(Types|(Face)?Connectivity|(Face|Polyhedron)?Offsets"
              + "|PolyhedronToFaces|NumberOf(Points|Cells|Faces|(Face)?ConnectivityIds|PolyhedronToFaceIds))");

  private final HdfArrays arrays;
  private final Path file;
  private final Group root;
  private final int step;
  private final double[] times;
  private final Map<String, End> ends = new TreeMap<>();

  /** The row after the last that this step takes from a data set, and its table of offsets. */
  private record End(Dataset data, long row, String table) {}

  private VtkHdf(HdfArrays arrays, Group root, int step) {
    this.arrays = arrays;
    this.file = arrays.file();
    this.root = root;
    this.times = ownTimes(arrays, root);
    this.step = times.length == 0 ? 0 : step;
    if (this.step >= Math.max(1, times.length)) {
      throw InputException.incomplete(file, root.getPath() + " has no step " + step);
    }
  }

  static List<Block> blocks(HdfArrays arrays, Group root, int step) {
    List<Group> members = members(root);
    List<Block> blocks = new ArrayList<>();
    for (Group member : members) {
      String name = members.size() == 1 ? "" : "/" + member.getName();
      var reader = new VtkHdf(arrays, member, step);
      Block.noting(reader.blocks(), reader.surplus())
          .forEach(block -> blocks.add(block.named(name)));
    }
    return blocks;
  }

  static double[] times(HdfArrays arrays, Group root) {
    return members(root).stream()
        .map(member -> ownTimes(arrays, member))
        .max(Comparator.comparingInt(times -> times.length))
        .orElse(new double[0]);
  }

  /** Tells the nodes that {@link #blocks} answers for. */
  static Predicate<Node> layout(Group root) {
    Set<String> homes = members(root).stream().map(Node::getPath).collect(Collectors.toSet());
    return node -> {
      String path = node.getPath();
      return IntStream.rangeClosed(1, path.length())
          .filter(at -> path.charAt(at - 1) == '/' && homes.contains(path.substring(0, at)))
          .anyMatch(at -> LAYOUT.matcher(path.substring(at)).matches());
    };
  }

  /** Returns the data sets of a composite file, or the file's one data set. */
  private static List<Group> members(Group root) {
    if (!List.of("MultiBlockDataSet", "PartitionedDataSetCollection")
        .contains(HdfArrays.text(root, "Type"))) {
      return List.of(root);
    }
    if (root.getChildren().values().stream().anyMatch(ExternalLink.class::isInstance)) {
      throw new InputException(
          root.getFileAsPath(),
          "links to blocks in other files, and links are not followed; give those files as the input");
    }
    return new TreeMap<>(root.getChildren())
        .values().stream()
            .filter(child -> child instanceof Group && !HdfArrays.text(child, "Type").isEmpty())
            .map(Group.class::cast)
            .toList();
  }

  private static double[] ownTimes(HdfArrays arrays, Group root) {
    if (!(HdfArrays.find(root, "Steps", "Values") instanceof Dataset values)
        || HdfArrays.rows(values) == 0) {
      return new double[0];
    }
    long count =
        (long) HdfArrays.numbers(values.getParent(), "NSteps", (double) HdfArrays.rows(values))[0];
    Limits.count(arrays.file(), count, Limits.FRAMES, "steps");
    return arrays.load(values, 0, count).toDoubles();
  }

  private List<Block> blocks() {
    String type = HdfArrays.text(root, "Type");
    if (type.equals("ImageData")
        || (type.isEmpty() && root.getAttributes().containsKey("WholeExtent"))) {
      int[] extent = Grids.extent(file, HdfArrays.numbers(root, "WholeExtent"));
      return List.of(grid(extent, image(extent)));
    }
    if (type.equals("StructuredGrid") || type.equals("RectilinearGrid")) {
      int[] extent = extent();
      return List.of(
          grid(extent, type.equals("StructuredGrid") ? structured() : rectilinear(extent)));
    }
    if (!List.of("PolyData", "UnstructuredGrid", "").contains(type)) {
      throw new InputException(
          file, "holds the VTKHDF type " + Numbers.quote(type) + ", which has no particles");
    }
    Dataset counts = arrays.dataset(root, "NumberOfPoints");
    long firstPart = atStep(0, 0, "PartOffsets");
    long parts = atStep(HdfArrays.rows(counts) / Math.max(1, times.length), 0, "NumberOfParts");
    Limits.count(file, parts, Limits.FILES_PER_FRAME, "parts");
    DataArray sizes = arrays.load(counts, firstPart, parts);
    List<Topology> topologies =
        type.equals("PolyData")
            ? IntStream.range(0, 4)
                .mapToObj(
                    i -> topology(HdfArrays.find(root, TOPOLOGIES.get(i)), i, firstPart, parts))
                .toList()
            : List.of(topology(root, 0, firstPart, parts));
    long pointOffset = atStep(0, 0, "PointOffsets");
    long cellOffset = topologies.stream().mapToLong(Topology::firstCell).sum();
    List<Block> blocks = new ArrayList<>();
    long points = 0;
    long cells = 0;
    for (int part = 0; part < parts; part++) {
      int index = part;
      int size = Limits.points(file, sizes.getLong(part));
      long count = topologies.stream().mapToLong(topology -> topology.cells(index)).sum();
      Limits.count(file, count, Limits.POINTS, "cells");
      BlockBuilder block = builder();
      addArrays(block, Association.POINT, "PointData", pointOffset, points, size);
      addArrays(block, Association.CELL, "CellData", cellOffset, cells, count);
      Dataset all = arrays.dataset(root, "Points");
      LazyArray positions = arrays.array(all, pointOffset + points, size, HdfArrays.width(all));
      ends.put(all.getPath(), new End(all, pointOffset + points + size, "PointOffsets"));
      Limits.expansion(file, positions.bytes(), root.getHdfFile().size());
      Cells described = topologies.get(0).describe(part, size, (int) count);
      Map<Cells.Kind, Topology> lists = new EnumMap<>(Cells.Kind.class);
      Iterator<Cells.Kind> kinds = EnumSet.allOf(Cells.Kind.class).iterator();
      topologies.forEach(topology -> lists.put(kinds.next(), topology));
      blocks.add(
          block.particles(
              positions,
              topologies.size() == 1
                  ? described
                  : described.listing(
                      kind -> {
                        Topology own = Objects.requireNonNull(lists.get(kind));
                        return kind.read(
                            file, size, (int) own.cells(index), () -> own.lists(index));
                      })));
      points += size;
      cells += count;
    }
    return blocks;
  }

  /** Names the data sets that go on after the rows of the last step, and of every other. */
  private List<Note> surplus() {
    return ends.values().stream()
        .filter(end -> step >= times.length - 1 && end.row < HdfArrays.rows(end.data))
        .filter(end -> !startsLater(end))
        .map(
            end ->
                Note.ofLoss(
                    "the last rows of " + end.data.getPath() + " are left out: no step has them"))
        .toList();
  }

  /** The last step may use an earlier one's rows again. */
  private boolean startsLater(End end) {
    return times.length > 0
        && HdfArrays.find(root, ("Steps/" + end.table).split("/", -1)) instanceof Dataset table
        && Arrays.stream(
                arrays.load(table, 0, Math.min(times.length, HdfArrays.rows(table))).toDoubles())
            .anyMatch(start -> start >= end.row && start < HdfArrays.rows(end.data));
  }

  /** Describes this step's rows of an array in PointData, CellData or FieldData. */
  private LazyArray rows(Dataset data, long start, long count, long components) {
    String table = data.getParent().getName() + "Offsets/" + data.getName();
    ends.put(data.getPath(), new End(data, start + count, table));
    return arrays.array(data, start, count, components);
  }

  private Topology topology(@Nullable Node group, int column, long firstPart, long parts) {
    return new Topology(
        arrays,
        group instanceof Group found ? found : null,
        firstPart,
        parts,
        atStep(0, column, "CellOffsets"),
        atStep(0, column, "ConnectivityIdOffsets"));
  }

  /** Returns this step's entry in a table of the Steps group. */
  private long atStep(long fallback, int column, String... path) {
    String[] full = Stream.concat(Stream.of("Steps"), Stream.of(path)).toArray(String[]::new);
    if (times.length == 0
        || !(HdfArrays.find(root, full) instanceof Dataset table)
        || HdfArrays.rows(table) == 0) {
      return fallback;
    }
    DataArray row = arrays.load(table, step, 1);
    return column < row.length() ? row.getLong(column) : fallback;
  }

  private BlockBuilder builder() {
    var block = new BlockBuilder(file);
    block.time(times.length == 0 ? null : Double.valueOf(times[step]));
    forEachArray(
        block,
        "FieldData",
        data -> {
          long offset = atStep(-1, 0, "FieldDataOffsets", data.getName());
          long count =
              offset < 0 ? HdfArrays.rows(data) : atStep(1, 1, "FieldDataSizes", data.getName());
          block.add(
              Association.FIELD, rows(data, Math.max(0, offset), count, HdfArrays.width(data)));
        });
    return block;
  }

  private void addArrays(
      BlockBuilder block, Association to, String group, long usual, long before, long count) {
    forEachArray(
        block,
        group,
        data -> {
          long offset = atStep(usual, 0, group + "Offsets", data.getName());
          block.add(to, rows(data, offset + before, count, HdfArrays.width(data)));
        });
  }

  private void forEachArray(BlockBuilder block, String group, Consumer<Dataset> action) {
    HdfArrays.children(root, group)
        .forEach(
            (name, node) -> {
              HdfArrays.fault(node)
                  .ifPresentOrElse(
                      fault -> block.skip(name, fault), () -> action.accept((Dataset) node));
            });
  }

  private Block grid(int[] extent, LazyArray points) {
    BlockBuilder block = builder();
    for (Association to : List.of(Association.POINT, Association.CELL)) {
      int size =
          Math.max(
              1, Grids.size(file, to == Association.POINT ? extent : Grids.cellExtent(extent)));
      String group = to == Association.POINT ? "PointData" : "CellData";
      forEachArray(
          block,
          group,
          data -> {
            long start = times.length == 0 ? 0 : atStep(step, 0, group + "Offsets", data.getName());
            long rows = times.length == 0 ? HdfArrays.rows(data) : 1;
            block.add(to, rows(data, start, rows, rows * HdfArrays.width(data) / size));
          });
    }
    return block.grid(points, extent);
  }

  private LazyArray image(int[] extent) {
    return Grids.image(
        file,
        extent,
        HdfArrays.numbers(root, "Origin", 0, 0, 0),
        HdfArrays.numbers(root, "Spacing", 1, 1, 1),
        HdfArrays.numbers(root, "Direction", Grids.identity()));
  }

  private int[] extent() {
    double[] n = HdfArrays.numbers(root, "Dimensions");
    return Grids.extent(
        file,
        n.length == 3
            ? new double[] {0, n[0] - 1, 0, n[1] - 1, 0, n[2] - 1}
            : HdfArrays.numbers(root, "WholeExtent"));
  }

  /** Points that move have a dimension for time, before those of the grid. */
  private LazyArray structured() {
    Dataset points = arrays.dataset(root, "Points");
    boolean once = times.length == 0 || HdfArrays.width(points) != 3L * Grids.size(file, extent());
    return once
        ? arrays.array(points, 0, HdfArrays.rows(points), 3)
        : arrays.array(points, atStep(step, 0, "PointOffsets"), 1, 3);
  }

  private LazyArray rectilinear(int[] extent) {
    int[] n = Grids.dimensions(extent);
    List<LazyArray> axes = new ArrayList<>();
    for (String name : List.of("XCoordinates", "YCoordinates", "ZCoordinates")) {
      axes.add(
          arrays.array(
              arrays.dataset(root, name), atStep(0, 0, name + "Offsets"), n[axes.size()], 1));
    }
    return Grids.rectilinear(file, extent, axes);
  }
}
