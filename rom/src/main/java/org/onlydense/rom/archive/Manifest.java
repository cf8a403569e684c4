package org.onlydense.rom.archive;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.onlydense.rom.data.DataException;

/** The JSON of an archive, and its limits, which hold for the writer as for the reader. */
final class Manifest {
  static final String NAME = "manifest.json";

  private static final long MOST_BYTES = 256L << 20;
  private static final long MOST_TOKENS = 32_000_000;

  /** What a token takes as a node of a tree, and then as part of a record. */
  private static final int TOKEN_BYTES = 60;

  /** A longer list of numbers is stored as an array. */
  private static final int LONGEST_LIST = 256;

  private Manifest() {}

  /** Returns the heap that a manifest needs, without building it, or refuses it. */
  static long measure(InputStream text, long bytes) throws IOException {
    if (bytes > MOST_BYTES) {
      throw new DataException("its manifest has more than " + (MOST_BYTES >> 20) + " MB");
    }
    long tokens = 0;
    try (JsonParser parser = Section.Json.MAPPER.createParser(text)) {
      while (parser.nextToken() != null) {
        // A text is skipped unless its length is asked for, and with that its limit.
        if (parser.currentToken() == JsonToken.VALUE_STRING) {
          parser.streamReadConstraints().validateStringLength(parser.getTextLength());
        }
        if (++tokens > MOST_TOKENS) {
          throw new DataException(
              "its manifest has more than " + MOST_TOKENS / 1_000_000 + " million entries");
        }
      }
    }
    return TOKEN_BYTES * tokens + 2 * bytes;
  }

  /** Takes the long lists of numbers out of a tree, and gives each with its place. */
  static void takeLists(JsonNode node, JsonPointer place, BiConsumer<JsonPointer, Object> taken) {
    if (node instanceof ArrayNode list && list.size() > LONGEST_LIST) {
      if (list.valueStream().allMatch(JsonNode::isInt)) {
        taken.accept(place, list.valueStream().mapToInt(JsonNode::intValue).toArray());
        list.removeAll();
      } else if (list.valueStream().allMatch(JsonNode::isDouble)) {
        taken.accept(place, list.valueStream().mapToDouble(JsonNode::doubleValue).toArray());
        list.removeAll();
      }
    }
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      if (node.get(i).isContainerNode()) {
        takeLists(node.get(i), place.appendIndex(i), taken);
      }
    }
    node.propertyStream()
        .filter(entry -> entry.getValue().isContainerNode())
        .forEach(entry -> takeLists(entry.getValue(), place.appendProperty(entry.getKey()), taken));
  }

  /** Puts a list back. */
  static void restore(JsonNode root, String place, Object numbers) {
    Section.require(root.at(place).isArray(), "list of arrays");
    var list = (ArrayNode) root.at(place);
    if (numbers instanceof int[] whole) {
      Arrays.stream(whole).forEach(list::add);
    } else {
      Section.require(numbers instanceof double[], "list of arrays");
      Arrays.stream((double[]) numbers).forEach(list::add);
    }
  }

  /** Returns the heap that so many numbers take in a tree. */
  static long listBytes(long length) {
    return TOKEN_BYTES / 2 * length;
  }
}
