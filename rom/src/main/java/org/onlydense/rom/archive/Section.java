package org.onlydense.rom.archive;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.math.Vectors;

/**
 * A JSON object of a manifest, whose entries may stand for plain arrays stored beside it. Reading
 * an entry that is missing or of the wrong kind is a {@link DataException}.
 */
public final class Section {
  /** Loaded at its first use, which takes a fifth of a second that a mere check need not pay. */
  static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}
  }

  final ObjectNode node;
  final List<Object> arrays;

  Section(ObjectNode node, List<Object> arrays) {
    this.node = node;
    this.arrays = arrays;
  }

  public static Section empty() {
    return new Section(Json.MAPPER.createObjectNode(), new ArrayList<>());
  }

  /** Throws the error for a manifest whose parts do not fit together. */
  public static void require(boolean holds, String what) {
    if (!holds) {
      throw new DataException("its " + what + " is missing or does not fit the rest");
    }
  }

  public boolean has(String name) {
    return node.hasNonNull(name);
  }

  /** Stores text, a number, or a record or collection of them, as JSON. */
  public Section put(String name, @Nullable Object value) {
    node.set(name, Json.MAPPER.valueToTree(value));
    return this;
  }

  /**
   * Stores an array of byte, int, float or double, which is not copied, or {@link DeferredBytes}.
   */
  public Section putArray(String name, Object array) {
    node.putObject(name).put("array", arrays.size());
    arrays.add(array);
    return this;
  }

  public Section putMatrix(String name, double[][] rows) {
    add(name).put("rows", rows.length).putArray("values", Vectors.join(rows));
    return this;
  }

  /** Returns a new, empty section under this one. */
  public Section add(String name) {
    return new Section(node.putObject(name), arrays);
  }

  /** Returns a new, empty section at the end of a list. */
  public Section append(String name) {
    return new Section(node.withArrayProperty(name).addObject(), arrays);
  }

  /** Stores a copy of another section, sharing its arrays. */
  public void putSection(String name, Section other) {
    ObjectNode copy = other.node.deepCopy();
    for (JsonNode holder : copy.findParents("array")) {
      arrays.add(other.arrays.get(holder.get("array").asInt()));
      ((ObjectNode) holder).put("array", arrays.size() - 1);
    }
    node.set(name, copy);
  }

  public Section section(String name) {
    require(node.path(name).isObject(), "'" + name + "'");
    return new Section((ObjectNode) node.get(name), arrays);
  }

  /** Returns a section, unless the entry is missing or something else. */
  public Optional<Section> find(String name) {
    return node.path(name).isObject() ? Optional.of(section(name)) : Optional.empty();
  }

  /** Returns the sections, at any depth, that have an entry of this name. */
  public List<Section> holding(String name) {
    return node.findParents(name).stream().map(n -> new Section((ObjectNode) n, arrays)).toList();
  }

  /** Moves an entry, if there is one, to another section of the same manifest. */
  public void move(String name, Section to) {
    if (has(name)) {
      to.node.set(name, node.remove(name));
    }
  }

  public Section remove(String name) {
    node.remove(name);
    return this;
  }

  /** Returns the sections of a list, or none if it was never appended to. */
  public List<Section> list(String name) {
    List<Section> items = new ArrayList<>();
    for (JsonNode item : node.path(name)) {
      require(item.isObject(), "'" + name + "'");
      items.add(new Section((ObjectNode) item, arrays));
    }
    return items;
  }

  /** Reads each section of a list. */
  public <T> List<T> list(String name, Function<Section, T> reader) {
    return list(name).stream().map(reader).toList();
  }

  public <T> T get(String name, Class<T> type) {
    require(has(name), "'" + name + "'");
    try {
      T value = Json.MAPPER.treeToValue(node.get(name), type);
      require(isComplete(value), "'" + name + "'");
      return value;
    } catch (JsonProcessingException | ReflectiveOperationException e) {
      throw new DataException("its '" + name + "' cannot be read", e);
    }
  }

  /** Tells whether a value has no null in it, other than where a record allows one. */
  private static boolean isComplete(@Nullable Object value) throws ReflectiveOperationException {
    List<Object> parts = new ArrayList<>();
    if (value instanceof Record) {
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        Method accessor = component.getAccessor();
        accessor.setAccessible(true);
        Object part = accessor.invoke(value);
        if (part != null || !component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          parts.add(part);
        }
      }
    } else if (value instanceof Object[] items) {
      parts.addAll(Arrays.asList(items));
    } else if (value instanceof List<?> items) {
      parts.addAll(items);
    }
    for (Object part : parts) {
      if (!isComplete(part)) {
        return false;
      }
    }
    return value != null;
  }

  public String text(String name) {
    return get(name, String.class);
  }

  public int integer(String name) {
    return get(name, Integer.class);
  }

  public double number(String name) {
    double value = get(name, Double.class);
    require(Double.isFinite(value), "'" + name + "'");
    return value;
  }

  public <T> T array(String name, Class<T> type) {
    int index = section(name).integer("array");
    require(
        index >= 0 && index < arrays.size() && type.isInstance(arrays.get(index)),
        "'" + name + "'");
    return type.cast(arrays.get(index));
  }

  public double[][] matrix(String name) {
    int count = section(name).integer("rows");
    double[] values = section(name).array("values", double[].class);
    require(count > 0 && values.length >= count && values.length % count == 0, "'" + name + "'");
    int width = values.length / count;
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(values, i * width, (i + 1) * width));
    return rows;
  }
}
