package org.onlydense.rom.measure;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Finds what hangs together: the nodes of a mesh by its elements, and other particles by their
 * distance.
 */
final class Pieces {
  private final int[] parents;
  private final BitSet absent;

  Pieces(double[] positions, BitSet absent, Elements elements, Linking linking) {
    this.absent = absent;
    BitSet skipped = elements.nodes();
    skipped.or(absent);
    parents = FriendsOfFriends.groups(positions, skipped, linking);
    int[] firsts = new int[parents.length];
    for (int i = 0, count = 0; i < parents.length; i++) {
      if (parents[i] == count) {
        firsts[count++] = i;
      }
      parents[i] = parents[i] < 0 ? i : firsts[parents[i]];
    }
    for (int e = 0; e < elements.size(); e++) {
      int[] corners = IntStream.of(elements.corners(e)).filter(i -> !absent.get(i)).toArray();
      for (int corner : corners) {
        join(corners[0], corner);
      }
    }
  }

  void join(int one, int other) {
    int a = FriendsOfFriends.root(parents, one);
    int b = FriendsOfFriends.root(parents, other);
    parents[Math.max(a, b)] = Math.min(a, b);
  }

  /**
   * Returns each particle's piece, counted from 0 in order of first appearance, or -1 if it is
   * absent.
   */
  int[] numbers() {
    int[] numbers = new int[parents.length];
    int count = 0;
    for (int i = 0; i < numbers.length; i++) {
      int root = FriendsOfFriends.root(parents, i);
      numbers[i] = absent.get(i) ? -1 : root == i ? count++ : numbers[root];
    }
    return numbers;
  }

  /** Returns the particles of each piece, from their {@link #numbers}. */
  static int[][] listed(int[] numbers) {
    int[] sizes = new int[IntStream.of(numbers).max().orElse(-1) + 1];
    for (int number : numbers) {
      if (number >= 0) {
        sizes[number]++;
      }
    }
    int[][] lists = IntStream.of(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int i = numbers.length - 1; i >= 0; i--) {
      if (numbers[i] >= 0) {
        lists[numbers[i]][--sizes[numbers[i]]] = i;
      }
    }
    return lists;
  }
}
