package org.onlydense.io.format.xdmf;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is read of one data set, binary file or DataItem. */
final class Coverage {
  /**
   * An array within it, at an offset and with values of some size, both in the units of the whole.
   *
   * @param shape as it is stated, which for a data set need not be
   */
  record View(long offset, int unit, List<Long> shape) {}

  private final Map<View, Set<Hyperslab>> slabs = new HashMap<>();
  private final Set<View> whole = new HashSet<>();

  /** Adds a slab of an array, or for null all of it, and tells whether that is new. */
  boolean add(View view, @Nullable Hyperslab slab) {
    return slab == null
        ? whole.add(view)
        : slabs.computeIfAbsent(view, unused -> new HashSet<>()).add(slab);
  }

  /** Tells whether all of an array is read. As in reading, its own dimensions count. */
  boolean covers(List<Long> shape) {
    Map<View, Set<Hyperslab>> own = new HashMap<>();
    slabs.forEach(
        (view, parts) ->
            own.computeIfAbsent(
                    view.shape.size() == shape.size() || view.shape.isEmpty()
                        ? new View(0, 1, shape)
                        : view,
                    unused -> new HashSet<>())
                .addAll(parts));
    return !whole.isEmpty() || covers(own, size(shape));
  }

  boolean coversBytes(long size) {
    return covers(slabs, size);
  }

  private boolean covers(Map<View, Set<Hyperslab>> byView, long size) {
    Set<Hyperslab> runs = new HashSet<>();
    whole.forEach(view -> runs.add(run(view, 0, size(view.shape), size)));
    byView.forEach(
        (view, all) -> {
          long[] shape = view.shape.stream().mapToLong(n -> n).toArray();
          List<Hyperslab> parts =
              all.stream().filter(slab -> slab.fits(shape) && slab.size() > 0).toList();
          if (Hyperslab.cover(parts, shape)) {
            runs.add(run(view, 0, size(view.shape), size));
            return;
          }
          for (Hyperslab slab : parts) {
            long first = slab.place(shape, 0);
            if (slab.place(shape, slab.size() - 1) - first == slab.size() - 1) {
              runs.add(run(view, first, slab.size(), size));
            }
          }
        });
    runs.removeIf(run -> run.size() <= 0 || !run.fits(new long[] {size}));
    return size == 0 || Hyperslab.cover(runs, size);
  }

  private static Hyperslab run(View view, long first, long count, long size) {
    long start = view.offset + first * view.unit;
    return Hyperslab.of(start, 1, Math.min(count * view.unit, size - start));
  }

  private static long size(List<Long> shape) {
    return shape.stream().reduce(1L, (a, b) -> a * b);
  }
}
