package org.onlydense.io;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.names.ArrayNames;

/**
 * The one rule for what a body is: the particles that share a group, such as a file series or a
 * block, a value of an array {@code body}, and a material. Without those arrays, one such as {@code
 * type} stands for the material.
 *
 * @param labels each particle's body, from 0 up
 * @param names for each label, in words that stay the same from run to run: {@code plate}, {@code
 *     material 2}, both, or nothing
 */
public record Bodies(int[] labels, List<String> names) {
  /** The point array in which a written series has the labels. */
  public static final String ARRAY = "body";

  /** The field array that marks such labels as ours: UTF-8 text with a line for each name. */
  public static final String LEGEND = "BodyNames";

  private static final Pattern MATERIAL = Pattern.compile(" ?material (-?\\d{1,18})$");

  private static final Pattern RANK =
      Pattern.compile("(mpi|vtk|orig)?(rank|proc|process|processor|cpu|partition)(id)?");

  /** Arrays with such names divide nothing, but may number bodies that are known otherwise. */
  private static final Pattern LOOKALIKE =
      Pattern.compile(".*(mat|body|part|type|mk|object|block|zone|species|phase|fluid).*");

  /**
   * Divides groups of particles by their constant arrays. Groups that stay whole keep their labels,
   * so the rule changes nothing when it is applied to its own result.
   *
   * @param groupNames by group; may be empty
   */
  public static Bodies of(int[] groups, List<String> groupNames, List<DataArray> constants) {
    List<DataArray> arrays = candidates(constants, groups);
    Division whole = Division.of(groups.length, i -> groups[i]);
    boolean numbered = areNumbered(groupNames);
    Optional<Division> body = named(arrays, ArrayNames.BODY).filter(Division::varies).findFirst();
    Optional<Division> settled = body.or(() -> Optional.of(whole).filter(any -> numbered));
    Optional<Division> material =
        Stream.concat(
                named(arrays, ArrayNames.MATERIAL),
                kinds(arrays, constants).filter(kind -> settled.map(kind::isLike).orElse(true)))
            .filter(Division::varies)
            .findFirst();
    Division divided = Stream.concat(body.stream(), material.stream()).reduce(whole, Division::by);
    Optional<Division> numbering =
        material
            .or(() -> body)
            .or(
                () ->
                    arrays.stream()
                        .flatMap(array -> Division.of(array).stream())
                        .filter(other -> !numbered && other.varies() && other.isLike(whole))
                        .findFirst());
    Optional<Division> uniform =
        Stream.of(ArrayNames.MATERIAL, ArrayNames.BODY, ArrayNames.KIND)
            .flatMap(usual -> named(arrays, usual))
            .findFirst();

    int count = divided.firsts().length;
    boolean kept =
        count == whole.firsts().length && count == Arrays.stream(groups).max().orElse(0) + 1;
    int[] labels = kept ? groups : divided.labels();
    String[] names = new String[count];
    for (int i : divided.firsts()) {
      names[labels[i]] =
          name(
              groups[i] < groupNames.size() ? groupNames.get(groups[i]) : "",
              i,
              numbering,
              uniform);
    }
    if (body.isPresent() && Stream.of(names).distinct().count() < count) {
      for (int i : divided.firsts()) {
        names[labels[i]] = "body " + body.get().values().applyAsLong(i) + " " + names[labels[i]];
      }
    }
    return new Bodies(labels, List.of(names));
  }

  /** Returns the labels that may stand for the material; last, those that only repeat the rank. */
  private static Stream<Division> kinds(List<DataArray> arrays, List<DataArray> constants) {
    List<Division> ranks =
        constants.stream()
            .filter(
                array ->
                    array.components() == 1
                        && RANK.matcher(ArrayNames.plain(array.name())).matches())
            .flatMap(array -> Division.of(array).stream())
            .toList();
    Stream<Division> kinds = named(arrays, ArrayNames.KIND);
    return ranks.isEmpty()
        ? kinds
        : kinds.sorted(Comparator.comparing(kind -> ranks.stream().anyMatch(kind::isLike)));
  }

  /** Tells whether names already tell bodies apart by their materials. */
  private static boolean areNumbered(List<String> names) {
    return names.stream()
            .map(name -> name.substring(block(name).length()).strip())
            .distinct()
            .count()
        > 1;
  }

  /**
   * Returns the scalars that may label bodies, without an array of ours that only repeats the
   * groups.
   */
  private static List<DataArray> candidates(List<DataArray> constants, int[] groups) {
    return constants.stream()
        .filter(array -> array.components() == 1)
        .filter(array -> LOOKALIKE.matcher(ArrayNames.plain(array.name())).matches())
        .filter(
            array ->
                !isOurs(array)
                    || IntStream.range(0, groups.length)
                        .anyMatch(i -> array.getDouble(i) != groups[i]))
        .toList();
  }

  /** A material that differs replaces any in the group's name; one that all share is only added. */
  private static String name(
      String group, int particle, Optional<Division> numbering, Optional<Division> uniform) {
    return numbering
        .or(() -> uniform.filter(any -> block(group).equals(group)))
        .map(found -> (block(group) + " material " + found.values().applyAsLong(particle)).strip())
        .orElse(group);
  }

  /**
   * Returns the bodies that a {@link #LEGEND} names, unless their labels are not among the arrays.
   */
  public static Optional<Bodies> stated(DataArray legend, List<DataArray> constants) {
    List<String> names = new String(legend.toBytes(), StandardCharsets.UTF_8).lines().toList();
    return constants.stream()
        .filter(array -> isOurs(array) && array.components() == 1 && array.type().isInteger())
        .max(Comparator.comparingInt(array -> array.name().length()))
        .map(array -> IntStream.range(0, array.length()).map(i -> (int) array.getLong(i)).toArray())
        .filter(
            groups -> Arrays.stream(groups).allMatch(group -> group >= 0 && group <= names.size()))
        .map(groups -> of(groups, names, constants));
  }

  /** Returns the {@link #LEGEND} for some names. */
  public static DataArray legend(List<String> names) {
    String lines = names.stream().map(name -> name + "\n").collect(Collectors.joining());
    return DataArray.of(LEGEND, 1, lines.getBytes(StandardCharsets.UTF_8));
  }

  /** Returns a name without its material. */
  public static String block(String name) {
    return MATERIAL.matcher(name).replaceFirst("");
  }

  /**
   * Returns, for each label, the N of {@code bodyN}. It is the material, and the next number above
   * all materials where an earlier body has that one. If all have the same or none, it is the
   * label.
   */
  public int[] numbers() {
    int[] numbers =
        names.stream()
            .map(MATERIAL::matcher)
            .filter(Matcher::find)
            .mapToLong(found -> Long.parseLong(found.group(1)))
            .filter(number -> Math.abs(number) < Integer.MAX_VALUE / 2)
            .mapToInt(number -> (int) number)
            .toArray();
    if (numbers.length < names.size()
        || (numbers.length == 1 && numbers[0] < 0)
        || Arrays.stream(numbers).distinct().count() < Math.min(2, names.size())) {
      return IntStream.range(0, names.size()).toArray();
    }
    int free = Arrays.stream(numbers).max().orElseThrow() + 1;
    Set<Integer> taken = new HashSet<>();
    for (int label = 0; label < numbers.length; label++) {
      numbers[label] = taken.add(numbers[label]) ? numbers[label] : free++;
    }
    return numbers;
  }

  private static boolean isOurs(DataArray array) {
    return array.name().matches(ARRAY + "_*");
  }

  private static Stream<Division> named(List<DataArray> arrays, List<String> usual) {
    return usual.stream()
        .flatMap(
            name -> arrays.stream().filter(array -> ArrayNames.plain(array.name()).equals(name)))
        .flatMap(array -> Division.of(array).stream());
  }
}
