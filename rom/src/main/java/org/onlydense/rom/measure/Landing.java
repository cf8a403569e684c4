package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.Vectors;

/**
 * When a part that is in free flight comes down on particles that rest. A forecast keeps it out of
 * a wall that has been touched before, and so reports no contact there, but no forecast of the
 * flight has tested what the impact does.
 */
public final class Landing {
  private static final int FRAMES = 16;
  private static final int PROBES = 2000;

  /** In spacings: a part is free beyond the first, and has landed within the second. */
  private static final double CLEAR = 2.5;

  private static final double BESIDE = 1.5;

  private Landing() {}

  /** Takes the displacement at any time from now on. Costs 16 frames if some part is in flight. */
  public static OptionalDouble first(
      Body body, DoubleFunction<float[]> displacement, double now, double until) {
    float[] start = displacement.apply(now);
    float[] moved = Vectors.lengths(start, 3);
    // A model gives a particle that rests to within its rounding.
    double still = 1e-3 * body.spacing();
    int[] resting = IntStream.range(0, body.size()).filter(i -> moved[i] < still).toArray();
    if (resting.length == 0) {
      return OptionalDouble.empty();
    }
    Collection<List<Integer>> parts =
        IntStream.range(0, body.size())
            .filter(i -> moved[i] >= still)
            .boxed()
            .collect(Collectors.groupingBy(body::label))
            .values();
    int[] probes = inFlight(body, start, resting, parts);
    KdTree wall = KdTree.of(body.positions(), resting);
    return IntStream.rangeClosed(1, probes.length == 0 ? 0 : FRAMES)
        .mapToDouble(frame -> now + (until - now) * frame / FRAMES)
        .filter(time -> isNear(body, probes, displacement.apply(time), wall, BESIDE))
        .findFirst();
  }

  /** Returns probes of the parts that touch nothing at rest, by themselves or through others. */
  private static int[] inFlight(
      Body body, float[] displacement, int[] resting, Collection<List<Integer>> parts) {
    double[] positions = new double[displacement.length];
    Arrays.setAll(positions, at -> body.positions()[at] + displacement[at]);
    List<List<Integer>> free = List.copyOf(parts);
    for (int[] held = resting; held.length > 0 && !free.isEmpty(); ) {
      KdTree tree = KdTree.of(positions, held);
      List<List<Integer>> touching =
          free.stream()
              .filter(part -> isNear(body, probes(part).toArray(), displacement, tree, CLEAR))
              .toList();
      free = free.stream().filter(part -> !touching.contains(part)).toList();
      held = touching.stream().flatMap(List::stream).mapToInt(i -> i).toArray();
    }
    return free.stream().flatMapToInt(Landing::probes).toArray();
  }

  private static IntStream probes(List<Integer> part) {
    return IntStream.of(Vectors.evenly(part.size(), PROBES)).map(part::get);
  }

  private static boolean isNear(
      Body body, int[] particles, float[] displacement, KdTree wall, double spacings) {
    double reach = spacings * body.spacing();
    double[] x = new double[3];
    return IntStream.of(particles)
        .anyMatch(
            i -> {
              Arrays.setAll(x, c -> body.positions()[3 * i + c] + displacement[3 * i + c]);
              return wall.nearest(x, 0, 1).distances()[0] < reach;
            });
  }
}
