package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Vectors;

/**
 * Draws particles mostly by some measure of their importance, so that a local impact is not missed
 * among a million particles at rest.
 */
final class ImportanceSampler {
  /** Drawn evenly, which bounds the weight that makes up for a particle's small odds. */
  private static final double UNIFORM_SHARE = 0.3;

  /** A larger body is sampled once, which bounds the memory at some 100 MB for 48 modes. */
  private static final int MOST_TRAINED = 160_000;

  /** Each particle's odds, whose mean is 1. */
  private final double[] odds;

  private ImportanceSampler(double[] odds) {
    this.odds = odds;
  }

  /** Takes a number for each particle, none negative, and overwrites them. */
  static ImportanceSampler of(double[] importance) {
    double mean = Arrays.stream(importance).average().orElse(0);
    Arrays.setAll(
        importance, i -> mean > 0 ? UNIFORM_SHARE + (1 - UNIFORM_SHARE) * importance[i] / mean : 1);
    return new ImportanceSampler(importance);
  }

  double odds(int point) {
    return odds[point];
  }

  /** Particles in ascending order, and the chance that any particle had of being among them. */
  record Sample(int[] points, IntToDoubleFunction chance) {}

  /** The particles that training draws from, their odds, and factors that undo those in a loss. */
  record Drawable(int[] points, double[] odds, float[] weights) {}

  /** Returns what training draws from, without some particles, which are in ascending order. */
  Drawable drawable(int[] leftOut, long seed) {
    Sample sample = upTo(MOST_TRAINED, seed);
    int[] points =
        Arrays.stream(sample.points()).filter(i -> Arrays.binarySearch(leftOut, i) < 0).toArray();
    return new Drawable(
        points,
        Arrays.stream(points)
            .mapToDouble(i -> odds[i] / sample.chance().applyAsDouble(i))
            .toArray(),
        Vectors.toFloats(Arrays.stream(points).mapToDouble(i -> 1 / Math.sqrt(odds[i])).toArray()));
  }

  /** Returns all particles if there are at most {@code count}, and else at most about so many. */
  Sample upTo(int count, long seed) {
    return odds.length <= count
        ? new Sample(IntStream.range(0, odds.length).toArray(), i -> 1)
        : draw(count, 1, seed);
  }

  /** Returns at most about {@code count} particles, none with more than the given chance. */
  Sample draw(int count, double mostChance, long seed) {
    IntToDoubleFunction chance = i -> Math.min(mostChance, odds[i] * count / odds.length);
    var random = new SplittableRandom(seed).split();
    return new Sample(
        IntStream.range(0, odds.length)
            .filter(i -> random.nextDouble() < chance.applyAsDouble(i))
            .toArray(),
        chance);
  }
}
