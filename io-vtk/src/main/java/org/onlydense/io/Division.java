package org.onlydense.io;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Particles labelled by their values in order of first appearance, and the first of each label. */
record Division(IntToLongFunction values, int[] labels, int[] firsts) {
  /** An array with more values than this, or than half the particles, numbers something else. */
  private static final int MOST = 4096;

  /** Divides by an array, if it holds a few different whole numbers. */
  static Optional<Division> of(DataArray array) {
    int size = array.length();
    boolean few =
        (array.type().isInteger()
                || IntStream.range(0, size)
                    .allMatch(i -> array.getDouble(i) == (double) array.getLong(i)))
            && changes(size, array::getLong)
                    .mapToLong(array::getLong)
                    .distinct()
                    .limit(MOST + 1)
                    .count()
                <= Math.max(1, Math.min(MOST, size / 2));
    return few ? Optional.of(of(size, array::getLong)) : Optional.empty();
  }

  static Division of(int size, IntToLongFunction values) {
    Map<Long, Integer> firsts = new LinkedHashMap<>();
    int[] starts = changes(size, values).toArray();
    Arrays.stream(starts).forEach(i -> firsts.putIfAbsent(values.applyAsLong(i), i));
    int[] ascending = firsts.values().stream().mapToInt(i -> i).toArray();
    int[] labels = new int[size];
    for (int k = 0; k < starts.length; k++) {
      Arrays.fill(
          labels,
          starts[k],
          k + 1 < starts.length ? starts[k + 1] : size,
          Arrays.binarySearch(ascending, firsts.getOrDefault(values.applyAsLong(starts[k]), 0)));
    }
    return new Division(values, labels, ascending);
  }

  /** Returns the particles that differ from the one before, which are usually few. */
  private static IntStream changes(int size, IntToLongFunction values) {
    return IntStream.range(0, size)
        .filter(i -> i == 0 || values.applyAsLong(i) != values.applyAsLong(i - 1));
  }

  boolean varies() {
    return firsts.length > 1;
  }

  boolean isLike(Division other) {
    return Arrays.equals(labels, other.labels);
  }

  Division by(Division other) {
    return of(labels.length, i -> ((long) labels[i] << 32) + other.labels[i]);
  }
}
