package org.onlydense.io.match;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.format.ArrayNames;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.series.FrameData;

/**
 * The arrays with a meaning.
 *
 * @param velocity one vector array, two or three scalar arrays, or none
 * @param displacement the array that moves fixed points
 * @param erosion the flag of eroded particles, and {@code alive} its value for the others
 */
record Roles(
    List<String> velocity, @Nullable String displacement, @Nullable String erosion, boolean alive) {
  static Roles find(FrameData first, ReadOptions options, List<String> notes) {
    String erosion = chosen(first, options.erosion(), Names::isScalar, "one component");
    List<String> usual =
        Stream.of(Names.ERODED, Names.ALIVE, Names.EROSION).flatMap(List::stream).toList();
    if (options.erosion() == null) {
      erosion = Names.find(first, usual, Roles::isFlag).stream().findFirst().orElse(null);
    }
    boolean alive = erosion != null && aliveValue(first.array(erosion).load());
    String displacement =
        chosen(first, options.displacement(), Names::isVector, "two or three components");
    return new Roles(velocity(first, options.velocity(), notes), displacement, erosion, alive);
  }

  private static boolean isFlag(LazyArray array) {
    return Names.isScalar(array)
        && Arrays.stream(array.load().toDoubles()).allMatch(v -> v == 0 || v == 1);
  }

  /** Where the name does not say what 1 means, most particles are taken to start alive. */
  private static boolean aliveValue(DataArray flags) {
    String name = ArrayNames.plain(flags.name());
    if (Names.ALIVE.contains(name) || Names.ERODED.contains(name)) {
      return Names.ALIVE.contains(name);
    }
    return 2 * Arrays.stream(flags.toDoubles()).filter(v -> v != 0).count() > flags.tuples();
  }

  private static @Nullable String chosen(
      FrameData first, @Nullable String name, Predicate<LazyArray> fits, String shape) {
    if (name == null || name.equals(ReadOptions.NONE)) {
      return null;
    }
    if (!fits.test(first.array(name))) {
      throw new InputException(
          first.file(),
          "array '%s' has %d components and needs %s"
              .formatted(name, first.array(name).components(), shape));
    }
    return name;
  }

  private static List<String> velocity(
      FrameData first, @Nullable String given, List<String> notes) {
    if (given == null) {
      List<String> vectors = Names.velocities(first);
      List<String> scalars = Names.velocityComponents(first);
      boolean usual =
          !vectors.isEmpty() && Names.VELOCITY.contains(ArrayNames.plain(vectors.get(0)));
      if (!usual && scalars.isEmpty() && vectors.size() > 1) {
        notes.add(
            "the velocity is taken to be '"
                + vectors.get(0)
                + "'; choose another of "
                + vectors
                + " with --velocity");
      }
      return usual || (scalars.isEmpty() && !vectors.isEmpty()) ? vectors.subList(0, 1) : scalars;
    }
    List<String> names =
        first.arrays().containsKey(given) ? List.of(given) : List.of(given.split("\\s*,\\s*", -1));
    if (names.size() > 3) {
      throw new InputException(
          first.file(), "a velocity has at most three components, not " + given);
    }
    return names.stream()
        .map(
            name ->
                names.size() == 1
                    ? chosen(first, name, Names::isVector, "two or three")
                    : chosen(first, name, Names::isScalar, "one"))
        .filter(Objects::nonNull)
        .toList();
  }

  @Nullable String velocityName() {
    return velocity.isEmpty() ? null : velocity.size() == 1 ? velocity.get(0) : "velocity";
  }

  Roles movedBy(String array) {
    return new Roles(velocity, array, erosion, alive);
  }

  Roles withoutVelocity() {
    return new Roles(List.of(), displacement, erosion, alive);
  }
}
