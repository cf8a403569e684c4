package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.math.Least;
import org.onlydense.rom.math.NelderMead;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Lattice;
import org.onlydense.rom.morph.Morph;
import org.onlydense.rom.morph.Outline;
import org.onlydense.rom.morph.Stencil;

/** Estimates the parameters of a run that has begun: those whose prediction is nearest to it. */
public final class ParameterEstimator {
  private static final int POINTS = 500;

  /** The search may pass the fitted range by this share of it, so that leaving it is noticed. */
  private static final double MARGIN = 0.25;

  /** Velocities count as the distance that they cover in this share of a run. */
  private static final double VELOCITY_SHARE = 0.05;

  private final BlendPredictor predictor;
  private final StudyRuns runs;
  private final @Nullable CommonShape shape;
  private final List<Field> fields;
  private final RunSample sample;
  private final List<Outline> outlines;

  /** The sample's particles in the common shape, before any warp. */
  private final Body places;

  /** The study's designs, at the level of resolution that the run itself shows. */
  private final List<DesignPoint> designs;

  private ParameterEstimator(
      BlendPredictor predictor, @Nullable CommonShape shape, Body own, Run run) {
    this.predictor = predictor;
    this.shape = shape;
    this.runs = predictor.runs();
    this.fields = runs.fields();
    sample = RunSample.of(run, own, fields, POINTS);
    designs = atLevelOf(own);
    outlines = shape == null ? List.of() : shape.outlines(own);
    places = shape == null ? sample.body() : Morph.of(outlines).toCommon(sample.body());
  }

  /**
   * Returns the parameters of a run at the particles {@code own}.
   *
   * @param late how long after the design's start the run's first frame is
   */
  public static DesignPoint estimate(
      BlendPredictor predictor, @Nullable CommonShape shape, Body own, Run run, double late) {
    return new ParameterEstimator(predictor, shape, own, run).search(run.name(), late);
  }

  private List<DesignPoint> atLevelOf(Body own) {
    List<DesignPoint> known = runs.designs();
    int level = known.get(0).names().indexOf(DesignPoint.SPACING);
    if (level < 0) {
      return known;
    }
    double seen =
        IntStream.range(0, own.size())
            .map(own::label)
            .distinct()
            .mapToDouble(part -> Lattice.of(own, part).spacing())
            .filter(Double::isFinite)
            .min()
            .orElse(0);
    double nearest =
        known
            .get(Least.index(known.size(), r -> Math.abs(known.get(r).get(level) - seen)))
            .get(level);
    return known.stream()
        .map(
            design ->
                DesignPoint.of(design.names(), Vectors.with(design.coordinates(), level, nearest)))
        .toList();
  }

  private DesignPoint search(String name, double late) {
    double[] costs = designs.stream().mapToDouble(design -> cost(design, late)).toArray();
    int best = Least.index(costs.length, r -> costs[r]);
    double size = squares(sample.frames().get(0).values().get(0), new BitSet());
    if (Arrays.stream(costs).max().orElseThrow() <= 1.001 * costs[best] + 1e-8 * size) {
      throw new DataException(
          name + ": the observed frames do not tell the fitted runs apart; give --param");
    }
    DesignPoint start = designs.get(best);
    Ranges fitted = Ranges.around(designs);
    Function<double[], DesignPoint> design =
        steps -> {
          double[] values = new double[steps.length];
          for (int p = 0; p < values.length; p++) {
            double wanted = fitted.isFree(p) ? fitted.share(p, start.get(p)) + steps[p] : 0;
            values[p] = fitted.at(p, Math.max(-MARGIN, Math.min(1 + MARGIN, wanted)));
          }
          return DesignPoint.of(start.names(), values);
        };
    return design.apply(
        NelderMead.minimize(
            steps -> cost(design.apply(steps), late),
            new double[start.size()],
            0.15,
            20 + 25 * start.size()));
  }

  /** Returns the squared distances between the observed and the predicted particles. */
  private double cost(DesignPoint design, double late) {
    Body warped = places;
    double cost = 0;
    if (shape != null) {
      Morph morph = shape.ofDesign(design);
      warped = morph.warp(places);
      if (Fields.of(fields).moves()) {
        double[] start = Morph.of(morph.outlines()).toOwn(places).positions();
        cost +=
            squares(
                Vectors.toFloats(Vectors.plus(start, -1, sample.body().positions())), new BitSet());
      }
    }
    Stencil stencil = Stencil.of(runs.common(), warped);
    Prediction prediction = predictor.predict(new Target(design, -1, null));
    double step = VELOCITY_SHARE * runs.histories().get(0).duration();
    int[] compared = Fields.of(fields).groups().get(0);
    for (int j : Vectors.spread(0, sample.frames().size(), 3)) {
      Snapshot seen = sample.frames().get(j);
      for (int f : compared) {
        float[] guess =
            stencil.apply(
                prediction.field(f, late + sample.elapsed()[j], 0), fields.get(f).components());
        cost +=
            (f == 0 ? 1 : step * step)
                * squares(Vectors.plus(guess, -1, seen.values().get(f)), seen.absent());
      }
    }
    return cost;
  }

  private double squares(float[] values, BitSet absent) {
    return Arrays.stream(sample.squares(values, absent)).sum();
  }
}
