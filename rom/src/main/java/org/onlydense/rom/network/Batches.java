package org.onlydense.rom.network;

import java.util.SplittableRandom;

/** Draws what one training step looks at. */
public interface Batches {
  /**
   * Points with the values that the basis should be able to express there.
   *
   * @param weights a factor for each row, that is, each component of each point
   * @param targets the weighted values, row by row, with a column for each snapshot
   */
  record Batch(int[] points, float[] weights, float[] targets) {}

  /**
   * Tells whether coefficients come from the first half of a batch (the examples) and the loss from
   * the second (the queries). Otherwise both use all of it.
   */
  boolean split();

  Batch draw(SplittableRandom random);
}
