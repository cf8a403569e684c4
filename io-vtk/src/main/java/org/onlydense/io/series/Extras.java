package org.onlydense.io.series;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
