package org.onlydense.rom.math;

import java.util.Arrays;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Finds nearest neighbours among fixed 3-D points. Building costs O(n log n). A query among the
 * points is ended by the splitting planes within a few leaves. Any other is searched by the nodes'
 * {@link Bounds}, which prune from all sides, but cost more and so are made on first use.
 *
 * <p>Stored models depend on the choice among equally near points. These are ranked as {@link
 * #walk} meets them: a node's own point, then the query's side of it, then the other side.
 */
public final class KdTree {
  private static final int LEAF = 8;

  /** The smallest nodes with bounds have from this many points to twice as many. */
  private static final int BOUNDED = 32;

  /** The leaves that a walk may visit, and two more for each neighbour. */
  private static final int PATIENCE = 24;

  private static final int PARALLEL = 1 << 15;

  /** Indices of points and their distances, nearest first. */
  public record Neighbours(int[] points, double[] distances) {}

  private final double[] xyz;
  private final int[] order;
  private final byte[] axes;

  /** The children of node i are 2i and 2i + 1. Threads may race to store equal, final values. */
  private final @Nullable Bounds[] bounds;

  private KdTree(double[] xyz, int[] order) {
    this.xyz = xyz;
    this.order = order;
    this.axes = new byte[order.length];
    this.bounds = new Bounds[2 * Integer.highestOneBit(order.length / BOUNDED)];
    build(0, order.length);
  }

  /** Returns a tree over the {@code members} of the points in {@code xyz}. */
  public static KdTree of(double[] xyz, int[] members) {
    return new KdTree(xyz, members.clone());
  }

  /** Returns up to {@code count} neighbours of the point {@code index} of {@code queries}. */
  public Neighbours nearest(double[] queries, int index, int count) {
    int size = Math.min(count, order.length);
    var found = new Neighbours(new int[size], new double[size]);
    Arrays.fill(found.distances, Double.POSITIVE_INFINITY);
    double[] query = Arrays.copyOfRange(queries, 3 * index, 3 * index + 3);
    if (walk(0, order.length, query, found, PATIENCE + 2 * size) < 0) {
      var search = new Search(query, found);
      search.visit(1, 0, order.length, 0, search.toNode(1, 0, order.length, 0));
    }
    Arrays.setAll(found.distances, j -> Math.sqrt(found.distances[j]));
    return found;
  }

  private double at(int slot, int axis) {
    return xyz[3 * order[slot] + axis];
  }

  private void build(int from, int to) {
    if (to - from <= LEAF) {
      return;
    }
    int middle = (from + to) >>> 1;
    int axis = widestAxis(from, to);
    axes[middle] = (byte) axis;
    partition(from, to - 1, middle, axis);
    if (to - from < PARALLEL) {
      build(from, middle);
      build(middle + 1, to);
    } else {
      ForkJoinTask.invokeAll(
          ForkJoinTask.adapt(() -> build(from, middle)),
          ForkJoinTask.adapt(() -> build(middle + 1, to)));
    }
  }

  private int widestAxis(int from, int to) {
    int widest = 0;
    double width = -1;
    for (int axis = 0; axis < 3; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int slot = from; slot < to; slot += 1 + (to - from) / 61) {
        low = Math.min(low, at(slot, axis));
        high = Math.max(high, at(slot, axis));
      }
      if (high - low > width) {
        width = high - low;
        widest = axis;
      }
    }
    return widest;
  }

  /** Hoare's selection, which stays fast on the many equal coordinates of a lattice. */
  private void partition(int low, int high, int middle, int axis) {
    while (low < high) {
      double pivot = at(middle, axis);
      int i = low;
      int j = high;
      while (i <= j) {
        while (at(i, axis) < pivot) {
          i++;
        }
        while (at(j, axis) > pivot) {
          j--;
        }
        if (i <= j) {
          int moved = order[i];
          order[i++] = order[j];
          order[j--] = moved;
        }
      }
      low = j < middle ? i : low;
      high = middle < i ? j : high;
    }
  }

  /** Returns how many more leaves may be visited, which is negative if the walk gave up. */
  private int walk(int from, int to, double[] query, Neighbours found, int leaves) {
    if (to - from <= LEAF) {
      for (int slot = from; slot < to; slot++) {
        offer(slot, query, found);
      }
      return leaves - 1;
    }
    int middle = (from + to) >>> 1;
    double gap = query[axes[middle]] - at(middle, axes[middle]);
    offer(middle, query, found);
    int left = walk(gap < 0 ? from : middle + 1, gap < 0 ? middle : to, query, found, leaves);
    return left >= 0 && gap * gap < found.distances[found.distances.length - 1]
        ? walk(gap < 0 ? middle + 1 : from, gap < 0 ? to : middle, query, found, left)
        : left;
  }

  private double square(int slot, double[] query) {
    int at = 3 * order[slot];
    double x = query[0] - xyz[at];
    double y = query[1] - xyz[at + 1];
    double z = query[2] - xyz[at + 2];
    return x * x + y * y + z * z;
  }

  private void offer(int slot, double[] query, Neighbours found) {
    double square = square(slot, query);
    int place = found.points.length - 1;
    if (square >= found.distances[place]) {
      return;
    }
    for (; place > 0 && found.distances[place - 1] > square; place--) {
      found.distances[place] = found.distances[place - 1];
      found.points[place] = found.points[place - 1];
    }
    found.distances[place] = square;
    found.points[place] = order[slot];
  }

  /** Takes the nearer box first, so it must keep the ranks that a walk has for free. */
  private final class Search {
    private final double[] query;
    private final int[] points;
    private final double[] squares;
    private final int[] ranks;

    /** Starts again, and keeps of what was found only how far to look. */
    Search(double[] query, Neighbours found) {
      this.query = query;
      points = found.points;
      squares = found.distances;
      ranks = new int[points.length];
      Arrays.fill(squares, Math.nextUp(squares[squares.length - 1]));
    }

    /** The node's points have the ranks from {@code rank}, and no square below {@code least}. */
    void visit(int node, int from, int to, int rank, double least) {
      if (!precedes(least, rank, points.length - 1)) {
        return;
      }
      if (to - from <= LEAF) {
        for (int slot = from; slot < to; slot++) {
          insert(slot, rank + slot - from);
        }
        return;
      }
      int middle = (from + to) >>> 1;
      double gap = query[axes[middle]] - at(middle, axes[middle]);
      int lowRank = rank + (gap < 0 ? 1 : to - middle);
      int highRank = rank + (gap < 0 ? 1 + middle - from : 1);
      double toLow = toNode(2 * node, from, middle, gap < 0 ? least : Math.max(least, gap * gap));
      double toHigh =
          toNode(2 * node + 1, middle + 1, to, gap < 0 ? Math.max(least, gap * gap) : least);
      if (toLow < toHigh || (toLow == toHigh && gap < 0)) {
        visit(2 * node, from, middle, lowRank, toLow);
        visit(2 * node + 1, middle + 1, to, highRank, toHigh);
      } else {
        visit(2 * node + 1, middle + 1, to, highRank, toHigh);
        visit(2 * node, from, middle, lowRank, toLow);
      }
      insert(middle, rank);
    }

    double toNode(int node, int from, int to, double least) {
      return node < bounds.length
          ? Math.max(least, bounds(node, from, to).squaredDistance(query[0], query[1], query[2]))
          : least;
    }

    private boolean precedes(double square, int rank, int place) {
      return square < squares[place] || (square == squares[place] && rank < ranks[place]);
    }

    private void insert(int slot, int rank) {
      double square = square(slot, query);
      int place = points.length - 1;
      if (!precedes(square, rank, place)) {
        return;
      }
      for (; place > 0 && precedes(square, rank, place - 1); place--) {
        squares[place] = squares[place - 1];
        points[place] = points[place - 1];
        ranks[place] = ranks[place - 1];
      }
      squares[place] = square;
      points[place] = order[slot];
      ranks[place] = rank;
    }
  }

  /** A search comes from the root, so the bounds of any other node's parent are there. */
  private Bounds bounds(int node, int from, int to) {
    Bounds known = bounds[node];
    if (known == null) {
      known = new Bounds(xyz, order, from, to, bounds[node / 2]);
      bounds[node] = known;
    }
    return known;
  }
}
