package org.onlydense.rom.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Normal;
import org.onlydense.rom.math.Vectors;

/**
 * The ways in which a limit may be broken at some of several designs. Each keeps its own chance,
 * and a Gaussian copula joins them by the correlations of their errors. Only posterior samples in
 * which the limit is broken are drawn (Owen, Maximov and Chertkov, 2019), so a small chance is as
 * precise as a large one.
 */
final class Exceedances {
  private static final int SAMPLES = 4000;
  private static final int MOST_DESIGNS = 200;

  /** A design is left out if its chance is below this share of the greatest. */
  private static final double NEGLIGIBLE = 1e-4;

  private final double[][] designs;
  private final double[] chances;

  /** For each sample, the designs at which it breaks the limit. */
  private final List<BitSet> samples = new ArrayList<>();

  Exceedances(Goal.Limit limit, List<double[]> all) {
    double[] each =
        all.parallelStream().mapToDouble(design -> 1 - limit.probability(design)).toArray();
    double greatest = Arrays.stream(each).max().orElseThrow();
    int[] likely =
        IntStream.range(0, each.length)
            .filter(i -> each[i] >= NEGLIGIBLE * greatest)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -each[i]))
            .mapToInt(i -> i)
            .toArray();
    // Thinned evenly, so that every danger zone keeps some of its designs.
    int[] kept =
        IntStream.of(Vectors.spread(0, likely.length, MOST_DESIGNS)).map(k -> likely[k]).toArray();
    kept[0] = likely[0];
    designs = IntStream.of(kept).mapToObj(all::get).toArray(double[][]::new);
    chances = IntStream.of(kept).mapToDouble(i -> each[i]).toArray();
    if (designs.length > 1 && greatest > 0) {
      draw(limit.response().correlations(designs));
    }
  }

  private void draw(double[][] correlations) {
    double[][] root = Matrices.eigen(correlations).map(value -> Math.sqrt(Math.max(0, value)));
    double[] bounds = Arrays.stream(chances).map(chance -> -Normal.quantile(chance)).toArray();
    double sum = Arrays.stream(chances).sum();
    var random = new Random(0);
    int broken = 0;
    double passed = chances[0];
    for (int sample = 0; sample < SAMPLES; sample++) {
      while (passed < sum * (sample + 0.5) / SAMPLES && broken < chances.length - 1) {
        passed += chances[++broken];
      }
      double[] free =
          Vectors.combine(
              DoubleStream.generate(random::nextGaussian).limit(chances.length).toArray(), root);
      double beyond = -Normal.quantile(chances[broken] * random.nextDouble());
      double[] errors = Vectors.plus(free, beyond - free[broken], correlations[broken]);
      var where = new BitSet();
      IntStream.range(0, errors.length).filter(i -> errors[i] > bounds[i]).forEach(where::set);
      where.set(broken);
      samples.add(where);
    }
  }

  /** Returns the greatest chance that the limit is broken at one of the designs. */
  double worst() {
    return chances[0];
  }

  /** Returns the chance that it is broken at any. */
  double any() {
    double once =
        samples.stream().mapToDouble(where -> 1.0 / where.cardinality()).average().orElse(0);
    return Math.min(1, Math.max(worst(), once * Arrays.stream(chances).sum()));
  }

  /**
   * Returns the chance that it is broken at a design, and at none of those that are {@code tried}.
   */
  double[] news(BitSet tried) {
    if (samples.isEmpty()) {
      return IntStream.range(0, chances.length)
          .mapToDouble(i -> tried.get(i) ? 0 : chances[i])
          .toArray();
    }
    double[] news = new double[chances.length];
    double weight = Arrays.stream(chances).sum() / SAMPLES;
    samples.stream()
        .filter(where -> !where.intersects(tried))
        .forEach(
            where -> {
              double share = weight / where.cardinality();
              where.stream().forEach(i -> news[i] += share);
            });
    return news;
  }

  /** Returns the designs that count, the likeliest to break the limit first. */
  List<double[]> designs() {
    return List.of(designs);
  }
}
