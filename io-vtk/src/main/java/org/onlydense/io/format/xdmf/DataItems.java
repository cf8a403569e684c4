package org.onlydense.io.format.xdmf;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.BinaryFile;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.hdf.HdfFormat;
import org.onlydense.io.storage.Storage;

/** Describes the arrays that DataItem elements stand for. */
record DataItems(HdfFormat hdf) {
  private static final Pattern JOIN = Pattern.compile("join\\((\\$\\d{1,4}(?:,\\$\\d{1,4})*+)\\)");

  /** Where an item's values lie: a file, and for HDF5 a data set in it. */
  record Location(Path file, String dataset) {}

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

  /** Tells whether an item names a data set that its file lacks. */
  boolean isMissing(XdmfElement item) {
    return item.kind("format", "").equals("hdf")
        && location(item)
            .filter(at -> hdf.shape(existing(item, at), at.dataset).isEmpty())
            .isPresent();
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
    long length = length(item);
    if (width < 1 || length % width != 0) {
      throw item.error("has " + length + " values, which are no tuples of " + width);
    }
    int tuples = Limits.tuples(item.file(), item.label(), length / width, width, Long.MAX_VALUE);
    String kind = item.kind("itemtype", "uniform");
    if (kind.equals("hyperslab") && item.children().size() == 2) {
      return slab(item, (int) width, tuples);
    }
    if (kind.equals("function")) {
      return joined(item, (int) width, tuples);
    }
    if (!item.children().isEmpty()) {
      throw item.error("is of the ItemType " + Numbers.quote(kind) + ", which is not read");
    }
    return switch (item.kind("format", "xml")) {
      case "hdf" -> {
        long[] stored = storedShape(item);
        if (product(stored) != length || stored.length == 0) {
          throw item.error(
              "gives %s the dimensions %s, and it has %s"
                  .formatted(item.text(), Arrays.toString(shape(item)), Arrays.toString(stored)));
        }
        yield rows(item, 0, stored[0], width);
      }
      case "xml" -> inline(item, (int) width, tuples);
      case "binary" -> binary(item, width, tuples);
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
        name.endsWith("char") ? "1" : item.kind("precision", name.equals("double") ? "8" : "4");
    return Arrays.stream(ValueType.values())
        .filter(type -> type.isInteger() != real && type.isUnsigned() == name.startsWith("u"))
        .filter(type -> bytes.equals(String.valueOf(type.bytes())))
        .findFirst()
        .orElseThrow(
            () -> item.error("has the unknown number type " + Numbers.quote(name + " " + bytes)));
  }

  private static LazyArray inline(XdmfElement item, int width, int tuples) {
    double[] values = item.numbers(item.text());
    if (values.length != width * tuples) {
      throw item.error(
          "has " + values.length + " values where " + width * tuples + " are declared");
    }
    boolean whole = type(item).isInteger();
    if (whole
        && Arrays.stream(values)
            .anyMatch(value -> value != Math.rint(value) || Math.abs(value) >= 0x1p53)) {
      throw item.error("must hold whole numbers below 2^53");
    }
    LazyArray array = LazyArray.of(DataArray.of("", width, values));
    return whole ? array.widened(ValueType.INT64) : array;
  }

  private static LazyArray binary(XdmfElement item, long width, int tuples) {
    double[] seek = item.numbers(item.kind("seek", "0"));
    if (!item.kind("compression", "raw").equals("raw") || seek.length != 1) {
      throw item.error("is compressed or has no plain Seek, which is not read");
    }
    Source source = Source.binary(existing(item, location(item).orElseThrow()));
    ByteOrder order =
        item.kind("endian", "").equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new BinaryFile(source, order)
        .array(item.label(), type(item), (long) seek[0], tuples, width);
  }

  /** The first child gives a start, a stride and a count for each dimension of the second. */
  private LazyArray slab(XdmfElement item, int width, int tuples) {
    XdmfElement source = item.children().get(1);
    boolean stored = source.children().isEmpty() && source.kind("format", "").equals("hdf");
    long[] picks =
        Arrays.stream(array(item.children().get(0), 1).load().toDoubles())
            .mapToLong(n -> (long) n)
            .toArray();
    int rank = picks.length / 3;
    // A file that grows is often described before it is whole, so its own dimensions count.
    long[] shape =
        stored && storedShape(source).length == rank ? storedShape(source) : shape(source);
    if (picks.length != 3 * shape.length
        || IntStream.range(0, rank)
            .anyMatch(
                a ->
                    picks[a] < 0
                        || picks[rank + a] < 1
                        || picks[2 * rank + a] < 0
                        || picks[a] + (picks[2 * rank + a] - 1.0) * picks[rank + a] >= shape[a])
        || product(Arrays.copyOfRange(picks, 2 * rank, 3 * rank)) != (long) width * tuples) {
      throw item.error("is a HyperSlab that does not fit its dimensions or those of its source");
    }
    boolean partly = stored && tuples > 0 && Arrays.equals(shape, storedShape(source));
    long skipped = partly ? picks[0] : 0;
    LazyArray all =
        partly
            ? rows(source, skipped, (picks[2 * rank] - 1) * picks[rank] + 1, 1)
            : array(source, 1);
    IntUnaryOperator place =
        index -> {
          long at = 0;
          long step = 1;
          long rest = index;
          for (int a = rank - 1; a >= 0; a--) {
            at +=
                step
                    * (picks[a]
                        - (a == 0 ? skipped : 0)
                        + rest % picks[2 * rank + a] * picks[rank + a]);
            rest /= picks[2 * rank + a];
            step *= shape[a];
          }
          return (int) at;
        };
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

  private LazyArray joined(XdmfElement item, int width, int tuples) {
    Matcher join = JOIN.matcher(item.kind("function", "").replaceAll("\\s", ""));
    int[] parts =
        join.matches()
            ? Arrays.stream(join.group(1).split(",", -1))
                .mapToInt(part -> Integer.parseInt(part.substring(1)))
                .toArray()
            : new int[0];
    if (parts.length != width
        || IntStream.of(parts).anyMatch(part -> part >= item.children().size())) {
      throw item.error(
          "is the function "
              + Numbers.quote(item.kind("function", ""))
              + "; only a JOIN of one item for each component is read");
    }
    LazyArray joined =
        Columns.interleave(
            item.file(),
            item.label(),
            IntStream.of(parts).mapToObj(part -> array(item.children().get(part), 1)).toList());
    if (joined.tuples() != tuples) {
      throw item.error("joins items of another length than its Dimensions give");
    }
    return joined;
  }
}
