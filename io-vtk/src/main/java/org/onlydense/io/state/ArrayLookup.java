package org.onlydense.io.state;

import static org.onlydense.io.names.ArrayNames.words;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;

/** Finds the arrays of a frame whose names and shapes suggest an id, a velocity or the like. */
public final class ArrayLookup {

  private static final Pattern ID_LIKE = Pattern.compile("(?!sorted).*(id|ids|index|idx|label)");
  private static final Pattern VELOCITY_LIKE =
      Pattern.compile(
          "(?!.*(ang|rot|init|old|prev|grad|div|curl|trans|grid|fluid|rel|avg|mean|sound|shift|wall)).*velocit(y|ies).*");

  private static final Pattern DISPLACEMENT_LIKE = Pattern.compile("u|.*displacements?");

  private ArrayLookup() {}

  /**
   * Returns the names of the arrays that pass a test and have one of the usual names, best first.
   */
  public static List<String> find(FrameData frame, List<String> usual, Predicate<LazyArray> test) {
    return frame.arrays().values().stream()
        .filter(array -> usual.contains(ArrayNames.plain(array.name())) && test.test(array))
        .map(LazyArray::name)
        .sorted(Comparator.comparingInt(name -> usual.indexOf(ArrayNames.plain(name))))
        .toList();
  }

  public static List<String> ids(FrameData frame) {
    return withLookalikes(frame, ArrayNames.ID, ID_LIKE, ArrayLookup::isScalar);
  }

  static List<String> velocities(FrameData frame) {
    return withLookalikes(frame, ArrayNames.VELOCITY, VELOCITY_LIKE, ArrayLookup::isVector);
  }

  /** Returns the arrays with a usual name, and then those whose name only looks like one. */
  public static List<String> withLookalikes(
      FrameData frame, List<String> usual, Pattern lookalike, Predicate<LazyArray> test) {
    Stream<String> others =
        frame.arrays().values().stream()
            .filter(test)
            .map(LazyArray::name)
            .filter(name -> lookalike.matcher(ArrayNames.plain(name)).matches());
    return Stream.concat(find(frame, usual, test).stream(), others).distinct().toList();
  }

  /** Returns the vectors that may hold a displacement. Solid mechanics also calls it u. */
  public static List<String> displacements(FrameData frame) {
    return withLookalikes(frame, ArrayNames.DISPLACEMENT, DISPLACEMENT_LIKE, ArrayLookup::isVector);
  }

  /** Returns each set of two or three scalar arrays that is named like a velocity, best first. */
  static List<List<String>> velocityComponents(FrameData frame) {
    List<List<String>> sets = new ArrayList<>();
    for (String stem : words("velocity velocities vel v u")) {
      sets.add(List.of(stem + "x", stem + "y", stem + "z"));
      sets.add(List.of("x" + stem, "y" + stem, "z" + stem));
      sets.add(List.of(stem + "0", stem + "1", stem + "2"));
      sets.add(List.of(stem + "1", stem + "2", stem + "3"));
    }
    sets.add(words("u v w"));
    List<List<String>> present = new ArrayList<>();
    for (List<String> set : sets) {
      List<String> found = find(frame, set, ArrayLookup::isScalar);
      List<String> plain = found.stream().map(ArrayNames::plain).toList();
      if (plain.equals(set) || plain.equals(set.subList(0, 2))) {
        present.add(found);
      }
    }
    return present;
  }

  /** Returns the scalars that may be the velocity of a run along one axis. */
  static List<String> speeds(FrameData frame, int axis) {
    return find(
        frame,
        words(
            "v# vel# velocity# #velocity #vel velocity vel v u u#"
                .replace('#', "xyz".charAt(axis))),
        ArrayLookup::isScalar);
  }

  /** Returns whether the name is as often an energy, a volume or a displacement as a velocity. */
  public static boolean isAmbiguous(String name) {
    return ArrayNames.plain(name).matches("[uvw]|u[xyz0-3]");
  }

  /** Returns the names of all arrays that pass a test. */
  public static List<String> all(FrameData frame, Predicate<LazyArray> test) {
    return frame.arrays().values().stream().filter(test).map(LazyArray::name).toList();
  }

  public static boolean isScalar(LazyArray array) {
    return array.components() == 1;
  }

  public static boolean isVector(LazyArray array) {
    return array.components() == 2 || array.components() == 3;
  }

  /** Returns the arrays that are named like a velocity, best first. */
  public static List<List<String>> velocityCandidates(FrameData first) {
    List<List<String>> found = new ArrayList<>();
    List<String> vectors = velocities(first);
    vectors.stream()
        .filter(name -> ArrayNames.VELOCITY.contains(ArrayNames.plain(name)))
        .forEach(name -> found.add(List.of(name)));
    List<List<String>> sets = velocityComponents(first);
    found.addAll(sets);
    vectors.forEach(name -> found.add(List.of(name)));
    sets.forEach(set -> found.add(set.subList(0, 2)));
    if (IntStream.range(0, 3).anyMatch(axis -> !speeds(first, axis).isEmpty())) {
      line(first).ifPresent(axis -> speeds(first, axis).forEach(name -> found.add(List.of(name))));
    }
    return found.stream().distinct().toList();
  }

  /** Returns the axis along which all points lie, if there is one. */
  static OptionalInt line(FrameData frame) {
    int[] axes = StateReader.extendedAxes(frame.points().load().toDoubles());
    return axes.length == 1 ? OptionalInt.of(axes[0]) : OptionalInt.empty();
  }
}
