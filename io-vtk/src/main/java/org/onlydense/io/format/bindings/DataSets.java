package org.onlydense.io.format.bindings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.BlockBuilder.Association;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.Grids;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.storage.Storage;

/** Copies VTK's data sets into blocks. */
record DataSets(Bindings vtk, Path file) {
  private static final Map<String, ValueType> REAL =
      Map.of("float", ValueType.FLOAT32, "double", ValueType.FLOAT64);

  List<Block> blocks(VtkObject data) {
    if (data.is("vtkDataSet")) {
      return List.of(block(data));
    }
    List<Block> blocks = new ArrayList<>();
    if (data.is("vtkCompositeDataSet")) {
      VtkObject leaves = data.call("NewIterator");
      for (leaves.call("InitTraversal");
          leaves.number("IsDoneWithTraversal") == 0;
          leaves.call("GoToNextItem")) {
        VtkObject leaf = leaves.call("GetCurrentDataObject");
        if (leaf.is("vtkDataSet")) {
          blocks.add(block(leaf).named("/block " + leaves.number("GetCurrentFlatIndex")));
        }
      }
      // NewIterator hands over a reference besides the one that its Java object holds.
      leaves.call("FastDelete");
    }
    return blocks;
  }

  private Block block(VtkObject data) {
    var block = new BlockBuilder(file);
    add(block, Association.POINT, data.call("GetPointData"));
    add(block, Association.CELL, data.call("GetCellData"));
    add(block, Association.FIELD, data.call("GetFieldData"));
    if (data.is("vtkImageData")) {
      VtkObject matrix = data.call("GetDirectionMatrix");
      double[] direction =
          IntStream.range(0, 9)
              .mapToDouble(i -> (Double) matrix.call("GetElement", i / 3, i % 3).value())
              .toArray();
      return block.grid(
          Grids.image(
              file,
              extent(data),
              (double[]) data.call("GetOrigin").value(),
              (double[]) data.call("GetSpacing").value(),
              direction),
          extent(data));
    }
    if (data.is("vtkRectilinearGrid")) {
      List<LazyArray> axes =
          Stream.of("X", "Y", "Z")
              .map(axis -> LazyArray.of(copy(data.call("Get" + axis + "Coordinates"))))
              .toList();
      return block.grid(Grids.rectilinear(file, extent(data), axes), extent(data));
    }
    VtkObject stored = data.call("GetPoints");
    LazyArray points =
        stored.isNull() ? LazyArray.NO_POINTS : LazyArray.of(copy(stored.call("GetData")));
    return data.is("vtkStructuredGrid")
        ? block.grid(points, extent(data))
        : block.particles(points, cells(data, points.tuples()));
  }

  private static int[] extent(VtkObject grid) {
    return (int[]) grid.call("GetExtent").value();
  }

  /**
   * VTK's objects are gone once the file is read, so a mesh's lists are copied now. Vertices are
   * needed only for cell data, which is moved before.
   */
  private Cells cells(VtkObject data, int points) {
    int count = data.number("GetNumberOfCells");
    if (count == 0) {
      return Cells.NONE;
    }
    if (data.is("vtkPolyData")) {
      Cells cells =
          Cells.polygonal(
              file, points, count, data.number("GetNumberOfVerts"), () -> lists(data, "GetVerts"));
      Connectivity all =
          !cells.hasShapes().get()
              ? Connectivity.NONE
              : cells
                  .listing(
                      kind ->
                          kind.read(
                              file,
                              points,
                              data.number("GetNumberOf" + kind.tag()),
                              () -> lists(data, "Get" + kind.tag())))
                  .all()
                  .get();
      return cells.listing(kind -> all.where(cell -> Cells.Kind.of(all.types()[cell]) == kind));
    }
    LazyArray types = LazyArray.of(copy(data.call("GetCellTypesArray")));
    Cells cells = Cells.unstructured(file, points, types, () -> lists(data, "GetCells"));
    if (!cells.hasShapes().get()) {
      return cells;
    }
    Cells.Lists copied = lists(data, "GetCells");
    return Cells.unstructured(file, points, types, () -> copied);
  }

  private Cells.Lists lists(VtkObject data, String getter) {
    VtkObject cells = data.call(getter);
    return new Cells.Lists(
        copy(cells.call("GetOffsetsArray")), 1, copy(cells.call("GetConnectivityArray")));
  }

  private void add(BlockBuilder block, Association association, VtkObject arrays) {
    for (int i = 0; i < arrays.number("GetNumberOfArrays"); i++) {
      VtkObject array = arrays.call("GetAbstractArray", i);
      if (array.is("vtkDataArray")) {
        block.add(
            association,
            LazyArray.of(copy(array))
                .withComponentNames(
                    IntStream.range(0, array.number("GetNumberOfComponents"))
                        .mapToObj(
                            c -> Objects.toString(array.call("GetComponentName", c).target(), ""))
                        .toList()));
      } else if (!array.isNull()) {
        block.skip(array.text("GetName"), "it holds text");
      }
    }
  }

  private DataArray copy(VtkObject array) {
    ValueType type = type(array);
    String name = array.text("GetName");
    DataArray result =
        DataArray.zeros(
            name.isEmpty() ? "unnamed" : name,
            type,
            array.number("GetNumberOfComponents"),
            array.number("GetNumberOfTuples"));
    if (result.length() == 0) {
      return result;
    }
    // Only some array classes can hand their values to Java in bulk.
    String carrier =
        type == ValueType.FLOAT32
            ? "vtkFloatArray"
            : type == ValueType.FLOAT64
                ? "vtkDoubleArray"
                : type == ValueType.INT32 ? "vtkIntArray" : "vtkLongArray";
    VtkObject bulk = array;
    if (!array.is(carrier)) {
      bulk = vtk.create(carrier);
      bulk.call("DeepCopy", array);
    }
    Object values = bulk.call("GetJavaArray").value();
    if (values instanceof long[] wide) {
      IntStream.range(0, result.length()).forEach(i -> Storage.set(result.storage(), i, wide[i]));
    } else {
      System.arraycopy(values, 0, result.storage(), 0, result.length());
    }
    return result;
  }

  private static ValueType type(VtkObject array) {
    String name = array.text("GetDataTypeAsString");
    int bytes = Math.max(1, array.number("GetDataTypeSize"));
    boolean unsigned = name.startsWith("unsigned") || name.equals("bit");
    return REAL.getOrDefault(
        name,
        Arrays.stream(ValueType.values())
            .filter(type -> type.bytes() == bytes && type.isUnsigned() == unsigned)
            .findFirst()
            .orElseThrow());
  }
}
