package org.onlydense.io.format.xdmf;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Evenly spaced indices along each dimension of an array, slowest first. */
record Hyperslab(List<Axis> axes) {
  /** Slabs with unlike strides may be cut into this many pieces more, to see what they cover. */
  private static final int MOST_PIECES = 100_000;

  record Axis(long start, long stride, long count) {}

  private record Edge(long at, boolean opens, Hyperslab slab) {}

  /** Takes the starts, then the strides, then the counts. */
  static Hyperslab of(long... picks) {
    int rank = picks.length / 3;
    return new Hyperslab(
        IntStream.range(0, rank)
            .mapToObj(a -> new Axis(picks[a], picks[rank + a], picks[2 * rank + a]))
            .toList());
  }

  long size() {
    return axes.stream().mapToLong(Axis::count).reduce(1, (a, b) -> a * b);
  }

  boolean fits(long[] shape) {
    return axes.size() == shape.length
        && IntStream.range(0, shape.length)
            .allMatch(
                a -> {
                  Axis axis = axes.get(a);
                  return axis.start >= 0
                      && axis.stride >= 1
                      && axis.count >= 0
                      && axis.start + (axis.count - 1.0) * axis.stride < shape[a];
                });
  }

  /** Returns where one of this slab's values lies among all of the array. */
  long place(long[] shape, long index) {
    long at = 0;
    long step = 1;
    long rest = index;
    for (int a = shape.length - 1; a >= 0; a--) {
      Axis axis = axes.get(a);
      at += step * (axis.start + rest % axis.count * axis.stride);
      rest /= axis.count;
      step *= shape[a];
    }
    return at;
  }

  /**
   * Tells whether slabs that fit an array, and are not empty, hold all its values. The cost follows
   * the number of slabs and not their sizes. Where that cannot be kept, the answer is no.
   */
  static boolean cover(Collection<Hyperslab> slabs, long... shape) {
    return cover(slabs, shape, 0);
  }

  private static boolean cover(Collection<Hyperslab> slabs, long[] shape, int a) {
    if (slabs.stream().anyMatch(slab -> slab.isWholeFrom(shape, a))) {
      return true;
    }
    if (slabs.isEmpty()) {
      return false;
    }
    // Among the indices with one remainder by all strides, each slab is an interval.
    long period = 1;
    for (Hyperslab slab : slabs) {
      Axis axis = slab.axes.get(a);
      BigInteger stride = BigInteger.valueOf(axis.count > 1 ? axis.stride : 1);
      period *= stride.divide(stride.gcd(BigInteger.valueOf(period))).longValue();
      if (period < 1 || period > MOST_PIECES + slabs.size()) {
        return false;
      }
    }
    Map<Long, List<Edge>> edges = new HashMap<>();
    long spare = MOST_PIECES;
    for (Hyperslab slab : slabs) {
      Axis axis = slab.axes.get(a);
      long every = axis.count > 1 ? period / axis.stride : 1;
      spare -= Math.min(every, axis.count) - 1;
      if (spare < 0) {
        return false;
      }
      for (long i = 0; i < Math.min(every, axis.count); i++) {
        long first = axis.start + i * axis.stride;
        List<Edge> line = edges.computeIfAbsent(first % period, unused -> new ArrayList<>());
        line.add(new Edge(first / period, true, slab));
        line.add(new Edge(first / period + (axis.count - i + every - 1) / every, false, slab));
      }
    }
    for (long rest = 0; rest < Math.min(period, shape[a]); rest++) {
      List<Edge> line = edges.get(rest);
      if (line == null || !sweep(line, (shape[a] - rest + period - 1) / period, shape, a)) {
        return false;
      }
    }
    return true;
  }

  private static boolean sweep(List<Edge> edges, long length, long[] shape, int a) {
    edges.sort(Comparator.comparingLong(Edge::at));
    Set<Hyperslab> open = new LinkedHashSet<>();
    long done = 0;
    for (Edge edge : edges) {
      if (edge.at > done && !cover(open, shape, a + 1)) {
        return false;
      }
      done = edge.at;
      if (edge.opens) {
        open.add(edge.slab);
      } else {
        open.remove(edge.slab);
      }
    }
    return done == length;
  }

  private boolean isWholeFrom(long[] shape, int first) {
    return IntStream.range(first, shape.length).allMatch(a -> axes.get(a).count == shape[a]);
  }
}
