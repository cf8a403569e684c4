package org.onlydense.rom.design;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Vectors;

/**
 * Finds a study's levels of resolution from its runs' bodies. A spacing that keeps its ratio to a
 * body's size is one level, and so is one that a mesher only rounds.
 */
public final class LevelFinder {
  /** In logarithms: spacings within this are one, and levels are at least twice as far apart. */
  private static final double SAME = 0.045;

  /** Fitting whole rows of particles into a body changes their spacing by less than this. */
  private static final double ROUNDED = 0.3;

  private static final int FEW = 4;

  /** One body in one run. */
  public record Size(double spacing, double[] extents) {}

  private LevelFinder() {}

  /**
   * Takes the same bodies of each run, and returns the spacing of each run's level: that of its
   * finest body which is refined. Spacings that form no groups are levels only if one of the
   * study's {@code columns} states them.
   */
  public static double[] spacings(List<List<Size>> runs, List<double[]> columns) {
    List<double[]> sizes = sizes(runs);
    List<double[]> logs =
        IntStream.range(0, runs.get(0).size())
            .mapToObj(
                body -> runs.stream().mapToDouble(run -> Math.log(run.get(body).spacing)).toArray())
            .toList();
    List<double[]> levels = logs.stream().map(own -> levels(own, sizes, columns)).toList();
    // A body whose spacing is that of an unrefined one, but for rounding, is not refined either.
    int[] refined =
        IntStream.range(0, logs.size())
            .filter(
                b ->
                    range(levels.get(b)) > 0
                        && IntStream.range(0, logs.size())
                            .noneMatch(
                                other ->
                                    range(levels.get(other)) == 0
                                        && range(Vectors.plus(logs.get(b), -1, logs.get(other)))
                                            < Math.min(ROUNDED, range(logs.get(b)) / 2)))
            .toArray();
    if (refined.length == 0) {
      return rounded(
          Vectors.filled(
              runs.size(), logs.stream().mapToDouble(LevelFinder::mean).min().orElseThrow()));
    }
    double[] finest =
        levels.get(refined[Least.index(refined.length, k -> mean(levels.get(refined[k])))]);
    // Bodies that share that spacing round it differently, so their mean is the truer one.
    List<double[]> alike =
        IntStream.of(refined)
            .mapToObj(logs::get)
            .filter(
                own ->
                    Arrays.stream(Vectors.plus(own, -1, finest))
                        .allMatch(gap -> Math.abs(gap) < ROUNDED / 2))
            .toList();
    return rounded(
        Arrays.stream(finest)
            .map(
                level ->
                    alike.stream()
                        .flatMapToDouble(
                            own ->
                                IntStream.range(0, own.length)
                                    .filter(r -> finest[r] == level)
                                    .mapToDouble(r -> own[r]))
                        .average()
                        .orElse(level))
            .toArray());
  }

  private static double[] rounded(double[] logs) {
    return Arrays.stream(logs)
        .map(log -> new BigDecimal(Math.exp(log)).round(new MathContext(3)).doubleValue())
        .toArray();
  }

  /**
   * Returns the logarithms of the lengths that a spacing may follow, by run. The first is a
   * constant.
   */
  private static List<double[]> sizes(List<List<Size>> runs) {
    List<double[]> sizes = new ArrayList<>(List.of(new double[runs.size()]));
    for (int b = 0; b < runs.get(0).size(); b++) {
      int body = b;
      List<double[]> logs =
          runs.stream()
              .map(run -> Arrays.stream(run.get(body).extents).map(Math::log).toArray())
              .toList();
      sizes.add(logs.stream().mapToDouble(LevelFinder::mean).toArray());
      IntStream.range(0, 3)
          .forEach(
              axis ->
                  sizes.add(
                      logs.stream()
                          .mapToDouble(own -> own[Math.min(axis, own.length - 1)])
                          .toArray()));
    }
    return sizes;
  }

  private static double[] levels(double[] logs, List<double[]> sizes, List<double[]> columns) {
    double[] one = Vectors.filled(logs.length, mean(logs));
    List<double[]> ratios =
        sizes.stream()
            .map(
                size ->
                    Vectors.plus(
                        Vectors.plus(logs, -1, size), mean(size), Vectors.filled(logs.length, 1)))
            .toList();
    if (ratios.stream().anyMatch(ratio -> range(ratio) < 2 * SAME)) {
      return one;
    }
    boolean stated =
        columns.stream()
            .anyMatch(
                column ->
                    range(Vectors.plus(logs, -1, Arrays.stream(column).map(Math::log).toArray()))
                        < SAME);
    return clusters(logs, SAME, 2 * SAME, Math.max(FEW, logs.length / 2))
        .or(
            () ->
                Optional.of(Arrays.stream(logs).map(log -> SAME * Math.rint(log / SAME)).toArray())
                    .filter(steps -> stated))
        .or(() -> Optional.of(one).filter(same -> range(logs) < ROUNDED))
        .or(
            () ->
                ratios.stream()
                    .flatMap(ratio -> clusters(ratio, SAME, ROUNDED, FEW).stream())
                    .findFirst())
        .or(() -> clusters(logs, ROUNDED, 3 * SAME, FEW))
        .orElse(one);
  }

  /**
   * Replaces each value by the mean of its cluster, if they are that few and narrow once they are
   * parted at such gaps.
   */
  private static Optional<double[]> clusters(double[] values, double width, double gap, int most) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double[] means = new double[sorted.length];
    int from = 0;
    for (int to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || sorted[to] - sorted[to - 1] > gap) {
        if (sorted[to - 1] - sorted[from] > width) {
          return Optional.empty();
        }
        Arrays.fill(means, from, to, mean(Arrays.copyOfRange(sorted, from, to)));
        from = to;
      }
    }
    return Optional.of(
            Arrays.stream(values).map(value -> means[Arrays.binarySearch(sorted, value)]).toArray())
        .filter(found -> Arrays.stream(means).distinct().count() <= most);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double range(double[] values) {
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    return all.getMax() - all.getMin();
  }
}
