package org.onlydense.io.format;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.storage.Storage;

/**
 * The points and arrays of a table, in which a vector is spread over columns such as v:0, v:1, v:2.
 */
public record Columns(LazyArray points, List<LazyArray> arrays) {
  private static final Pattern FIRST_COMPONENT = Pattern.compile("(.+)([:_])0");
  private static final List<String> STEMS =
      List.of(
          "points",
          "",
          "position",
          "positions",
          "pos",
          "coords",
          "coord",
          "coordinates",
          "point",
          "x");

  /**
   * Returns the positions of the x, y and z columns among the names, with -1 for an axis that has
   * none; or nothing, if there is no x. A pair or triple wins over a lone x.
   */
  public static List<Integer> coordinates(List<String> names) {
    List<String> plain = names.stream().map(ArrayNames::plain).toList();
    List<Integer> lone = List.of();
    for (String stem : STEMS) {
      for (String form : List.of("%s0 %s1 %s2", "%sx %sy %sz", "x%s y%s z%s", "%s1 %s2 %s3")) {
        List<Integer> found =
            Stream.of(form.replace("%s", stem).split(" ", -1)).map(plain::indexOf).toList();
        boolean lettered = form.contains("x");
        if (found.get(0) < 0 || (stem.isEmpty() && !lettered)) {
          continue;
        }
        if (found.get(1) >= 0 || (lettered && found.get(2) >= 0)) {
          return found;
        }
        lone =
            lone.isEmpty() && (lettered ? !stem.equals("x") : stem.equals("points"))
                ? List.of(found.get(0), -1, -1)
                : lone;
      }
    }
    return lone;
  }

  public static Columns of(Path file, List<LazyArray> columns) {
    List<String> names = columns.stream().map(LazyArray::name).toList();
    List<Integer> axes = coordinates(names);
    if (axes.isEmpty()) {
      throw new InputException(
          file,
          "has no coordinates: expected x, y, z or Points:0, Points:1, Points:2 among " + names);
    }
    Set<Integer> used = new HashSet<>(axes);
    Map<Integer, LazyArray> arrays = new TreeMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Matcher first = FIRST_COMPONENT.matcher(names.get(i));
      if (first.matches() && !used.contains(i)) {
        List<Integer> parts =
            IntStream.range(0, Limits.COMPONENTS)
                .map(c -> names.indexOf(first.group(1) + first.group(2) + c))
                .takeWhile(at -> at >= 0)
                .boxed()
                .toList();
        if (parts.size() > 1 && Collections.disjoint(parts, used)) {
          used.addAll(parts);
          arrays.put(
              i, interleave(file, first.group(1), parts.stream().map(columns::get).toList()));
        }
      }
    }
    IntStream.range(0, columns.size())
        .filter(i -> !used.contains(i))
        .forEach(i -> arrays.put(i, columns.get(i)));
    LazyArray x = columns.get(axes.get(0));
    List<LazyArray> coordinates =
        axes.stream().map(i -> i < 0 ? x.zeros(x.tuples()) : columns.get(i)).toList();
    return new Columns(interleave(file, "Points", coordinates), List.copyOf(arrays.values()));
  }

  /** Completes a block with one particle for each row. */
  public Block build(BlockBuilder block) {
    arrays.forEach(array -> block.add(BlockBuilder.Association.POINT, array));
    return block.particles(points, Cells.NONE);
  }

  /** Makes one array of its components. */
  public static LazyArray interleave(Path file, String name, List<LazyArray> parts) {
    LazyArray first = parts.get(0);
    if (parts.stream()
        .anyMatch(part -> part.tuples() != first.tuples() || part.components() != 1)) {
      throw new InputException(file, "the columns of '" + name + "' differ in shape");
    }
    ValueType type =
        parts.stream().allMatch(part -> part.type() == first.type())
            ? first.type()
            : ValueType.FLOAT64;
    int tuples = Limits.tuples(file, name, first.tuples(), parts.size(), Long.MAX_VALUE);
    Supplier<DataArray> loader =
        () -> {
          DataArray result = DataArray.zeros(name, type, parts.size(), tuples);
          for (int c = 0; c < parts.size(); c++) {
            Storage.spread(
                parts.get(c).widened(type).load().storage(),
                tuples,
                result.storage(),
                c,
                parts.size());
          }
          return result;
        };
    return LazyArray.of(name, type, parts.size(), tuples, loader);
  }
}
