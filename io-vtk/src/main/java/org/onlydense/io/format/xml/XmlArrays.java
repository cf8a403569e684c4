package org.onlydense.io.format.xml;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.BinaryValues;
import org.onlydense.io.format.Bytes;
import org.onlydense.io.format.Cursor;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.TextValues;
import org.onlydense.io.format.Values;

/** Decodes the array elements of one XML file, in any encoding, byte order and compression. */
final class XmlArrays {
  /** Room for the closing tags, padding and a short comment. */
  private static final int END_BYTES = 256;

  private final Source source;
  private final long appended;
  private final boolean appendedAsBase64;
  private final ByteOrder order;
  private final int headerWidth;
  private final XmlElement root;

  /** An array's bytes, positioned after their header, and how many the file has with that. */
  private record Payload(Bytes bytes, long size, long stored) {}

  XmlArrays(XmlParser.Document document) {
    source = document.source();
    root = document.root();
    appended = document.appended();
    appendedAsBase64 =
        root.children("AppendedData").stream()
            .anyMatch(data -> data.text("encoding", "raw").strip().equalsIgnoreCase("base64"));
    order =
        switch (word(root, "byte_order", "littleendian")) {
          case "littleendian" -> ByteOrder.LITTLE_ENDIAN;
          case "bigendian" -> ByteOrder.BIG_ENDIAN;
          default -> throw root.bad("byte_order", "LittleEndian or BigEndian");
        };
    headerWidth =
        switch (word(root, "header_type", "uint32")) {
          case "uint32", "int32" -> 4;
          case "uint64", "int64" -> 8;
          default -> throw root.bad("header_type", "UInt32 or UInt64");
        };
  }

  private static String word(XmlElement element, String attribute, String fallback) {
    return element.has(attribute)
        ? element.text(attribute, "").strip().toLowerCase(Locale.ROOT)
        : fallback;
  }

  static boolean isText(XmlElement element) {
    return word(element, "type", "").endsWith("string");
  }

  /** Describes an array of the given number of tuples, or of as many as it holds if that is -1. */
  LazyArray array(XmlElement element, long tuples) {
    String name = element.has("Name") ? element.text("Name", "") : "unnamed";
    boolean bits = word(element, "type", "").equals("bit");
    ValueType type = bits ? ValueType.UINT8 : type(element);
    long components = Math.max(1, element.count("NumberOfComponents", 1));
    boolean ascii = word(element, "format", "ascii").equals("ascii");
    long count = tuples >= 0 ? tuples : storedValues(element, name, type, ascii) / components;
    long room = (bits ? 8 : 1) * source.size() / (ascii ? 1 : type.bytes());
    boolean packed = !ascii && root.has("compressor");
    int checked =
        Limits.tuples(source.path(), name, count, components, packed ? room * Limits.RATIO : room);
    int length = (int) (checked * components);
    Limits.array(source.path(), name, (long) length * type.bytes());
    Supplier<Values> opener =
        () -> {
          if (ascii) {
            return new TextValues(text(element, name), name, type, length, markup(element));
          }
          long expected = bits ? (length + 7L) / 8 : (long) length * type.bytes();
          Payload payload = payload(element, name);
          // Some writers count the header in the size that it gives.
          if (payload.size != expected && (packed || payload.size != expected + headerWidth)) {
            payload.bytes.close();
            throw source.error(
                "array '%s' holds %d bytes where its %d values need %d"
                    .formatted(name, payload.size, length, expected));
          }
          return bits
              ? BinaryValues.bits(payload.bytes, length)
              : new BinaryValues(payload.bytes, type, order);
        };
    return new LazyArray(name, type, (int) components, checked, opener)
        .withComponentNames(
            IntStream.range(0, (int) components)
                .mapToObj(c -> "ComponentName" + c)
                .map(key -> element.has(key) ? element.text(key, "") : "")
                .toList());
  }

  private static Predicate<Cursor> markup(XmlElement element) {
    return element.loose ? cursor -> false : XmlParser::skipInsideText;
  }

  private Cursor text(XmlElement element, String name) {
    if (element.textStart == element.textEnd) {
      throw source.error("array '" + name + "' has no values");
    }
    return source.open(element.textStart);
  }

  private static ValueType type(XmlElement element) {
    return Arrays.stream(ValueType.values())
        .filter(type -> type.vtkName().equalsIgnoreCase(element.text("type", "").strip()))
        .findFirst()
        .orElseThrow(() -> element.bad("type", "one of VTK's types"));
  }

  private long storedValues(XmlElement element, String name, ValueType type, boolean ascii) {
    if (!ascii) {
      Payload payload = payload(element, name);
      payload.bytes.close();
      return payload.size / type.bytes();
    }
    return element.textStart == element.textEnd
        ? 0
        : TextValues.count(source.open(element.textStart), markup(element));
  }

  /** Reads the last appended array of a file that lacks its closing tag, to see if it is whole. */
  void checkEnd() {
    if (appended < 0 || source.tail(END_BYTES).contains("</VTKFile>")) {
      return;
    }
    XmlElement last = lastAppended().orElseThrow(source::cutOff);
    Payload payload = payload(last, last.text("Name", ""));
    try (Bytes bytes = payload.bytes) {
      var sink = ByteBuffer.allocate(1 << 16);
      for (long left = payload.size; left > 0; left -= sink.limit()) {
        bytes.fill(sink.clear().limit((int) Math.min(left, sink.capacity())));
      }
    }
  }

  /** Tells whether the file goes on after its last appended array, as when two are joined. */
  boolean hasSurplus() {
    if (appended < 0) {
      return false;
    }
    long end = appended;
    XmlElement last = lastAppended().orElse(null);
    if (last != null) {
      try {
        Payload payload = payload(last, "");
        payload.bytes.close();
        // Base64 takes a third more, and a little for line breaks.
        end += last.count("offset", 0) + (long) (payload.stored * (appendedAsBase64 ? 1.38 : 1));
      } catch (InputException reportedOnReading) {
        return false;
      }
    }
    return source.size() - end > END_BYTES;
  }

  private Optional<XmlElement> lastAppended() {
    return descendants(root)
        .filter(element -> element.has("offset"))
        .max(Comparator.comparingLong(element -> element.count("offset", 0)));
  }

  private static Stream<XmlElement> descendants(XmlElement element) {
    return Stream.concat(
        Stream.of(element), element.children.stream().flatMap(XmlArrays::descendants));
  }

  private Payload payload(XmlElement element, String name) {
    Bytes bytes = encoded(element, name);
    try {
      if (root.has("compressor")) {
        return compressed(bytes, name);
      }
      long size = header(bytes, 1)[0];
      return new Payload(bytes, size, headerWidth + size);
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  private Bytes encoded(XmlElement element, String name) {
    String format = word(element, "format", "ascii");
    if (format.equals("binary")) {
      return new Base64Bytes(text(element, name), element.textEnd);
    }
    if (!format.equals("appended")) {
      throw element.bad("format", "ascii, binary or appended");
    }
    if (appended < 0 || !element.has("offset")) {
      throw source.error("array '" + name + "' refers to appended data that is not there");
    }
    Cursor cursor = source.open(appended + element.count("offset", 0));
    return appendedAsBase64 ? new Base64Bytes(cursor, source.size()) : cursor;
  }

  private Payload compressed(Bytes bytes, String name) {
    Compressor compressor =
        Arrays.stream(Compressor.values())
            .filter(known -> known.vtkName().equalsIgnoreCase(root.text("compressor", "").strip()))
            .findFirst()
            .orElseThrow(() -> root.bad("compressor", "VTK's zlib, LZ4 or LZMA compressor"));
    Supplier<InputException> damaged =
        () ->
            source.error(
                "the compressed data of array '"
                    + name
                    + "' is damaged or not of its declared size");
    long[] head = header(bytes, 3);
    long blocks = head[0];
    long blockSize = head[1];
    if (blocks < 0 || blocks > Math.min(1 << 24, source.size() / headerWidth)) {
      throw damaged.get();
    }
    long last = head[2] == 0 ? blockSize : head[2];
    if (blocks > 0 && (blockSize < 0 || blockSize > 1L << 32 || last < 0 || last > blockSize)) {
      throw damaged.get();
    }
    long[] sizes = header(bytes, (int) blocks);
    long largest = Math.min(source.size(), Limits.ARRAY_LENGTH);
    if (Arrays.stream(sizes).anyMatch(size -> size < 0 || size > largest)) {
      throw source.cutOff();
    }
    long total = blocks == 0 ? 0 : (blocks - 1) * blockSize + last;
    return new Payload(
        new CompressedBytes(bytes, compressor, sizes, blockSize, total, damaged),
        total,
        (3 + blocks) * headerWidth + Arrays.stream(sizes).sum());
  }

  private long[] header(Bytes bytes, int count) {
    var buffer = ByteBuffer.allocate(count * headerWidth).order(order);
    bytes.fill(buffer);
    long[] words = new long[count];
    Arrays.setAll(
        words,
        i ->
            headerWidth == 8
                ? buffer.getLong(8 * i)
                : Integer.toUnsignedLong(buffer.getInt(4 * i)));
    return words;
  }
}
