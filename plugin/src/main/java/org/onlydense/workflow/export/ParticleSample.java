package org.onlydense.workflow.export;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A random share of the particles that is the same in every frame. A particle is in it if the hash
 * of its key is low enough, which also serves for particles that appear later.
 */
public final class ParticleSample {
  private final long seed;
  private final long threshold;

  /** Picks {@code count} of the particles with the given keys. */
  public ParticleSample(long[] keys, int count, long seed) {
    this.seed = new SplittableRandom(seed).nextLong();
    long[] hashes = Arrays.stream(keys).map(this::hash).sorted().toArray();
    threshold = count >= hashes.length ? Long.MAX_VALUE : hashes[count - 1];
  }

  public int[] rows(long[] keys) {
    return IntStream.range(0, keys.length).filter(row -> hash(keys[row]) <= threshold).toArray();
  }

  private long hash(long key) {
    return new SplittableRandom(key ^ seed).nextLong();
  }
}
