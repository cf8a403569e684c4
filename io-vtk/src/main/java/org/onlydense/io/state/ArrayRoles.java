package org.onlydense.io.state;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.ErosionFlags;
import org.onlydense.io.format.Ghosts;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;

/**
 * The arrays with a meaning.
 *
 * @param velocity vector arrays to add up, one to three scalar arrays, or none
 * @param velocityName the field that they make
 * @param displacement the array that holds the motion, and {@code pointsFollow} whether the points
 *     move with it
 * @param erosion the flag of eroded particles, and {@code alive} its value for the others
 * @param parked the size of a coordinate from which a particle has been put out of the way
 */
public record ArrayRoles(
    List<String> velocity,
    @Nullable String velocityName,
    @Nullable String displacement,
    boolean pointsFollow,
    @Nullable String erosion,
    boolean alive,
    double parked) {
  public static ArrayRoles find(FrameData first, ReadOptions options) {
    String erosion = chosen(first, options.erosion(), ArrayLookup::isScalar, "one component");
    if (options.erosion() == null) {
      List<String> flags = ArrayLookup.find(first, ErosionFlags.NAMES, ArrayRoles::isFlag);
      // A series of ours keeps the solver's flag as a constant, and says in its own who is absent.
      erosion =
          flags.stream()
              .filter(
                  name -> name.matches("alive_*") && first.array(name).type() == ValueType.UINT8)
              .max(Comparator.comparingInt(String::length))
              .or(() -> flags.stream().findFirst())
              .orElse(null);
    }
    boolean alive = erosion != null && ErosionFlags.aliveValue(first.array(erosion).load());
    String displacement =
        chosen(first, options.displacement(), ArrayLookup::isVector, "two or three components");
    return new ArrayRoles(
            List.of(), null, displacement, false, erosion, alive, Double.POSITIVE_INFINITY)
        .withVelocity(first, velocity(first, options.velocity()));
  }

  public static boolean isFlag(LazyArray array) {
    return ArrayLookup.isScalar(array)
        && Arrays.stream(array.load().toDoubles()).allMatch(v -> v == 0 || v == 1);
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

  /** Returns the arrays that an option names. A comma may also be part of one name. */
  public static List<String> split(FrameData first, String given) {
    return first.arrays().containsKey(given)
        ? List.of(given)
        : List.of(given.split("\\s*,\\s*", -1));
  }

  private static List<String> velocity(FrameData first, @Nullable String given) {
    if (given == null) {
      return ArrayLookup.velocityCandidates(first).stream().findFirst().orElse(List.of());
    }
    List<String> names = split(first, given);
    if (names.size() > 1 && names.stream().map(first::array).allMatch(ArrayLookup::isVector)) {
      return names;
    }
    if (names.size() > 3) {
      throw new InputException(
          first.file(), "a velocity has at most three components, not " + given);
    }
    Predicate<LazyArray> whole =
        array ->
            ArrayLookup.isVector(array)
                || (ArrayLookup.isScalar(array) && ArrayLookup.line(first).isPresent());
    return names.stream()
        .map(
            name ->
                names.size() == 1
                    ? chosen(first, name, whole, "two or three")
                    : chosen(first, name, ArrayLookup::isScalar, "one"))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Returns the fields to read to judge motion: the velocity, if the frame has one. */
  public List<String> velocityIn(FrameData frame) {
    return velocityName != null && frame.arrays().keySet().containsAll(velocity)
        ? List.of(velocityName)
        : List.of();
  }

  public boolean hasScalarVelocity(FrameData first) {
    return !velocity.isEmpty() && ArrayLookup.isScalar(first.array(velocity.get(0)));
  }

  public ArrayRoles withVelocity(FrameData first, List<String> arrays) {
    String name =
        arrays.isEmpty()
            ? null
            : arrays.size() > 1 || ArrayLookup.isScalar(first.array(arrays.get(0)))
                ? "velocity"
                : arrays.get(0);
    return new ArrayRoles(arrays, name, displacement, pointsFollow, erosion, alive, parked);
  }

  public ArrayRoles withoutErosion() {
    return new ArrayRoles(velocity, velocityName, displacement, pointsFollow, null, false, parked);
  }

  public ArrayRoles withErosion(FrameData first, String flag) {
    return new ArrayRoles(
        velocity,
        velocityName,
        displacement,
        pointsFollow,
        flag,
        ErosionFlags.aliveValue(first.array(flag).load()),
        parked);
  }

  public ArrayRoles parkedFrom(double distance) {
    return new ArrayRoles(
        velocity, velocityName, displacement, pointsFollow, erosion, alive, distance);
  }

  public ArrayRoles movedBy(@Nullable String array, boolean follow) {
    return new ArrayRoles(velocity, velocityName, array, follow, erosion, alive, parked);
  }

  /** Tells whether a particle that has a row in a frame may be {@link #absent} all the same. */
  public boolean mayHide(FrameData frame) {
    return erosion != null
        || Double.isFinite(parked)
        || frame.arrays().containsKey(ArrayNames.GHOSTS);
  }

  /** Returns the particles that a frame lacks, flags as eroded or hides. */
  public BitSet absent(FrameData frame, RowMap order) {
    BitSet absent = (BitSet) order.missing().clone();
    if (erosion != null) {
      mark(frame.array(erosion), order, absent, flag -> (flag != 0) != alive);
    }
    if (Double.isFinite(parked)) {
      double[] points = frame.points().load().toDoubles();
      IntStream.range(0, points.length)
          .filter(i -> Math.abs(points[i]) >= parked && Double.isFinite(points[i]))
          .forEach(i -> absent.set(order.slot(i / 3)));
    }
    LazyArray ghosts = frame.arrays().get(ArrayNames.GHOSTS);
    if (ghosts != null) {
      mark(ghosts, order, absent, Ghosts::hides);
    }
    return absent;
  }

  private static void mark(LazyArray flags, RowMap order, BitSet absent, DoublePredicate marks) {
    flags.forEachChunk(
        (chunk, first, count) -> {
          for (int i = 0; i < count; i++) {
            if (marks.test(chunk.getDouble(i * chunk.components()))) {
              absent.set(order.slot(first + i));
            }
          }
        });
  }
}
