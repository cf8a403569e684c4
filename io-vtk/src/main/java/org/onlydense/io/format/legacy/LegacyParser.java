package org.onlydense.io.format.legacy;

import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.BlockBuilder.Association;
import org.onlydense.io.format.Cursor;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;
import org.onlydense.io.format.Times;

/** Walks the sections of one legacy file. */
final class LegacyParser {
  private final Cursor cursor;
  private final Source source;
  private final BlockBuilder block;
  private final LegacyArrays arrays;
  private final LegacyGeometry geometry;
  private String dataset = "FIELD";
  private Association association = Association.FIELD;
  private long tuples;

  LegacyParser(Cursor cursor) {
    this.cursor = cursor;
    source = cursor.source();
    block = new BlockBuilder(source.path());
    cursor.skipSpace();
    cursor.line();
    String title = cursor.line().strip();
    block.time(Times.fromText(title));
    long afterTitle = cursor.position();
    String encoding = cursor.word();
    // The title is required, but some writers leave it out, and editors add empty lines.
    if (!isEncoding(encoding) && isEncoding(title)) {
      encoding = title;
      cursor.seek(afterTitle);
    } else if (!isEncoding(encoding) && title.isEmpty()) {
      block.time(Times.fromText(encoding + cursor.line()));
      encoding = cursor.word();
    }
    if (!isEncoding(encoding)) {
      throw cursor.peek() < 0
          ? source.cutOff()
          : source.error("its third line is neither ASCII nor BINARY");
    }
    arrays = new LegacyArrays(cursor, encoding.equalsIgnoreCase("BINARY"), this::nameComponents);
    geometry = new LegacyGeometry(source, arrays);
  }

  private void nameComponents(List<String> names) {
    block.nameComponents(association, arrays.lastName(), names);
  }

  private static boolean isEncoding(String word) {
    return word.equalsIgnoreCase("ASCII") || word.equalsIgnoreCase("BINARY");
  }

  Block block() {
    for (String word = cursor.word(); !word.isEmpty(); word = cursor.word()) {
      section(word);
    }
    if (dataset.equals("FIELD") && association == Association.FIELD) {
      throw InputException.incomplete(source.path(), "has no DATASET line, and so no points");
    }
    return geometry.build(dataset, block);
  }

  /** Returns the stated time, without going through the points if it comes before them. */
  @Nullable Double time() {
    for (String word = cursor.word(); !word.isEmpty(); word = cursor.word()) {
      if (word.equalsIgnoreCase("POINTS") && block.time() != null) {
        break;
      }
      section(word);
    }
    return block.time();
  }

  private void section(String word) {
    String keyword = word.toUpperCase(Locale.ROOT);
    switch (keyword) {
      case "DATASET" -> {
        geometry.once(keyword);
        dataset = arrays.word().toUpperCase(Locale.ROOT);
      }
      case "POINT_DATA", "CELL_DATA" -> {
        association = keyword.equals("POINT_DATA") ? Association.POINT : Association.CELL;
        tuples = arrays.count(keyword);
      }
      case "FIELD" -> field();
      case "METADATA" -> arrays.skipMetadata();
      case "SCALARS" -> scalars();
      case "VECTORS", "NORMALS" -> attribute(arrays.name(), 3);
      case "TENSORS" -> attribute(arrays.name(), 9);
      case "TENSORS6" -> attribute(arrays.name(), 6);
      case "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS" -> attribute(arrays.name(), 1);
      case "TEXTURE_COORDINATES" -> attribute(arrays.name(), arrays.count(keyword));
      case "COLOR_SCALARS" ->
          block.add(association(), colours(arrays.name(), arrays.count(keyword), tuples));
      case "LOOKUP_TABLE" -> {
        String name = colours(arrays.name(), 4, arrays.count(keyword)).name();
        block.add(Note.ofLoss("the lookup table '" + name + "' is left out"));
      }
      default -> other(word, keyword);
    }
  }

  private void other(String word, String keyword) {
    if (keyword.startsWith("#")) {
      cursor.line();
    } else if (!geometry.read(keyword)) {
      throw cursor.peek() < 0 && keyword.matches("[A-Z_]+")
          ? source.cutOff()
          : source.error(
              "has %s near byte %d where a keyword belongs%s"
                  .formatted(
                      Numbers.quote(word),
                      cursor.position(),
                      arrays.lastName().isEmpty()
                          ? ""
                          : "; the count or type of '"
                              + arrays.lastName()
                              + "' does not match its data"));
    }
  }

  private Association association() {
    if (association == Association.FIELD) {
      throw source.error("has an attribute before POINT_DATA or CELL_DATA");
    }
    return association;
  }

  private void scalars() {
    String name = arrays.name();
    String type = arrays.word();
    String[] rest = cursor.line().strip().split("\\s+", -1);
    boolean counted = !rest[0].isEmpty() && !rest[0].equalsIgnoreCase("LOOKUP_TABLE");
    long components = counted ? arrays.count("SCALARS " + name, rest[0]) : 1;
    if (rest.length < 2 && arrays.accept("LOOKUP_TABLE")) {
      arrays.word();
      arrays.endLine();
    }
    add(association(), name, type, components, tuples);
  }

  private void attribute(String name, long components) {
    String type = arrays.typeName();
    add(association(), name, type, components, tuples);
  }

  private void add(Association to, String name, String type, long components, long count) {
    arrays
        .array(name, type, components, count)
        .ifPresentOrElse(array -> block.add(to, array), () -> block.skip(name, "it holds text"));
  }

  /** Colours are bytes, which text files write as fractions of 255. */
  private LazyArray colours(String name, long components, long count) {
    arrays.endLine();
    LazyArray stored =
        arrays
            .array(name, arrays.isBinary() ? "unsigned_char" : "float", components, count)
            .orElseThrow();
    Supplier<DataArray> scaled =
        () -> {
          float[] fractions = stored.load().toFloats();
          byte[] bytes = new byte[fractions.length];
          for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) Math.round(255 * fractions[i]);
          }
          return DataArray.of(name, stored.components(), bytes);
        };
    return arrays.isBinary()
        ? stored
        : LazyArray.of(name, ValueType.UINT8, stored.components(), stored.tuples(), scaled);
  }

  private void field() {
    arrays.word();
    long count = arrays.count("FIELD");
    Limits.count(source.path(), count, Limits.ARRAYS, "arrays in one FIELD");
    for (int i = 0; i < count; i++) {
      arrays.skipAnyMetadata();
      String name = arrays.name();
      if (!name.equals("NULL_ARRAY")) {
        long components = arrays.count("array " + Numbers.quote(name));
        long length = arrays.count("array " + Numbers.quote(name));
        String type = arrays.typeName();
        // Some writers put the time and the like after the point data.
        add(
            length == 1 && tuples != 1 ? Association.FIELD : association,
            name,
            type,
            components,
            length);
      }
    }
  }
}
