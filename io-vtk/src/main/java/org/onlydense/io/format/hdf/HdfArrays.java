package org.onlydense.io.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.BinaryValues;
import org.onlydense.io.format.Bytes;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Source;

/** Reads ranges of rows from the data sets of one HDF5 file. */
record HdfArrays(HdfFormat format, Path file) {

  /** Returns any node at a path below a group. Links are not followed: they can leave the file. */
  static @Nullable Node find(Group group, String... path) {
    Node node = group;
    for (String name : path) {
      node = node instanceof Group parent ? parent.getChildren().get(name) : null;
    }
    return node == null || node.isLink() ? null : node;
  }

  Dataset dataset(Group group, String... path) {
    if (find(group, path) instanceof Dataset dataset) {
      return dataset;
    }
    throw new InputException(file, "has no data set " + group.getPath() + String.join("/", path));
  }

  /** Returns the children of a group that may be missing, by name. */
  static Map<String, Node> children(Group group, String name) {
    return find(group, name) instanceof Group found ? new TreeMap<>(found.getChildren()) : Map.of();
  }

  static double[] numbers(Node node, String attribute, double... fallback) {
    Attribute found = node.getAttributes().get(attribute);
    Object data = found == null || found.isEmpty() ? null : found.getData();
    return data == null
        ? fallback
        : flatten(data)
            .filter(Number.class::isInstance)
            .mapToDouble(n -> ((Number) n).doubleValue())
            .toArray();
  }

  static String text(Node node, String attribute) {
    Attribute found = node.getAttributes().get(attribute);
    return found == null
        ? ""
        : flatten(found.getData()).map(String::valueOf).collect(Collectors.joining()).trim();
  }

  private static Stream<Object> flatten(Object data) {
    return data.getClass().isArray()
        ? IntStream.range(0, Array.getLength(data))
            .mapToObj(i -> Array.get(data, i))
            .flatMap(HdfArrays::flatten)
        : Stream.of(data);
  }

  /** Returns why a node's values cannot be read, if so. */
  static Optional<String> fault(Node node) {
    if (!(node instanceof Dataset data
        && (data.getDataType() instanceof FloatingPoint
            || data.getDataType() instanceof FixedPoint))) {
      return Optional.of("it is not an array of numbers");
    }
    if (StoredNumbers.of(data.getDataType()).isEmpty()) {
      return Optional.of(
          "its type of number, of %d bytes, is not read; write it with 32 or 64 bits"
              .formatted(data.getDataType().getSize()));
    }
    try {
      data.getFilters();
      return Optional.empty();
    } catch (HdfException e) {
      Throwable missing =
          Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
              .filter(HdfFilterException.class::isInstance)
              .findFirst()
              .orElseThrow(() -> e);
      return Optional.of(
          "its HDF5 filter (%s) is not read; h5repack -f NONE writes the file without it"
              .formatted(String.valueOf(missing.getMessage()).replaceFirst(".*?: ", "")));
    }
  }

  private StoredNumbers stored(Dataset dataset) {
    Optional<String> fault = fault(dataset);
    if (fault.isPresent()) {
      throw new InputException(file, dataset.getPath() + " is needed, but " + fault.get());
    }
    return StoredNumbers.of(dataset.getDataType()).orElseThrow();
  }

  static long rows(Dataset dataset) {
    long[] shape = dataset.getDimensionsAsLong();
    return shape.length == 0 ? 0 : shape[0];
  }

  /** Returns the number of values in a row. */
  static long width(Dataset dataset) {
    return Arrays.stream(dataset.getDimensionsAsLong()).skip(1).reduce(1, Math::multiplyExact);
  }

  /** Reads a few rows now. */
  DataArray load(Dataset dataset, long start, long count) {
    LazyArray rows = array(dataset, start, count, width(dataset));
    if (count == 0 || dataset instanceof ContiguousDataset) {
      return rows.load();
    }
    return decode(
        dataset,
        start,
        (int) count,
        DataArray.zeros(rows.name(), rows.type(), rows.components(), rows.tuples()));
  }

  LazyArray whole(Dataset dataset) {
    return array(dataset, 0, rows(dataset), width(dataset));
  }

  /** Describes rows as tuples of the given number of components. */
  LazyArray array(Dataset dataset, long start, long count, long components) {
    String name = dataset.getName();
    String path = dataset.getPath();
    StoredNumbers stored = stored(dataset);
    ValueType type = stored.type();
    if (start < 0 || count < 0 || start > rows(dataset) - count) {
      throw InputException.incomplete(
          file,
          "%s has %d rows, too few for the %d from row %d that the file declares"
              .formatted(path, rows(dataset), count, start));
    }
    long size = dataset.getHdfFile().size();
    long values = Math.multiplyExact(count, width(dataset));
    int tuples =
        Limits.tuples(
            file,
            name,
            values / Math.max(1, components),
            components,
            size * Limits.RATIO / type.bytes());
    Limits.array(file, name, values * type.bytes());
    if (tuples * components != values) {
      throw new InputException(file, path + " does not have the shape of its grid");
    }
    if (dataset instanceof ContiguousDataset plain && tuples > 0) {
      long offset =
          dataset.getHdfFile().getUserBlockSize()
              + plain.getDataAddress()
              + start * width(dataset) * stored.bytes();
      if (dataset.isEmpty() || values * stored.bytes() > size - offset) {
        throw InputException.incomplete(file, "is cut off: " + path + " is not stored");
      }
      if (!stored.isPlain()) {
        return LazyArray.of(
            name,
            type,
            (int) components,
            tuples,
            () -> unpack(stored, offset, DataArray.zeros(name, type, (int) components, tuples)));
      }
      ByteOrder order = stored.order();
      return new LazyArray(
          name,
          type,
          (int) components,
          tuples,
          () -> new BinaryValues(Source.binary(file).open(offset), type, order));
    }
    Function<HdfFile, DataArray> read =
        root ->
            decode(
                root.getDatasetByPath(path),
                start,
                (int) count,
                DataArray.zeros(name, type, (int) components, tuples));
    return LazyArray.of(name, type, (int) components, tuples, () -> format.with(file, read));
  }

  /** Fills {@code result} from a place in the file, and returns it. */
  private DataArray unpack(StoredNumbers stored, long offset, DataArray result) {
    var buffer = ByteBuffer.allocate(1 << 15);
    try (Bytes bytes = Source.binary(file).open(offset)) {
      for (int done = 0; done < result.length(); ) {
        int part = Math.min(result.length() - done, buffer.capacity() / stored.bytes());
        bytes.fill(buffer.clear().limit(part * stored.bytes()));
        stored.decode(buffer.flip(), result.storage(), done, part);
        done += part;
      }
    }
    return result;
  }

  /** Fills {@code result} with rows of a chunked or compact data set, and returns it. */
  private DataArray decode(Dataset dataset, long start, int count, DataArray result) {
    int[] sizes =
        Arrays.stream(dataset.getDimensionsAsLong())
            .mapToInt(n -> (int) Math.min(n, Integer.MAX_VALUE))
            .toArray();
    int width = (int) width(dataset);
    StoredNumbers stored = stored(dataset);
    int bytes = stored.bytes();
    if (!(dataset instanceof ChunkedDataset chunked)) {
      ByteBuffer all = ((DatasetBase) dataset).getDataBuffer().slice();
      stored.decode(
          all.position((int) start * width * bytes), result.storage(), 0, result.length());
      return result;
    }
    int[] chunk = chunked.getChunkDimensions();
    Limits.memory(
        file,
        "a chunk of " + dataset.getPath(),
        4 * Arrays.stream(chunk).asLongStream().reduce(bytes, Math::multiplyExact));
    if (Arrays.equals(chunk, 1, chunk.length, sizes, 1, sizes.length)
        && start + count <= Integer.MAX_VALUE) {
      // Chunks of whole rows are copied in bulk, where jHDF's slices go value by value.
      IntStream.rangeClosed((int) start / chunk[0], (int) (start + count - 1) / chunk[0])
          .parallel()
          .forEach(
              index -> {
                int[] corner = new int[chunk.length];
                corner[0] = index * chunk[0];
                long from = Math.max(start, corner[0]);
                long to = Math.min(start + count, (long) corner[0] + chunk[0]);
                ByteBuffer data = ByteBuffer.wrap(chunked.getDecompressedChunk(corner));
                data.position((int) (from - corner[0]) * width * bytes);
                stored.decode(
                    data,
                    result.storage(),
                    (int) (from - start) * width,
                    (int) (to - from) * width);
              });
      return result;
    }
    long[] corner = new long[sizes.length];
    corner[0] = start;
    sizes[0] = count;
    ByteBuffer slice = ((DatasetBase) dataset).getSliceDataBuffer(corner, sizes);
    stored.decode(slice, result.storage(), 0, result.length());
    return result;
  }
}
