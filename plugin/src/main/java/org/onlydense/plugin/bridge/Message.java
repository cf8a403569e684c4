package org.onlydense.plugin.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;

/**
 * A request or a reply: a line with a marker and a JSON object, then the little-endian bytes of the
 * arrays that the object lists. The marker tells it from what a JVM or a site's wrapper prints.
 */
final class Message {
  /** The name under which positions travel among the arrays. */
  static final String POINTS = "";

  /** Ends in the version of the protocol. */
  static final String MARKER = "onlydense-bridge-3 ";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int CHUNK = 1 << 18;

  /** Arrays in shared memory start on a cache line, which suits every type. */
  private static final int ALIGNMENT = 64;

  private final ObjectNode values;
  private final List<DataArray> arrays = new ArrayList<>();

  Message() {
    this(JSON.createObjectNode());
  }

  private Message(ObjectNode values) {
    this.values = values;
  }

  Message put(String name, @Nullable Object value) {
    values.set(name, JSON.valueToTree(value));
    return this;
  }

  Message add(DataArray array) {
    arrays.add(array);
    return this;
  }

  JsonNode get(String name) {
    return values.path(name);
  }

  double[] numbers(String name) {
    return get(name).valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }

  List<DataArray> arrays() {
    return arrays;
  }

  Optional<DataArray> array(String name) {
    return arrays.stream().filter(array -> array.name().equals(name)).findFirst();
  }

  /** Returns the next message, or none at the end of the stream. */
  static Optional<Message> read(InputStream in) throws IOException {
    var bytes = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        return Optional.empty();
      }
      bytes.write(next);
    }
    String line = bytes.toString(StandardCharsets.UTF_8);
    if (!line.startsWith(MARKER)
        || !(JSON.readTree(line.substring(MARKER.length())) instanceof ObjectNode values)) {
      throw new IOException("the bridge answers only the Python package of its own release");
    }
    var message = new Message(values);
    for (JsonNode array : values.path("arrays")) {
      var type = ValueType.valueOf(array.path("type").asText().toUpperCase(Locale.ROOT));
      int size = Math.multiplyExact(array.path("length").asInt(), type.bytes());
      byte[] content = in.readNBytes(size);
      if (content.length < size) {
        throw new EOFException("a request to the bridge is cut off");
      }
      message.add(
          DataArray.ofBytes(
              array.path("name").asText(), type, array.path("components").asInt(), content));
    }
    return Optional.of(message);
  }

  /** Writes the message. Arrays that fit in {@code shared} go there, and only the rest follow. */
  void write(PrintStream out, ByteBuffer shared) {
    ArrayNode listed = values.putArray("arrays");
    List<DataArray> piped = new ArrayList<>();
    long size = 0;
    for (DataArray array : arrays) {
      ObjectNode item =
          listed
              .addObject()
              .put("name", array.name())
              .put("type", array.type().name().toLowerCase(Locale.ROOT))
              .put("components", array.components())
              .put("length", array.length());
      long end = size + (long) array.length() * array.type().bytes();
      if (end > 0 && end <= shared.capacity()) {
        SharedMemory.put(array, shared, (int) size);
        item.put("offset", size);
      } else {
        piped.add(array);
      }
      size = (end + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    }
    values.put("size", size);
    out.writeBytes((MARKER + values + "\n").getBytes(StandardCharsets.UTF_8));
    for (DataArray array : piped) {
      byte[] bytes = array.toBytes();
      // The JDK copies each write to native memory, and small copies stay in cache.
      for (int at = 0; at < bytes.length; at += CHUNK) {
        out.write(bytes, at, Math.min(CHUNK, bytes.length - at));
      }
    }
    out.flush();
  }
}
