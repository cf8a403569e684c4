package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Groups points that are joined by steps no longer than a linking length (Huchra and Geller, 1982).
 *
 * <p>Cells are so small that all points in one are linked, and two cells are compared only until
 * one link is found, as in the grid form of DBSCAN (Gunawan, 2013). So a longer link, which has far
 * more pairs, takes no more time.
 */
final class FriendsOfFriends {
  /** A cell's side over the link: its diagonal stays within the link in spite of rounding. */
  private static final double SIDE = 0.9999 / Math.sqrt(3);

  /** How many cells apart two linked points can be. */
  private static final int REACH = 2;

  /**
   * From a row to its neighbours. The nearest come first, which leaves few far cells to compare.
   */
  private static final long[] STEPS =
      IntStream.rangeClosed(0, REACH)
          .boxed()
          .flatMap(
              z ->
                  IntStream.rangeClosed(z == 0 ? 0 : -REACH, REACH).mapToObj(y -> new int[] {y, z}))
          .sorted(Comparator.comparingInt(step -> step[0] * step[0] + step[1] * step[1]))
          .mapToLong(step -> CellGrid.row(step[0], step[1]))
          .toArray();

  private final CellGrid grid;
  private final double squaredLink;
  private final int[] parents;

  /** In each row, the cells before this one are known to be of one group. */
  private final int[] joined;

  private FriendsOfFriends(double[] positions, BitSet absent, double link) {
    grid = new CellGrid(positions, absent, SIDE * link);
    squaredLink = link * link;
    parents = IntStream.range(0, grid.cells).toArray();
    joined = grid.firstCells.clone();
  }

  /**
   * Returns each point's group, counted from 0 in order of first appearance, or -1 if it is absent.
   */
  static int[] groups(double[] positions, BitSet absent, Linking linking) {
    double link = linking.link();
    int size = positions.length / 3;
    Images images = new Images(positions, new int[0]);
    // In a sheared box each edge also moves the earlier coordinates, so those are wrapped later.
    for (int axis = 2; axis >= 0; axis--) {
      if (linking.edges()[axis][axis] > 0) {
        images = images.across(axis, linking.edges()[axis], link, absent);
      }
    }
    var search = new FriendsOfFriends(images.positions, absent, link);
    Arrays.stream(STEPS).forEach(search::linkRows);
    int[] cells = search.cellOfEach(images.positions.length / 3);
    for (int j = 0; j < images.originals.length; j++) {
      if (cells[size + j] >= 0 && cells[images.originals[j]] >= 0) {
        search.join(search.root(cells[size + j]), search.root(cells[images.originals[j]]));
      }
    }
    return search.numbered(cells, size, absent);
  }

  /** Points followed by periodic images of some of them, with the point that each image copies. */
  private record Images(double[] positions, int[] originals) {
    /** Wraps the points along an axis, and copies those near its low face to the high one. */
    Images across(int axis, double[] edge, double link, BitSet absent) {
      int size = positions.length / 3;
      double[] wrapped = positions.clone();
      for (int at = 0; at < wrapped.length; at += 3) {
        double periods = Math.floor(wrapped[at + axis] / edge[axis]);
        for (int c = 0; c <= axis; c++) {
          wrapped[at + c] -= periods * edge[c];
        }
      }
      int[] near =
          IntStream.range(0, size)
              .filter(i -> wrapped[3 * i + axis] <= link && !absent.get(i))
              .toArray();
      double[] all = Arrays.copyOf(wrapped, 3 * (size + near.length));
      for (int j = 0; j < near.length; j++) {
        for (int c = 0; c < 3; c++) {
          all[3 * (size + j) + c] = wrapped[3 * near[j] + c] + edge[c];
        }
      }
      return new Images(
          all, IntStream.concat(IntStream.of(originals), IntStream.of(near)).toArray());
    }
  }

  /** Links each cell to its neighbours in the row {@code step} further on, in one sweep. */
  private void linkRows(long step) {
    long[] rows = grid.rows;
    int other = 0;
    for (int row = 0; row < rows.length; row++) {
      while (other < rows.length && rows[other] < rows[row] + step) {
        other++;
      }
      if (other < rows.length && rows[other] == rows[row] + step) {
        linkCells(row, other);
      }
    }
  }

  private void linkCells(int row, int otherRow) {
    int[] columns = grid.columns;
    int first = grid.firstCells[otherRow];
    int end = grid.firstCells[otherRow + 1];
    // In a solid most rows hang together, and one link between two of them is all that counts.
    boolean whole = isWhole(row) && isWhole(otherRow);
    for (int cell = grid.firstCells[row]; cell < grid.firstCells[row + 1]; cell++) {
      if (whole && root(cell) == root(end - 1)) {
        return;
      }
      int from = columns[cell] + (row == otherRow ? 1 : -REACH);
      while (first < end && columns[first] < from) {
        first++;
      }
      for (int other = first; other < end && columns[other] <= columns[cell] + REACH; other++) {
        if (parents[cell] != parents[other]) {
          link(cell, other);
        }
      }
    }
  }

  private boolean isWhole(int row) {
    int end = grid.firstCells[row + 1];
    int root = root(grid.firstCells[row]);
    while (joined[row] < end && root(joined[row]) == root) {
      joined[row]++;
    }
    return joined[row] == end;
  }

  private void link(int cell, int other) {
    int a = root(cell);
    int b = root(other);
    if (a != b && touch(cell, other)) {
      join(a, b);
    }
  }

  private boolean touch(int cell, int other) {
    double[] xyz = grid.xyz;
    for (int i = 3 * grid.starts[cell]; i < 3 * grid.starts[cell + 1]; i += 3) {
      for (int j = 3 * grid.starts[other]; j < 3 * grid.starts[other + 1]; j += 3) {
        double x = xyz[i] - xyz[j];
        double y = xyz[i + 1] - xyz[j + 1];
        double z = xyz[i + 2] - xyz[j + 2];
        if (x * x + y * y + z * z <= squaredLink) {
          return true;
        }
      }
    }
    return false;
  }

  private void join(int root, int otherRoot) {
    parents[Math.max(root, otherRoot)] = Math.min(root, otherRoot);
  }

  private int root(int cell) {
    return root(parents, cell);
  }

  /** Union-find with path halving. */
  static int root(int[] parents, int from) {
    int at = from;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  private int[] cellOfEach(int points) {
    int[] cells = new int[points];
    Arrays.fill(cells, -1);
    for (int cell = 0; cell < grid.cells; cell++) {
      for (int slot = grid.starts[cell]; slot < grid.starts[cell + 1]; slot++) {
        cells[grid.points[slot]] = cell;
      }
    }
    return cells;
  }

  private int[] numbered(int[] cells, int size, BitSet absent) {
    int[] numbers = new int[grid.cells];
    Arrays.fill(numbers, -1);
    int[] groups = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (cells[i] < 0) {
        groups[i] = absent.get(i) ? -1 : count++;
      } else {
        int root = root(cells[i]);
        if (numbers[root] < 0) {
          numbers[root] = count++;
        }
        groups[i] = numbers[root];
      }
    }
    return groups;
  }
}
