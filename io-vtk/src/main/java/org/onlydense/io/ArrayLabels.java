package org.onlydense.io;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a viewer needs to know of point arrays, beside their names and values.
 *
 * @param id the array that tells every particle from all others, if one does
 * @param components by array, a name for each component, of which some may be empty
 */
public record ArrayLabels(@Nullable String id, Map<String, List<String>> components) {
  public static final ArrayLabels NONE = new ArrayLabels(null, Map.of());

  public ArrayLabels {
    var sorted = new TreeMap<String, List<String>>();
    components.forEach((array, names) -> sorted.put(array, List.copyOf(names)));
    components = Collections.unmodifiableMap(sorted);
  }

  /** Returns the names of an array's components, or none. */
  public List<String> of(DataArray array) {
    List<String> names = components.getOrDefault(array.name(), List.of());
    return names.size() == array.components() ? names : List.of();
  }
}
