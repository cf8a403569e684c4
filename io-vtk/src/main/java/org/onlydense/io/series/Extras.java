package org.onlydense.io.series;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.FileNames;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.names.ArrayNames;

/**
 * Finds the bodies of a frame that are no particles of their own: a part that is written a second
 * time, and markers such as gauges.
 */
final class Extras {
  private static final int MOST_MARKERS = 32;

  /** More bodies than this are not compared in pairs. */
  private static final int MOST_BODIES = 32;

  /** A rounded copy lies within this share of the particles' spacing. */
  private static final double OF_SPACING = 0.05;

  private Extras() {}

  /** Returns why each is left out, by the name of its blocks. */
  static Map<String, Note> find(FrameData first, Supplier<FrameData> last) {
    Map<String, List<Block>> bodies = bodies(first);
    Map<String, Note> extras = new HashMap<>();
    if (bodies.size() < 2 || bodies.size() > MOST_BODIES) {
      return extras;
    }
    List<String> names =
        bodies.keySet().stream()
            .sorted(Comparator.comparingInt(name -> -size(bodies.get(name))))
            .toList();
    List<List<Block>> blocks =
        names.stream().map(name -> Objects.requireNonNull(bodies.get(name))).toList();
    List<float[]> points = blocks.stream().map(Extras::points).toList();
    for (int b = 1; b < names.size(); b++) {
      String name = names.get(b);
      String why =
          areMarkers(blocks.get(b), blocks.get(0))
              ? "its few points have none of the particles' arrays, like those of gauges"
              : null;
      for (int a = 0; a < b && why == null; a++) {
        if (contains(points.get(a), points.get(b)) && stillContains(last, names.get(a), name)) {
          why = "it repeats particles of " + label(blocks.get(a));
        }
      }
      if (why != null) {
        extras.put(name, Note.ofLoss(label(blocks.get(b)) + " is left out: " + why));
      }
    }
    return extras;
  }

  private static Map<String, List<Block>> bodies(FrameData frame) {
    return frame.blocks().stream()
        .collect(Collectors.groupingBy(Block::name, LinkedHashMap::new, Collectors.toList()));
  }

  private static int size(@Nullable List<Block> body) {
    return body == null ? 0 : body.stream().mapToInt(Block::size).sum();
  }

  private static String label(List<Block> body) {
    return FileNames.name(body.get(0).file()).replaceAll("\\d+(?=[^.]*\\.)", "*");
  }

  private static float[] points(List<Block> body) {
    return Concatenation.of(body.get(0).file(), body.stream().map(Block::points).toList())
        .load()
        .toFloats();
  }

  private static boolean areMarkers(List<Block> body, List<Block> main) {
    List<String> theirs = main.get(0).arrays().stream().map(LazyArray::name).toList();
    return size(body) <= Math.min(MOST_MARKERS, size(main) / 3)
        && !theirs.isEmpty()
        && body.get(0).arrays().stream()
            .map(LazyArray::name)
            .noneMatch(
                name ->
                    theirs.contains(name)
                        || ArrayNames.MASS.contains(ArrayNames.plain(name))
                        || ArrayNames.VELOCITY.contains(ArrayNames.plain(name)));
  }

  /** Bodies may start in one place and then part. */
  private static boolean stillContains(Supplier<FrameData> last, String whole, String part) {
    try {
      Map<String, List<Block>> bodies = bodies(last.get());
      List<Block> all = bodies.get(whole);
      List<Block> some = bodies.get(part);
      return some == null || (all != null && contains(points(all), points(some)));
    } catch (InputException reportedOnReading) {
      return true;
    }
  }

  private static boolean contains(float[] all, float[] some) {
    return containsExactly(all, some) || containsRounded(all, some);
  }

  /** Either may be written with fewer digits, as long as those still tell the particles apart. */
  private static boolean containsRounded(float[] all, float[] some) {
    if (some.length == 0) {
      return false;
    }
    double rounding = Math.max(rounding(all), rounding(some));
    if (IntStream.range(0, all.length / 3).noneMatch(i -> distance(all, i, some, 0) <= rounding)) {
      return false;
    }
    double reach = Math.min(rounding, OF_SPACING * spacing(all));
    if (!(reach > 0)) {
      return false;
    }
    long[] known =
        IntStream.range(0, all.length / 3)
            .mapToLong(i -> cell(all, i, 2 * reach, axis -> 0))
            .sorted()
            .toArray();
    return IntStream.range(0, some.length / 3)
        .allMatch(
            i ->
                IntStream.range(0, 8)
                    .mapToLong(
                        corner -> cell(some, i, 2 * reach, axis -> ((corner >> axis) & 1) - 0.5))
                    .anyMatch(cell -> Arrays.binarySearch(known, cell) >= 0));
  }

  private static long cell(float[] points, int i, double width, IntToDoubleFunction shift) {
    IntToLongFunction index =
        axis -> Math.round(points[3 * i + axis] / width + shift.applyAsDouble(axis));
    return hash(index.applyAsLong(0), index.applyAsLong(1), index.applyAsLong(2));
  }

  static long hash(long a, long b, long c) {
    return mix(mix(mix(a) + b) + c);
  }

  private static long mix(long value) {
    long mixed = (value ^ (value >>> 32)) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }

  /** Returns a little over half a unit of the last digit that a sample shows, or of the sixth. */
  private static double rounding(float[] points) {
    List<BigDecimal> values =
        sample(points, 100)
            .flatMap(i -> IntStream.range(3 * i, 3 * i + 3))
            .filter(c -> Float.isFinite(points[c]) && points[c] != 0)
            .mapToObj(c -> new BigDecimal(points[c], new MathContext(6)).stripTrailingZeros())
            .toList();
    int digits = values.stream().mapToInt(BigDecimal::precision).max().orElse(0);
    int decimals = values.stream().mapToInt(BigDecimal::scale).max().orElse(0);
    int magnitude =
        values.stream().mapToInt(value -> value.precision() - value.scale()).max().orElse(0);
    return 0.7 * Math.pow(10, Math.max(-decimals, magnitude - digits));
  }

  /** Returns the median distance to the nearest neighbour, of a sample. */
  private static double spacing(float[] points) {
    double[] nearest =
        sample(points, 9)
            .mapToDouble(
                i ->
                    IntStream.range(0, points.length / 3)
                        .mapToDouble(j -> distance(points, i, points, j))
                        .filter(d -> d > 0)
                        .min()
                        .orElse(0))
            .sorted()
            .toArray();
    return nearest[nearest.length / 2];
  }

  private static IntStream sample(float[] points, int most) {
    int size = points.length / 3;
    int count = Math.min(size, most);
    return IntStream.range(0, count).map(k -> (int) ((long) k * size / count));
  }

  private static double distance(float[] a, int i, float[] b, int j) {
    return Math.max(
        Math.abs(a[3 * i] - b[3 * j]),
        Math.max(Math.abs(a[3 * i + 1] - b[3 * j + 1]), Math.abs(a[3 * i + 2] - b[3 * j + 2])));
  }

  static boolean containsExactly(float[] all, float[] some) {
    // One point settles it for most pairs.
    if (some.length == 0
        || IntStream.range(0, all.length / 3)
            .noneMatch(
                i ->
                    all[3 * i] == some[0]
                        && all[3 * i + 1] == some[1]
                        && all[3 * i + 2] == some[2])) {
      return false;
    }
    long[] known = hashes(all).sorted().toArray();
    return hashes(some).allMatch(hash -> Arrays.binarySearch(known, hash) >= 0);
  }

  private static LongStream hashes(float[] points) {
    return IntStream.range(0, points.length / 3)
        .mapToLong(
            i ->
                IntStream.range(3 * i, 3 * i + 3)
                    .mapToLong(c -> Float.floatToIntBits(points[c] + 0f))
                    .reduce(0, (hash, bits) -> (hash + bits) * 0x9E3779B97F4A7C15L));
  }
}
