package org.onlydense.rom.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.Vectors;

/**
 * Chooses the shots at one design that would confirm it or overturn it: each is the likeliest to
 * break a limit, if those before it have held.
 */
public final class ProofShots {
  /** Threats nearer than this share of their ranges to a chosen one would nearly repeat it. */
  private static final double APART = 0.12;

  private ProofShots() {}

  /** Returns up to {@code count} designs, of which none is among those {@code tried}. */
  public static List<double[]> of(
      Goal goal,
      WorstCase found,
      Threats threats,
      List<double[]> tried,
      FailedRuns failed,
      int count) {
    List<double[]> taken = new ArrayList<>();
    tried.stream()
        .filter(run -> Arrays.equals(threats.apply(found.design(), run), run))
        .forEach(taken::add);
    List<Exceedances> limits =
        IntStream.range(0, goal.limits().size())
            .mapToObj(
                k ->
                    WorstCase.exceedances(
                        goal.limits().get(k), threats, found.limits().get(k).worst()))
            .toList();
    List<double[]> all =
        List.of(
            failed.avoid(
                Stream.concat(
                        Stream.concat(
                            Stream.of(found.design()),
                            found.limits().stream().map(WorstCase.Check::worst)),
                        threats.survey(found.design()).stream())
                    .toArray(double[][]::new)));
    int before = taken.size();
    while (taken.size() < before + count) {
      double[] gaps = all.stream().mapToDouble(each -> gap(threats, each, taken)).toArray();
      double[] gains = new double[all.size()];
      limits.forEach(limit -> addNews(gains, all, limit, taken));
      // The named threat comes first. Where no failure is left to find, the farthest is the least
      // known.
      int best =
          gaps[0] > 0
              ? 0
              : Least.index(
                  gains.length,
                  c -> gaps[c] >= APART && gains[c] > 0 ? -10 - gains[c] : -Math.min(9, gaps[c]));
      if (gaps[best] == 0) {
        break;
      }
      taken.add(all.get(best));
    }
    return taken.subList(before, taken.size());
  }

  private static void addNews(
      double[] gains, List<double[]> all, Exceedances limit, List<double[]> taken) {
    List<double[]> own = limit.designs();
    var held = new BitSet();
    taken.stream().mapToInt(shot -> place(own, shot)).filter(i -> i >= 0).forEach(held::set);
    double[] news = limit.news(held);
    for (int i = 0; i < news.length; i++) {
      int candidate = place(all, own.get(i));
      if (candidate >= 0) {
        gains[candidate] += news[i];
      }
    }
  }

  private static int place(List<double[]> designs, double[] design) {
    return IntStream.range(0, designs.size())
        .filter(i -> Arrays.equals(designs.get(i), design))
        .findFirst()
        .orElse(-1);
  }

  private static double gap(Threats threats, double[] design, List<double[]> others) {
    double[] unit = threats.ranges().unit(design);
    return others.stream()
        .mapToDouble(other -> Vectors.distance(unit, threats.ranges().unit(other)))
        .min()
        .orElse(1);
  }
}
