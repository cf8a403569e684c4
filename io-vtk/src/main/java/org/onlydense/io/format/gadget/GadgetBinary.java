package org.onlydense.io.format.gadget;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.BinaryFile;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;

/** Gadget-2's binary formats: Fortran records, which format 2 gives labels of four letters. */
public final class GadgetBinary {
  private static final int HEADER_BYTES = 256;
  private static final int LABEL_BYTES = 8;
  private static final int TYPES = 6;

  /** What format 1 starts with. The records after these depend on how Gadget was built. */
  private static final List<String> ORDER = List.of("HEAD", "POS", "VEL", "ID", "MASS", "U", "RHO");

  private static final String UNLABELLED =
      "; if the solver leaves records out, have it label them with SnapFormat 2, or write HDF5";

  /** The names that HDF5 snapshots have. */
  private static final Map<String, String> NAMES =
      Map.of(
          "POS",
          "Coordinates",
          "VEL",
          "Velocities",
          "ID",
          "ParticleIDs",
          "MASS",
          "Masses",
          "U",
          "InternalEnergy",
          "RHO",
          "Density",
          "HSML",
          "SmoothingLength");

  private record Span(long start, long bytes) {}

  private final BinaryFile file;
  private final long[] counts;
  private final double[] masses;
  private final long header;

  private GadgetBinary(BinaryFile file) {
    this.file = file;
    header = integer(0) == LABEL_BYTES ? LABEL_BYTES + 12 : 4;
    counts = IntStream.range(0, TYPES).mapToLong(type -> integer(header + 4L * type)).toArray();
    masses = file.load(ValueType.FLOAT64, header + 24, TYPES).toDoubles();
  }

  /** Goes by content, as snapshots have no extension. */
  public static boolean isSnapshot(Path path) {
    return Files.isRegularFile(path) && Files.isReadable(path) && open(path).isPresent();
  }

  private static Optional<BinaryFile> open(Path path) {
    Source source = Source.binary(path);
    return Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
        .filter(order -> source.size() >= HEADER_BYTES + 24)
        .map(order -> new BinaryFile(source, order))
        .filter(
            file -> {
              DataArray words = file.load(ValueType.UINT32, 0, HEADER_BYTES / 4 + 6);
              int first = words.getLong(0) == LABEL_BYTES ? 4 : 0;
              return words.getLong(first) == HEADER_BYTES
                  && words.getLong(first + 1 + HEADER_BYTES / 4) == HEADER_BYTES;
            })
        .findFirst();
  }

  public static GadgetFile read(Path path) {
    return new GadgetBinary(
            open(path).orElseThrow(() -> InputException.incomplete(path, "has no Gadget header")))
        .read();
  }

  private long integer(long at) {
    return file.load(ValueType.UINT32, at, 1).getLong(0);
  }

  private GadgetFile read() {
    Path path = file.source().path();
    Map<String, Span> records = records();
    double[] clock = file.load(ValueType.FLOAT64, header + 72, 2).toDoubles();
    // Labelled records may be left out. Without labels, only the full order says which is which.
    int last = header > 4 ? 2 : present(type -> masses[type] == 0) > 0 ? 5 : 4;
    for (String needed : ORDER.subList(1, last)) {
      if (!records.containsKey(needed) && present(type -> true) > 0) {
        throw InputException.incomplete(
            path, "has no record " + needed + (header > 4 ? "" : UNLABELLED));
      }
    }
    List<Block> blocks = new ArrayList<>();
    for (int type = 0; type < TYPES; type++) {
      if (counts[type] > 0) {
        blocks.add(
            block(
                GadgetFile.block(
                    path,
                    clock[0],
                    clock[1],
                    type,
                    Limits.points(path, counts[type]),
                    masses[type]),
                records,
                type));
      }
    }
    long total =
        IntStream.range(0, TYPES).mapToLong(type -> integer(header + 96 + 4L * type)).sum();
    return new GadgetFile((int) integer(header + 124), total, blocks);
  }

  private long present(IntPredicate types) {
    return IntStream.range(0, TYPES).filter(types).mapToLong(type -> counts[type]).sum();
  }

  private Map<String, Span> records() {
    List<String> order = new ArrayList<>(ORDER);
    if (present(type -> masses[type] == 0) == 0) {
      order.remove("MASS");
    }
    Map<String, Span> records = new LinkedHashMap<>();
    for (long at = 0; at < file.source().size(); ) {
      String label =
          records.size() < order.size()
              ? order.get(records.size())
              : "record " + (records.size() + 1);
      if (header > 4) {
        label = new String(file.load(ValueType.UINT8, at + 4, 4).toBytes(), ISO_8859_1).strip();
        at += LABEL_BYTES + 8;
      }
      long bytes = integer(at);
      if (integer(at + 4 + bytes) != bytes || records.put(label, new Span(at + 4, bytes)) != null) {
        throw file.source().error("is damaged at its record " + Numbers.quote(label));
      }
      Limits.count(file.source().path(), records.size(), Limits.ARRAYS, "records");
      at += bytes + 8;
    }
    records.remove("HEAD");
    return records;
  }

  private Block block(BlockBuilder block, Map<String, Span> records, int type) {
    LazyArray points = LazyArray.NO_POINTS;
    int number = 1;
    for (Map.Entry<String, Span> record : records.entrySet()) {
      number++;
      String label = record.getKey();
      String name = NAMES.get(label);
      IntPredicate holds =
          label.equals("MASS")
              ? t -> masses[t] == 0
              : t -> t == 0 || ORDER.subList(1, 4).contains(label);
      // Without gas, the records after the masses are not those that format 1 usually has.
      if (name == null || (present(holds) == 0 && record.getValue().bytes > 0)) {
        block.skip(
            header > 4 || name == null ? label : "record " + number,
            "the file does not say what it holds");
      } else if (holds.test(type)) {
        LazyArray array = array(name, record.getValue(), holds, type);
        if (label.equals("POS")) {
          points = array;
        } else {
          block.add(BlockBuilder.Association.POINT, array);
        }
      }
    }
    return block.particles(points, Cells.NONE);
  }

  /** The length of a record tells whether its values have four bytes or eight. */
  private LazyArray array(String name, Span span, IntPredicate holds, int type) {
    int width = name.equals("Coordinates") || name.equals("Velocities") ? 3 : 1;
    long values = width * present(holds);
    boolean wide = span.bytes == 8 * values;
    if (!wide && span.bytes != 4 * values) {
      throw file.source()
          .error(
              "its record of %s has %d bytes for %d values".formatted(name, span.bytes, values)
                  + (header > 4 ? "" : UNLABELLED));
    }
    ValueType kind =
        name.equals("ParticleIDs")
            ? (wide ? ValueType.UINT64 : ValueType.UINT32)
            : (wide ? ValueType.FLOAT64 : ValueType.FLOAT32);
    long before = present(holds.and(t -> t < type));
    return file.array(name, kind, span.start + before * width * kind.bytes(), counts[type], width);
  }
}
