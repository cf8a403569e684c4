package org.onlydense.rom.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.design.FailedRuns;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.RunCosts;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Normal;
import org.onlydense.rom.math.Vectors;

/**
 * Chooses the shots that most lower the variance of the margin along the limit (Picheny and others,
 * 2010) for their cost, each in view of those before.
 */
public final class NextShots {
  private static final int SURVEY = 8192;
  private static final int CANDIDATES = 512;
  private static final int DIGITS = 3;

  /**
   * Shots of one batch keep about this many deviations of the margin apart, unless they are far
   * apart on the limit.
   */
  private static final double APART = 0.6;

  private final boolean graded;
  private final RunCosts costs;

  /**
   * The first candidates were tried and ended too early. Another shot there would too, so they
   * count as chosen.
   */
  private final int pending;

  private final double[][] candidates;
  private final List<Margin.Belief> beliefs;
  private final double[][] covariance;
  private final double[] noises;

  /** How near to the limit each candidate is likely to be. */
  private final double[] nearness;

  private NextShots(
      Boundary boundary,
      Ranges ranges,
      List<double[]> tried,
      FailedRuns failed,
      RunCosts costs,
      long seed) {
    this.costs = costs;
    graded = boundary.isGraded();
    Set<List<Double>> seen =
        tried.stream().map(NextShots::key).collect(Collectors.toCollection(HashSet::new));
    Set<List<Double>> known =
        Stream.of(boundary.shots().designs()).map(NextShots::key).collect(Collectors.toSet());
    List<double[]> open = tried.stream().filter(design -> !known.contains(key(design))).toList();
    pending = open.size();
    double[][] survey =
        Stream.concat(
                open.stream(),
                Stream.of(failed.avoid(ranges.sample(SURVEY, DIGITS, seed)))
                    .filter(design -> seen.add(key(design))))
            .toArray(double[][]::new);
    List<Margin.Belief> all =
        Stream.of(survey).parallel().map(design -> Boundary.pooled(boundary.at(design))).toList();
    // Those within three deviations of the limit or, if they are too few, the nearest to it.
    int[] near =
        IntStream.range(0, survey.length)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    i -> i < open.size() ? 0 : Math.max(3, Math.abs(all.get(i).score()))))
            .limit(pending + CANDIDATES)
            .mapToInt(i -> i)
            .toArray();
    candidates = IntStream.of(near).mapToObj(i -> survey[i]).toArray(double[][]::new);
    beliefs = IntStream.of(near).mapToObj(all::get).toList();
    covariance = near.length == 0 ? new double[0][] : boundary.covariances(candidates);
    noises =
        IntStream.range(0, near.length)
            .mapToDouble(c -> Math.max(0, beliefs.get(c).variance() - covariance[c][c]))
            .toArray();
    nearness =
        beliefs.stream()
            .mapToDouble(
                b -> Math.exp(Normal.logDensity(capped(b.score()))) / Math.sqrt(b.variance()))
            .toArray();
    Arrays.setAll(nearness, c -> costs.isWanted(candidates[c]) ? nearness[c] : 0);
  }

  private static List<Double> key(double[] design) {
    return Arrays.stream(design).boxed().toList();
  }

  /** Far from the limit, the order is kept and nothing underflows. */
  private static double capped(double score) {
    return Math.abs(score) <= 5 ? score : Math.copySign(5 + Math.log(Math.abs(score) / 5), score);
  }

  /**
   * Returns up to {@code count} designs within ranges that have a free parameter.
   *
   * @param tried designs not to repeat, including those whose outcome is not known
   */
  public static List<double[]> of(
      Boundary boundary,
      Ranges ranges,
      List<double[]> tried,
      FailedRuns failed,
      RunCosts costs,
      int count,
      long seed) {
    return new NextShots(boundary, ranges, tried, failed, costs, seed).choose(count);
  }

  /** Likewise at a new particle spacing, for shots that all have another and no column for it. */
  public static List<double[]> refined(
      Boundary boundary,
      double from,
      double to,
      Ranges ranges,
      FailedRuns failed,
      int count,
      long seed) {
    Shots shots = boundary.shots().at(from);
    double[] column = {to};
    var longer =
        new Ranges(
            Vectors.join(ranges.lower(), column),
            Vectors.join(ranges.upper(), column),
            ranges.lists());
    return of(
        Boundary.fit(shots),
        longer,
        List.of(shots.designs()),
        failed.at(to),
        RunCosts.EQUAL,
        count,
        seed);
  }

  private List<double[]> choose(int count) {
    double[][] first = covariance.clone();
    double[] worth =
        beliefs.stream().mapToDouble(belief -> information(capped(belief.score()))).toArray();
    double[] novelty = Vectors.filled(candidates.length, 1);
    List<double[]> chosen = new ArrayList<>();
    while (chosen.size() < Math.min(pending + count, candidates.length)) {
      int best =
          chosen.size() < pending
              ? chosen.size()
              : Least.index(
                  candidates.length,
                  c ->
                      novelty[c] == 0
                          ? 1
                          : -novelty[c] * worth[c] * gain(c) / costs.of(candidates[c]));
      chosen.add(candidates[best]);
      double[] row = covariance[best];
      for (int c = 0; c < candidates.length; c++) {
        covariance[c] =
            Vectors.plus(covariance[c], -worth[best] * row[c] / (row[best] + noises[best]), row);
        // The outcome will move the limit to one side or the other, so a batch straddles it.
        double gap = (beliefs.get(c).score() - beliefs.get(best).score()) / APART;
        double alike = first[c][best] * first[c][best] / (first[c][c] * first[best][best]);
        novelty[c] *= c == best ? 0 : 1 - 0.99 * Math.pow(alike, 4) * Math.exp(-gap * gap / 2);
      }
    }
    return chosen.subList(pending, chosen.size());
  }

  /** Returns how much variance along the limit would go, were a candidate's margin known. */
  private double gain(int candidate) {
    double sum = 0;
    for (int c = 0; c < nearness.length; c++) {
      sum += nearness[c] * covariance[candidate][c] * covariance[candidate][c];
    }
    return sum / (covariance[candidate][candidate] + noises[candidate]);
  }

  /**
   * Returns the share of that which a shot gives: its Fisher information, under a probit or, with
   * residuals, a tobit.
   */
  private double information(double z) {
    double holding = Math.exp(2 * Normal.logDensity(z) - Normal.logBelow(-z));
    // A residual from far beyond the limit leans on the shape of the warp, which near ones must
    // check.
    return holding
        + (graded
            ? (Normal.below(z) - z * Math.exp(Normal.logDensity(z))) * Math.exp(-z * z / 2)
            : Math.exp(2 * Normal.logDensity(z) - Normal.logBelow(z)));
  }
}
