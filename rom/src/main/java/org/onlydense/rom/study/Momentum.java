package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.regression.GaussianProcess;

/**
 * The momentum that a design keeps, along the axes where the runs keep theirs.
 *
 * @param speeds for each group of parts, the regression of the logarithm of its first speed
 * @param headings that of its first velocity over that speed
 */
record Momentum(boolean[] conserved, List<GaussianProcess> speeds, List<GaussianProcess> headings) {
  /** The rounding of a reduced run changes its momentum by less than this share. */
  private static final double DRIFT = 0.01;

  /** A part at rest counts as having this share of the fastest part's speed. */
  private static final double FLOOR = 1e-3;

  static Optional<Momentum> fit(List<DesignPoint> designs, List<RunProfile> runs, int groups) {
    boolean[] conserved = new boolean[3];
    IntStream.range(0, 3)
        .forEach(
            axis ->
                conserved[axis] =
                    Quantile.of(runs.stream().mapToDouble(run -> run.drift(axis)), 0.75) < DRIFT);
    ToDoubleFunction<RunProfile> fastest =
        run ->
            IntStream.range(0, groups)
                .mapToDouble(g -> Vectors.norm(run.start(g)))
                .max()
                .orElseThrow();
    if (!(conserved[0] || conserved[1] || conserved[2])
        || runs.stream().mapToDouble(fastest).anyMatch(speed -> speed == 0)) {
      return Optional.empty();
    }
    List<GaussianProcess> speeds = new ArrayList<>();
    List<GaussianProcess> headings = new ArrayList<>();
    for (int g = 0; g < groups; g++) {
      int group = g;
      ToDoubleFunction<RunProfile> speed =
          run -> Math.hypot(Vectors.norm(run.start(group)), FLOOR * fastest.applyAsDouble(run));
      speeds.add(
          GaussianProcess.fit(
              DesignPoint.matrix(designs),
              runs.stream().mapToDouble(speed).map(Math::log).toArray()));
      headings.add(
          GaussianProcess.fit(
              DesignPoint.matrix(designs),
              runs.stream()
                  .map(run -> Vectors.times(1 / speed.applyAsDouble(run), run.start(group)))
                  .toArray(double[][]::new)));
    }
    return Optional.of(new Momentum(conserved, speeds, headings));
  }

  static Momentum read(Section section, List<DesignPoint> designs, int groups) {
    Function<String, List<GaussianProcess>> read =
        name -> section.list(name, item -> GaussianProcess.read(item, designs));
    var found =
        new Momentum(
            section.get("conserved", boolean[].class),
            read.apply("speeds"),
            read.apply("headings"));
    Section.require(
        found.conserved.length == 3
            && found.speeds.size() == groups
            && found.headings.size() == groups
            && found.speeds.stream().allMatch(process -> process.outputs(0).length == 1)
            && found.headings.stream().allMatch(process -> process.outputs(0).length == 3),
        "momentum");
    return found;
  }

  void write(Section section) {
    section.put("conserved", conserved);
    speeds.forEach(process -> process.write(section.append("speeds")));
    headings.forEach(process -> process.write(section.append("headings")));
  }

  /** Returns each group's first velocity. */
  double[][] start(Function<GaussianProcess, double[]> query) {
    return IntStream.range(0, speeds.size())
        .mapToObj(
            g ->
                Vectors.times(
                    Math.exp(query.apply(speeds.get(g))[0]), query.apply(headings.get(g))))
        .toArray(double[][]::new);
  }

  /**
   * Changes the groups' mean velocities in place to have a total momentum. Those with most motion,
   * and so most error, give most.
   */
  void restore(double[][] means, List<Swarm> swarms, double[] total) {
    double[] doubts =
        swarms.stream().mapToDouble(swarm -> Math.pow(swarm.mass * swarm.size(), 2)).toArray();
    double sum = Arrays.stream(doubts).sum();
    double[] missing =
        Vectors.plus(
            total,
            -1,
            Vectors.combine(swarms.stream().mapToDouble(swarm -> swarm.mass).toArray(), means));
    for (int g = 0; g < means.length; g++) {
      for (int axis = 0; axis < 3 && doubts[g] > 0; axis++) {
        means[g][axis] +=
            conserved[axis] ? doubts[g] / sum * missing[axis] / swarms.get(g).mass : 0;
      }
    }
  }
}
