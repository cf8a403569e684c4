package org.onlydense.io.format.legacy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.BinaryValues;
import org.onlydense.io.format.Cursor;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.TextValues;
import org.onlydense.io.format.Values;

/** Steps over the arrays of a legacy file, noting where each can be decoded from. */
final class LegacyArrays {
  private final Cursor cursor;
  private final Source source;
  private final boolean binary;
  private int lastComponents;
  private String lastName = "";
  private final Consumer<List<String>> componentNames;

  /** {@code componentNames} is told those of the array that was last stepped over. */
  LegacyArrays(Cursor cursor, boolean binary, Consumer<List<String>> componentNames) {
    this.componentNames = componentNames;
    this.cursor = cursor;
    this.source = cursor.source();
    this.binary = binary;
  }

  boolean isBinary() {
    return binary;
  }

  String lastName() {
    return lastName;
  }

  String word() {
    String word = cursor.word();
    if (word.isEmpty()) {
      throw source.cutOff();
    }
    return word;
  }

  /** Takes a name, in which VTK writes spaces and other bytes as %XX. */
  String name() {
    return unescaped(word());
  }

  private String unescaped(String word) {
    String plain =
        Pattern.compile("%(\\p{XDigit}{2})")
            .matcher(word)
            .replaceAll(
                hex ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(hex.group(1), 16))));
    return Source.decode(source.path(), plain.getBytes(ISO_8859_1));
  }

  long count(String keyword) {
    return count(keyword, word());
  }

  long count(String keyword, String word) {
    if (!word.matches("\\+?\\d{1,18}")) {
      throw source.error(keyword + " is followed by " + Numbers.quote(word) + ", not a count");
    }
    return Long.parseLong(word);
  }

  double[] numbers(String keyword, int count) {
    try {
      return IntStream.range(0, count).mapToDouble(i -> Numbers.parse(word())).toArray();
    } catch (NumberFormatException e) {
      throw source.error(keyword + " needs " + count + " numbers");
    }
  }

  /** Takes a keyword if it comes next. Binary data may come instead, and is left alone. */
  boolean accept(String keyword) {
    long start = cursor.position();
    cursor.skipSpace();
    boolean found =
        keyword.chars().allMatch(c -> Character.toUpperCase(cursor.take()) == c)
            && cursor.peek() <= ' ';
    if (!found) {
      cursor.seek(start);
    }
    return found;
  }

  /** Moves past the end of a header line, after which binary data starts. */
  void endLine() {
    if (binary) {
      cursor.line();
    }
  }

  /** Takes the name of a type, which ends the header line of an array. */
  String typeName() {
    String type = word();
    endLine();
    return type;
  }

  /** Steps over an array that starts here. Returns nothing for text, which we do not read. */
  Optional<LazyArray> array(String name, String typeName, long components, long count) {
    String kind = typeName.toLowerCase(Locale.ROOT);
    int tuples =
        Limits.tuples(
            source.path(), name, count, components, (kind.equals("bit") ? 8 : 1) * source.size());
    int length = (int) (tuples * components);
    lastComponents = (int) components;
    lastName = name;
    if (kind.endsWith("string") || kind.equals("variant")) {
      skipStrings(length, binary && !kind.equals("variant"));
      return Optional.empty();
    }
    ValueType type = type(name, kind);
    long start = cursor.position();
    if (binary) {
      cursor.seek(start + (kind.equals("bit") ? (length + 7L) / 8 : (long) length * type.bytes()));
    } else {
      cursor.skipWords(length);
    }
    Supplier<Values> opener =
        () -> {
          if (!binary) {
            return new TextValues(source.open(start), name, type, length, null);
          }
          return kind.equals("bit")
              ? BinaryValues.bits(source.open(start), length)
              : new BinaryValues(source.open(start), type, ByteOrder.BIG_ENDIAN);
        };
    var array = new LazyArray(name, type, (int) components, tuples, opener);
    return Optional.of(kind.equals("vtkidtype") ? array.widened(ValueType.INT64) : array);
  }

  /** Steps over an array of numbers whose type is the next word. */
  LazyArray numeric(String name, long components, long count) {
    return array(name, typeName(), components, count)
        .orElseThrow(() -> source.error(name + " holds text, not numbers"));
  }

  private ValueType type(String name, String kind) {
    return switch (kind) {
      case "char", "signed_char", "vtktypeint8" -> ValueType.INT8;
      case "bit", "unsigned_char", "vtktypeuint8" -> ValueType.UINT8;
      case "short", "vtktypeint16" -> ValueType.INT16;
      case "unsigned_short", "vtktypeuint16" -> ValueType.UINT16;
      case "int", "vtktypeint32" -> ValueType.INT32;
      case "unsigned_int", "vtktypeuint32" -> ValueType.UINT32;
      case "long", "long_long", "vtktypeint64" -> ValueType.INT64;
      case "unsigned_long", "unsigned_long_long", "vtktypeuint64" -> ValueType.UINT64;
      // VTK writes its id type as 32 bits in binary, whatever its own width.
      case "vtkidtype" -> binary ? ValueType.INT32 : ValueType.INT64;
      case "float", "vtktypefloat32" -> ValueType.FLOAT32;
      case "double", "vtktypefloat64" -> ValueType.FLOAT64;
      default ->
          throw source.error("array '" + name + "' has the unknown type " + Numbers.quote(kind));
    };
  }

  /** Text has a string per line. In binary, two bits say how many bytes the length takes. */
  private void skipStrings(int count, boolean prefixed) {
    if (!binary) {
      cursor.line();
    }
    for (int i = 0; i < count; i++) {
      if (cursor.peek() < 0) {
        throw source.cutOff();
      }
      if (prefixed) {
        int first = cursor.take();
        long length = first & 0x3F;
        for (int more = (8 >> (first >> 6)) - 1; more > 0; more--) {
          length = (length << 8) | (cursor.take() & 0xFF);
        }
        cursor.seek(cursor.position() + length);
      } else {
        cursor.line();
      }
    }
  }

  /** Steps over a METADATA block if one comes next. */
  void skipAnyMetadata() {
    if (accept("METADATA")) {
      skipMetadata();
    }
  }

  /** Steps over the rest of a METADATA block, which ends at an empty line. */
  void skipMetadata() {
    cursor.line();
    for (String line = cursor.line(); !line.isBlank(); line = cursor.line()) {
      // A component without a name has an empty line, which does not end the block.
      if (line.strip().equalsIgnoreCase("COMPONENT_NAMES")) {
        componentNames.accept(
            IntStream.range(0, lastComponents)
                .mapToObj(c -> unescaped(cursor.line().strip()))
                .toList());
      }
    }
  }
}
