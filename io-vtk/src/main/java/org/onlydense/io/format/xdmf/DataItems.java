package org.onlydense.io.format.xdmf;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.BinaryFile;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.hdf.HdfFormat;
import org.onlydense.io.storage.Storage;

/** Describes the arrays that DataItem elements stand for. */
final class DataItems {

  /** Where an item's values lie: a file, and for HDF5 a data set in it. */
  record Location(Path file, String dataset) {
    boolean isBinary() {
      return dataset.equals("/");
    }
  }

  private record Inline(double[] values, boolean whole) {}

  private final HdfFormat hdf;

  /** By their text, which many items or steps may share. */
  private final Map<String, SoftReference<Inline>> inlined =
      Collections.synchronizedMap(new WeakHashMap<>());

  DataItems(HdfFormat hdf) {
    this.hdf = hdf;
  }

  /** Returns one path for all spellings of a file's folder. */
  static Path canonical(Path file) {
    try {
      return file.toAbsolutePath().resolveSibling(".").toRealPath().resolve(FileNames.name(file));
    } catch (IOException reportedOnReading) {
      return file;
    }
  }

  static Optional<Location> location(XdmfElement item) {
    String format = item.kind("format", "xml");
    if (!item.name().equalsIgnoreCase("DataItem")
        || !item.children().isEmpty()
        || format.equals("xml")) {
      return Optional.empty();
    }
    int colon = format.equals("binary") ? item.text().length() : item.text().lastIndexOf(':');
    if (colon < 0) {
      throw item.error("needs FILE:/DATASET, not " + Numbers.quote(item.text()));
    }
    return Optional.of(
        new Location(
            FileNames.resolve(item.file(), item.text().substring(0, colon).strip()),
            ("/" + item.text().substring(colon).replace(":", "").strip()).replaceAll("/+", "/")));
  }

  /** Returns nothing for a faulty item, which matters only if it is read. */
  static Optional<Location> locationIfSound(XdmfElement item) {
    try {
      return location(item);
    } catch (InputException reportedOnReading) {
      return Optional.empty();
    }
  }

  /** Returns how an item lies in its file, without opening that. */
  Coverage.View view(XdmfElement item) {
    String format = item.children().isEmpty() ? item.kind("format", "") : "";
    List<Long> shape =
        format.equals("hdf") && item.kind("dimensions", "").isEmpty()
            ? List.of()
            : Arrays.stream(shape(item)).boxed().toList();
    return format.equals("binary")
        ? new Coverage.View(seek(item), type(item).bytes(), shape)
        : new Coverage.View(0, 1, shape);
  }

  /** Returns why the data set that an item names or takes a slab of cannot be read, if so. */
  Optional<String> fault(XdmfElement item) {
    if (isSlab(item)) {
      return fault(item.children().get(1));
    }
    return item.kind("format", "").equals("hdf")
        ? location(item).flatMap(at -> hdf.fault(existing(item, at), at.dataset))
        : Optional.empty();
  }

  private static Path existing(XdmfElement item, Location location) {
    FileNames.requireListed(item.file(), location.file);
    return location.file;
  }

  /** Returns the stated dimensions, slowest first. */
  long[] shape(XdmfElement item) {
    double[] stated = item.numbers(item.kind("dimensions", ""));
    if (stated.length == 0 && item.kind("format", "").equals("hdf")) {
      return storedShape(item);
    }
    if (stated.length == 0
        || Arrays.stream(stated).anyMatch(n -> n < 0 || n != Math.rint(n))
        || Arrays.stream(stated).reduce(1, (a, b) -> a * Math.max(1, b)) > 0x1p53) {
      throw item.error("needs Dimensions of whole numbers");
    }
    return Arrays.stream(stated).mapToLong(n -> (long) n).toArray();
  }

  private long[] storedShape(XdmfElement item) {
    Location at = location(item).orElseThrow(() -> item.error("names no data set"));
    return hdf.shape(existing(item, at), at.dataset)
        .orElseThrow(() -> InputException.incomplete(at.file, "has no data set " + at.dataset));
  }

  long length(XdmfElement item) {
    return product(shape(item));
  }

  private static long product(long[] shape) {
    return Arrays.stream(shape).reduce(1, (a, b) -> a * b);
  }

  /** Describes an item's values as tuples of some width. */
  LazyArray array(XdmfElement item, long width) {
    long[] stored =
        isSlab(item)
            ? picks(item).axes().stream().mapToLong(Hyperslab.Axis::count).toArray()
            : isStored(item) ? storedShape(item) : new long[0];
    LazyArray values = array(item, width, stored, 0, length(item));
    return item.kind("itemtype", "").equals("function")
        ? values
        : ValueOrder.byPoint(item, shape(item), stored, values);
  }

  private static boolean isStored(XdmfElement item) {
    return item.children().isEmpty() && item.kind("format", "").equals("hdf");
  }

  /**
   * Gives values in the order of the file. Only slabs, text and binary files can give less than
   * all.
   */
  private LazyArray array(XdmfElement item, long width, long[] stored, long first, long length) {
    if (width < 1 || length % width != 0) {
      throw item.error("has " + length + " values, which are no tuples of " + width);
    }
    int tuples = Limits.tuples(item.file(), item.label(), length / width, width, Long.MAX_VALUE);
    String kind = item.kind("itemtype", "uniform");
    if (isSlab(item)) {
      return slab(item, (int) width, first, tuples);
    }
    if (kind.equals("function")) {
      return computed(item, (int) width, tuples);
    }
    if (!item.children().isEmpty()) {
      throw item.error("is of the ItemType " + Numbers.quote(kind) + ", which is not read");
    }
    return switch (item.kind("format", "xml")) {
      case "hdf" -> {
        if (product(stored) != length(item) || stored.length == 0) {
          throw item.error(
              "gives %s the dimensions %s, and it has %s"
                  .formatted(item.text(), Arrays.toString(shape(item)), Arrays.toString(stored)));
        }
        yield rows(item, 0, stored[0], width);
      }
      case "xml" -> inline(item, (int) width, (int) first, tuples);
      case "binary" -> binary(item, width, first, tuples);
      default ->
          throw item.error(
              "has the Format " + Numbers.quote(item.kind("format", "")) + ", which is not read");
    };
  }

  private LazyArray rows(XdmfElement item, long first, long count, long width) {
    Location at = location(item).orElseThrow();
    return hdf.rows(at.file, at.dataset, first, count, width);
  }

  private static ValueType type(XdmfElement item) {
    String name =
        item.attributes()
            .getOrDefault("numbertype", item.attributes().getOrDefault("datatype", "float"))
            .strip()
            .toLowerCase(Locale.ROOT);
    boolean real = name.equals("float") || name.equals("double");
    String bytes =
        name.endsWith("char")
            ? "1"
            : name.endsWith("short")
                ? "2"
                : item.kind("precision", name.equals("double") ? "8" : "4");
    return Arrays.stream(ValueType.values())
        .filter(type -> type.isInteger() != real && type.isUnsigned() == name.startsWith("u"))
        .filter(type -> bytes.equals(String.valueOf(type.bytes())))
        .findFirst()
        .orElseThrow(
            () -> item.error("has the unknown number type " + Numbers.quote(name + " " + bytes)));
  }

  private LazyArray inline(XdmfElement item, int width, int first, int tuples) {
    Inline parsed = parsed(item);
    if (parsed.values.length != length(item)) {
      throw item.error(
          "has " + parsed.values.length + " values where " + length(item) + " are declared");
    }
    boolean whole = type(item).isInteger();
    if (whole && !parsed.whole) {
      throw item.error("must hold whole numbers below 2^53");
    }
    Supplier<DataArray> loader =
        () ->
            DataArray.of(
                "", width, Arrays.copyOfRange(parsed.values, first, first + width * tuples));
    LazyArray array = LazyArray.of("", ValueType.FLOAT64, width, tuples, loader);
    return whole ? array.widened(ValueType.INT64) : array;
  }

  private Inline parsed(XdmfElement item) {
    SoftReference<Inline> kept = inlined.get(item.text());
    Inline known = kept == null ? null : kept.get();
    if (known == null) {
      double[] values = item.numbers(item.text());
      known =
          new Inline(
              values,
              Arrays.stream(values).allMatch(n -> n == Math.rint(n) && Math.abs(n) < 0x1p53));
      inlined.put(item.text(), new SoftReference<>(known));
    }
    return known;
  }

  private static long seek(XdmfElement item) {
    double[] seek = item.numbers(item.kind("seek", "0"));
    if (!item.kind("compression", "raw").equals("raw") || seek.length != 1) {
      throw item.error("is compressed or has no plain Seek, which is not read");
    }
    return (long) seek[0];
  }

  private static LazyArray binary(XdmfElement item, long width, long first, int tuples) {
    long seek = seek(item);
    Source source = Source.binary(existing(item, location(item).orElseThrow()));
    ByteOrder order =
        item.kind("endian", "").equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new BinaryFile(source, order)
        .array(
            item.label(),
            type(item),
            seek < 0 ? seek : seek + first * type(item).bytes(),
            tuples,
            width);
  }

  static boolean isSlab(XdmfElement item) {
    return item.kind("itemtype", "").equals("hyperslab") && item.children().size() == 2;
  }

  /** The first child gives a start, a stride and a count for each dimension of the second. */
  Hyperslab picks(XdmfElement item) {
    XdmfElement list = item.children().get(0);
    long length = length(list);
    if (length % 3 != 0 || length > 3 * Limits.NESTING) {
      throw misfit(item);
    }
    return Hyperslab.of(
        Arrays.stream(array(list, 1).load().toDoubles()).mapToLong(n -> (long) n).toArray());
  }

  private static InputException misfit(XdmfElement item) {
    return item.error("is a HyperSlab that does not fit its dimensions or those of its source");
  }

  /** Reads the source only from the first value picked to the last, as it may hold every step. */
  private LazyArray slab(XdmfElement item, int width, long first, int tuples) {
    XdmfElement source = item.children().get(1);
    if (ValueOrder.isByColumn(source) && ValueOrder.squeezed(shape(source)).length > 1) {
      throw item.error(
          "is a HyperSlab of an item with Major=\"Column\", which is not read; list the item as it is stored, without Major");
    }
    boolean isStored = isStored(source);
    long[] stored = isStored ? storedShape(source) : new long[0];
    Hyperslab picks = picks(item);
    // A file that grows is often described before it is whole, so its own dimensions count.
    long[] shape = isStored && stored.length == picks.axes().size() ? stored : shape(source);
    if (!picks.fits(shape) || picks.size() != length(item)) {
      throw misfit(item);
    }
    long low = tuples == 0 ? 0 : picks.place(shape, first);
    long high = tuples == 0 ? 0 : picks.place(shape, first + (long) width * tuples - 1) + 1;
    long skipped;
    LazyArray all;
    if (stored.length > 0 && product(stored) == product(shape)) {
      long row = Math.max(1, product(Arrays.copyOfRange(stored, 1, stored.length)));
      skipped = low / row * row;
      all = rows(source, low / row, (high - skipped + row - 1) / row, 1);
    } else if (isStored || source.kind("itemtype", "").equals("function")) {
      skipped = 0;
      all = array(source, 1);
    } else {
      skipped = low;
      all = array(source, 1, stored, low, high - low);
    }
    IntUnaryOperator place = index -> (int) (picks.place(shape, first + index) - skipped);
    Supplier<DataArray> loader =
        () -> {
          DataArray values = DataArray.zeros("", all.type(), width, tuples);
          Storage.gather(
              all.load().storage(),
              1,
              IntStream.range(0, values.length()).map(place).toArray(),
              values.storage());
          return values;
        };
    return LazyArray.of("", all.type(), width, tuples, loader);
  }

  private LazyArray computed(XdmfElement item, int width, int tuples) {
    LazyArray result =
        Formula.of(item)
            .orElseThrow(
                () ->
                    item.error(
                        "is the function "
                            + Numbers.quote(item.kind("function", ""))
                            + "; only sums of multiples of items are read, and a JOIN of one for each component"))
            .array(item, width, this::array);
    if (result.tuples() != tuples) {
      throw item.error("is made of items of another length than its Dimensions give");
    }
    return result;
  }
}
